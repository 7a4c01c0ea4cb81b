// Central differences on the same draws. Three spots have two freedoms, so each delta says which other pair stands still.
import { atmVariance } from '../market/market.ts';
import { largest, smallest } from '../numerics/arrays.ts';
import { combineBatches, sampledUncertainty } from '../numerics/random/batches.ts';
import type { Task } from '../numerics/task.ts';
import { shockedContext } from '../risk/shocks.ts';
import { quotedSign } from './dynamics.ts';
import { claimsOf, runJoint, type JointRequest, type Run } from './price.ts';
import { loadingsOf, levelOf, logForwards, type Triangle } from './triangle.ts';

export interface Sampled {
  value: number;
  /** A bound on its sampling error. */
  uncertainty: number;
}

export interface JointGreeks {
  /** By the pair's name. */
  pairs: Record<
    string,
    {
      /** ∂pv/∂spot, while `held` stands still and the third pair follows. Smiles move with their forwards. */
      delta: Sampled;
      held: string;
      /** ∂pv/∂σ for a parallel move of this pair's quotes alone, which moves the correlation too. */
      vega: Sampled;
    }
  >;
  /** ∂pv/∂ρ for a parallel move of the correlation of the two direct pairs as they are quoted, with their own vols held. */
  correlation: Sampled;
}

/** Of spot's deviation to expiry; of the lowest at-the-money vol; and in correlation. */
const BUMPS = { spot: 0.08, vol: 0.04, correlation: 0.03 };

function slope(up: number[], down: number[], width: number): Sampled {
  const { value, standardError } = combineBatches(up.map((estimate, n) => (estimate - down[n]) / width));
  return { value, uncertainty: sampledUncertainty(standardError, 0) };
}

function* slopes(sides: Task<number[][]>[], width: number): Task<Sampled[]> {
  const up = yield* sides[0];
  const down = yield* sides[1];
  return up.map((estimates, t) => slope(estimates, down[t], width));
}

/** A direct pair moves its own currency, with the other direct pair held. The cross moves its foreign currency. */
function movedAsset({ pairs, roles, currencies }: Triangle, index: number): number {
  const role = roles.indexOf(index);
  return role < 2 ? role : loadingsOf(currencies, pairs[index].foreign).indexOf(1);
}

/** By direct pair, then by trade: ∂pv/∂ln of that direct pair's currency. No path changes, so one run serves. */
function* logDeltas(triangle: Triangle, { trades }: JointRequest, run: Run): Task<Sampled[][]> {
  const steps = run.claims.map((legs) => {
    const time = Math.max(1e-3, largest(legs.map((claim) => claim.time)));
    const variances = triangle.pairs.map(({ context: { market } }) =>
      atmVariance(market, market.timeline.clockAt(time)),
    );
    return BUMPS.spot * Math.sqrt(smallest(variances));
  });
  const directions = [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ];
  const claims = directions.flatMap((direction) =>
    trades.map((trade, t) =>
      claimsOf(
        triangle,
        trade,
        direction.map((sign) => sign * steps[t]),
      ),
    ),
  );
  const estimates = yield* runJoint(triangle, { ...run, claims, halvings: directions.flatMap(() => run.halvings) });
  const at = (direction: number, t: number): number[] => estimates[direction * trades.length + t];
  return [0, 2].map((up) => trades.map((_, t) => slope(at(up, t), at(up + 1, t), 2 * steps[t])));
}

function* vegas(triangle: Triangle, index: number, run: Run): Task<Sampled[]> {
  const pair = triangle.pairs[index];
  const step = BUMPS.vol * smallest(pair.context.market.expiries.map(({ atmVol }) => atmVol));
  const moved = [step, -step].map((vol) => {
    const context = shockedContext(pair.context, 'lv', {}, { vol });
    return runJoint({ ...triangle, pairs: triangle.pairs.with(index, { ...pair, context }) }, run);
  });
  return yield* slopes(moved, 2 * step);
}

export function* jointGreeks(
  triangle: Triangle,
  request: JointRequest & { halvings?: number[][] },
): Task<JointGreeks[]> {
  const { trades, model, halvings = trades.map(() => []) } = request;
  const { pairs, roles } = triangle;
  const run = { model, halvings, claims: trades.map((trade) => claimsOf(triangle, trade)) };
  const deltas = yield* logDeltas(triangle, request, run);
  const vegasByPair: Sampled[][] = [];
  for (const index of pairs.keys()) vegasByPair.push(yield* vegas(triangle, index, run));
  const shifted = [1, -1].map((side) =>
    runJoint(triangle, { ...run, shift: side * quotedSign(triangle) * BUMPS.correlation }),
  );
  const correlations = yield* slopes(shifted, 2 * BUMPS.correlation);
  return trades.map((_, t) => ({
    correlation: correlations[t],
    pairs: Object.fromEntries(
      pairs.map(({ name, loadings, context }, index) => {
        const asset = movedAsset(triangle, index);
        const spot = levelOf(loadings, logForwards(triangle, context.market.timeline.spotTime));
        const { value, uncertainty } = deltas[asset][t];
        const delta = { value: (loadings[asset] * value) / spot, uncertainty: uncertainty / spot };
        return [name, { delta, held: pairs[roles[1 - asset]].name, vega: vegasByPair[index][t] }];
      }),
    ),
  }));
}
