// Prices on three pairs. Claims of one expiry share their paths, and a price does not depend on which others it is beside.
import { simulatePaths } from '../engines/monte-carlo/paths.ts';
import { batchMeans, countingError, pathsTaken, samplingOf } from '../engines/monte-carlo/runs.ts';
import type { Warning } from '../format/errors.ts';
import { groupBy, range, sum } from '../numerics/arrays.ts';
import { BATCHES, priceFromBatches } from '../numerics/random/batches.ts';
import type { Task } from '../numerics/task.ts';
import { legsOf, type Trade } from '../products/registry.ts';
import { isConstant, JOINT_MODEL_INFO, type JointModel } from '../workspace/triangle.ts';
import { CapCount, capWarnings } from './caps.ts';
import { type Claim, claimOf, claimsRun } from './claim.ts';
import { halved, hasSmiles, type JointDynamics } from './dynamics.ts';
import { jointPathModel } from './paths.ts';
import { probeSteps } from './step-bias.ts';
import { jointDynamics } from './term-correlation.ts';
import type { Triangle } from './triangle.ts';

export interface JointRequest {
  trades: Trade[];
  model: JointModel;
}

/** How one trade is to be simulated. */
export interface JointPlan {
  /** For each leg, how many times its steps are halved. */
  halvings: number[];
  /** A bound on the error that its batches do not show. */
  bias: number;
  warnings: Warning[];
}

export interface JointPrice {
  pv: number;
  uncertainty: number;
  standardError: number;
}

const MOST_HALVINGS = 2;

const TOLERANCE_UNUSED: Warning = {
  code: 'tolerance-unused',
  message: 'A trade on three pairs runs all of settings.mc.paths, whatever the tolerance.',
};

const settingsOf = ({ pairs }: Triangle) => pairs[0].context.settings.mc;

export const claimsOf = (triangle: Triangle, trade: Trade, moves?: number[]): Claim[] =>
  legsOf(trade).map((leg) => claimOf(triangle, leg, moves));

/** Under `bs` a step of any length is exact, so only its one correlation is looked at. */
function* flatCaps(triangle: Triangle, dynamics: JointDynamics): Task<CapCount> {
  const caps = new CapCount(dynamics);
  const sampling = samplingOf({ ...settingsOf(triangle), paths: 64 }, [0]);
  yield* simulatePaths(jointPathModel(dynamics), sampling, { afterNoise: caps.add.bind(caps) });
  return caps;
}

export function* planJoint(triangle: Triangle, { trades, model }: JointRequest): Task<JointPlan[]> {
  const legs = trades.map((trade) =>
    claimsOf(triangle, trade).map((claim) => ({ claim, halvings: 0, bias: 0, warnings: [...claim.warnings] })),
  );
  const live = legs.flat().filter(({ claim }) => claim.time > 0);
  for (const [time, group] of groupBy(live, ({ claim }) => claim.time)) {
    let dynamics = yield* jointDynamics(triangle, model, time);
    let caps = isConstant(model) ? yield* flatCaps(triangle, dynamics) : undefined;
    let open = isConstant(model) ? [] : group;
    for (let halvings = 0; open.length && halvings <= MOST_HALVINGS; halvings++) {
      const probe = yield* probeSteps(
        dynamics,
        settingsOf(triangle),
        open.map(({ claim }) => claim),
      );
      for (const [n, leg] of open.entries()) Object.assign(leg, { halvings, bias: probe.biases[n].bias });
      caps ??= probe.caps;
      open = open.filter((_, n) => probe.biases[n].matters);
      dynamics = halved(dynamics);
    }
    const subject = `${JOINT_MODEL_INFO[model].name} to ${group[0].claim.expiry}`;
    const capped = caps ? capWarnings(triangle, caps.summary(triangle), subject) : [];
    const counting = hasSmiles(dynamics) ? 0 : countingError(settingsOf(triangle));
    for (const leg of group) {
      leg.bias += counting * leg.claim.digitalPayout;
      leg.warnings.push(...capped, ...(settingsOf(triangle).tolerance ? [TOLERANCE_UNUSED] : []));
    }
  }
  return legs.map((some) => ({
    halvings: some.map(({ halvings }) => halvings),
    bias: sum(some.map(({ bias }) => bias)),
    warnings: some.flatMap(({ warnings }) => warnings),
  }));
}

export interface Run {
  model: JointModel;
  /** By trade, then by leg. */
  claims: Claim[][];
  halvings: number[][];
  batches?: number[];
  /** Added to the correlation of the direct pairs' currencies. */
  shift?: number;
}

/** By trade, each batch's own estimate of its present value. */
export function* runJoint(
  triangle: Triangle,
  { model, claims, halvings, batches = range(BATCHES), shift = 0 }: Run,
): Task<number[][]> {
  const sampling = samplingOf(settingsOf(triangle), batches);
  const estimates = claims.map((legs) =>
    batches.map(() => sum(legs.map(({ time, value }) => (time > 0 ? 0 : value(0, 0))))),
  );
  const live = claims
    .flatMap((legs, t) => legs.map((claim, leg) => ({ claim, sums: estimates[t], halvings: halvings[t]?.[leg] ?? 0 })))
    .filter(({ claim }) => claim.time > 0);
  for (const group of groupBy(live, (leg) => `${leg.claim.time} ${leg.halvings}`).values()) {
    let dynamics = { ...(yield* jointDynamics(triangle, model, group[0].claim.time)), shift };
    for (let n = 0; n < group[0].halvings; n++) dynamics = halved(dynamics);
    const together = group.map(({ claim }) => claim);
    const means = yield* batchMeans(claimsRun(dynamics, together), sampling);
    for (const [batch, outputs] of means.entries())
      for (const [output, { sums }] of group.entries()) sums[batch] += outputs[output];
  }
  return estimates;
}

export function* priceJoint(
  triangle: Triangle,
  request: JointRequest,
): Task<(JointPlan & JointPrice & { paths: number })[]> {
  const plans = yield* planJoint(triangle, request);
  const claims = request.trades.map((trade) => claimsOf(triangle, trade));
  const estimates = yield* runJoint(triangle, { ...request, claims, halvings: plans.map((plan) => plan.halvings) });
  return plans.map((plan, t) => {
    return { ...plan, ...priceFromBatches(estimates[t], plan.bias), paths: pathsTaken(settingsOf(triangle)) };
  });
}
