// New trades, struck around the market that they are added to.
import type { When } from '../../../src-worker/format/when.ts';
import type { Striking } from '../../../src-worker/products/product.ts';
import { PRODUCTS, type Trade } from '../../../src-worker/products/registry.ts';
import { SINGLES } from '../../../src-worker/products/singles.ts';
import type { MarketSpec } from '../../../src-worker/workspace/market-schema.ts';

type Template = (around: Striking) => object;

const templatesOf = (products: readonly { templates: Record<string, Template> }[]): Record<string, Template> =>
  Object.fromEntries(products.flatMap(({ templates }) => Object.entries(templates)));

export const TEMPLATES = templatesOf(PRODUCTS);
export const LEG_TEMPLATES = templatesOf(SINGLES);

export function strikingAround(spot: number, { time, atmVol }: { time: number; atmVol: number }): Striking {
  const deviation = atmVol * Math.sqrt(time);
  const digits = Math.min(10, Math.max(3, 2 - Math.floor(Math.log10(deviation))));
  const level = (deviations: number): number => Number((spot * Math.exp(deviations * deviation)).toPrecision(digits));
  return { level, years: time, vol: atmVol };
}

export function tradeFrom(
  name: string,
  existing: Trade[],
  market: MarketSpec,
  expiry: { when: When; time: number; atmVol: number },
): Trade {
  const taken = new Set(existing.map(({ id }) => id));
  let id = name;
  for (let n = 2; taken.has(id); n++) id = `${name} ${n}`;
  const notional = market.assetClass === 'equity' ? 100 : 1_000_000;
  return { id, ...TEMPLATES[name](strikingAround(market.spot, expiry)), expiry: expiry.when, notional } as Trade;
}
