import { sum } from '../../numerics/arrays.ts';
import type { Task } from '../../numerics/task.ts';
import type { PathDependent } from '../../products/terms/terms.ts';
import { resolveSettings } from '../../workspace/settings.ts';
import type { Dynamics } from '../dynamics.ts';
import type { StrikeRequest } from '../pde/forward-prices.ts';
import { simulateBatches } from './simulate.ts';

/** Undiscounted out-of-the-money prices on a unit forward, all from one set of paths: for a model too large for a grid. */
export function* vanillaPricesByPaths(dynamics: Dynamics, requests: StrikeRequest[]): Task<number[][]> {
  const strikes = requests.flatMap(({ logStrikes }) => logStrikes.map(Math.exp));
  const fixings = requests.flatMap(({ clock, logStrikes }) => logStrikes.map(() => ({ clock, label: '' })));
  const terms: PathDependent = {
    kind: 'path',
    fixings,
    cashflows(spots, pay) {
      for (let k = 0; k < strikes.length; k++)
        pay(k, Math.max(0, strikes[k] < 1 ? strikes[k] - spots[k] : spots[k] - strikes[k]));
    },
  };
  const carry = { spot: 1, forward: (): number => 1, discount: (): number => 1, drops: [] };
  const contract = { terms, carry, maturity: { clock: fixings[fixings.length - 1].clock } };
  const batches = yield* simulateBatches({ dynamics, contract, settings: { ...resolveSettings().mc, dailySteps: 0 } });
  const prices = strikes.map((_, k) => sum(batches.map((outputs) => outputs[k])) / batches.length);
  const firstOf = (n: number): number => sum(requests.slice(0, n).map(({ logStrikes }) => logStrikes.length));
  return requests.map((_, n) => prices.slice(firstOf(n), firstOf(n + 1)));
}
