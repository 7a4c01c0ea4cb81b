import { normalCdf, normalDensity } from '../../src-worker/numerics/normal.ts';
import type { MarketSpec } from '../../src-worker/workspace/market-schema.ts';
import type { Workspace } from '../../src-worker/workspace/schema.ts';

export const RATES: Record<string, number> = { EUR: 0.02, NZD: 0.03, USD: 0.045, JPY: 0.005 };
export const IN_DOLLARS: Record<string, number> = { EUR: 1.1, NZD: 0.6, USD: 1, JPY: 1 / 150 };

export function pair(underlying: string, quotes: MarketSpec['quotes']): MarketSpec {
  const foreign = underlying.slice(0, 3);
  const domestic = underlying.slice(3);
  const spot = IN_DOLLARS[foreign] / IN_DOLLARS[domestic];
  return { underlying, spot, domestic: RATES[domestic], foreign: RATES[foreign], quotes };
}

export const flat = (underlying: string, atm: number): MarketSpec => pair(underlying, [{ expiry: 1, atm }]);

export const threePairs = ([market, ...triangle]: MarketSpec[], trades: object[] = [], paths = 16_384): Workspace =>
  ({ format: 1, market, triangle, trades, settings: { mc: { paths } } }) as Workspace;

/** P(X < a, Y < b) for standard normals, by the midpoint rule. */
export function bivariateNormal(a: number, b: number, rho: number): number {
  const step = (a + 9) / 20_000;
  let total = 0;
  for (let x = step / 2 - 9; x < a; x += step)
    total += normalDensity(x) * normalCdf((b - rho * x) / Math.sqrt(1 - rho * rho));
  return total * step;
}
