// One claim's value, delta and gamma at many spots and times, read from a single backward solve.
import type { Dynamics } from '../../engines/dynamics.ts';
import { runBackward, type Snapshot } from '../../engines/pde/backward.ts';
import type { Claim, Rows } from '../../engines/pde/claim-grid.ts';
import { ClaimScheme } from '../../engines/pde/claim-scheme.ts';
import { claimResolution } from '../../engines/pde/price.ts';
import { clamp, INSTANT, last } from '../../numerics/arrays.ts';
import { locate } from '../../numerics/interpolation.ts';
import type { Task } from '../../numerics/task.ts';
import { payoffAt } from '../../products/terms/payoff.ts';
import type { PdeSettings } from '../../workspace/settings.ts';

/** A value, with its first and second derivatives in spot. */
export type Reading = [value: number, delta: number, gamma: number];

/** As many as a price is read from. */
const STENCIL_NODES = 6;
/** Against the settings' 2. Nothing is extrapolated here, and the last days need the nodes. Three dimensions cannot afford it. */
const SUBDIVISIONS = 8;

/** From the polynomial through the nearest nodes, in Newton's form. Beyond the nodes the value is a straight line. */
function readAt(spots: Float64Array, values: Float64Array, spot: number): Reading {
  const count = Math.min(spot < spots[0] || spot > last(spots) ? 2 : STENCIL_NODES, spots.length);
  const first = clamp(locate(spots, spot) + 1 - (count >> 1), 0, spots.length - count);
  const nodes = spots.subarray(first, first + count);
  const differences = values.slice(first, first + count);
  for (let order = 1; order < count; order++)
    for (let k = count - 1; k >= order; k--)
      differences[k] = (differences[k] - differences[k - 1]) / (nodes[k] - nodes[k - order]);
  let value = 0;
  let delta = 0;
  let gamma = 0;
  for (let k = count - 1; k >= 0; k--) {
    const gap = spot - nodes[k];
    gamma = gamma * gap + 2 * delta;
    delta = delta * gap + value;
    value = value * gap + differences[k];
  }
  return [value, delta, gamma];
}

/** Spot is read on its own side of a live barrier. Beyond one, the claim is what the hit pays. */
function readSnapshot({ atHit = [], carry }: Claim, snapshot: Snapshot, live: Rows | undefined, spot: number): Reading {
  const { spots, values, time } = snapshot;
  const { first = 0, end = spots.length - 1 } = live ?? {};
  const isHit = (first > 0 && spot <= spots[first - 1]) || (end < spots.length - 1 && spot >= spots[end + 1]);
  if (isHit) {
    const paid = (rate: number): number => carry.discount(time) * payoffAt(atHit, rate, spot);
    return [paid(spot), paid(1) - paid(0), 0];
  }
  const low = Math.max(0, first - 1);
  return readAt(spots.subarray(low, end + 2), values.subarray(low, end + 2), spot);
}

/** A row for each of the `clocks`, just after any fixing then, in today's money. */
export function* claimRows(
  dynamics: Dynamics,
  claim: Claim,
  settings: PdeSettings,
  { clocks, spots }: { clocks: number[]; spots: number[] },
): Task<Reading[][]> {
  const usual = claimResolution(dynamics, claim, settings, 2, 2);
  const resolution = dynamics.rates ? usual : { ...usual, subdivisions: SUBDIVISIONS, timeSubdivisions: SUBDIVISIONS };
  const rows: Reading[][] = [];
  yield* runBackward(new ClaimScheme(dynamics, claim, resolution), claim, {
    observeStep({ from, to, live }, early, late) {
      for (const [row, clock] of clocks.entries()) {
        if (rows[row] || clock < from - INSTANT) continue;
        const share = clamp((clock - from) / (to - from), 0, 1);
        rows[row] = spots.map((spot) => {
          const [before, after] = [early, late].map((snapshot) => readSnapshot(claim, snapshot, live, spot));
          return before.map((figure, k) => figure + share * (after[k] - figure)) as Reading;
        });
      }
    },
  });
  return rows;
}
