// The three models in one shape. Under the pivot's measure each direct pair's y = ln(currency / its forward) has
// dy = −½σ²dt + σ dW, and their correlation is ρ = (σ₁² + σ₂² − σ₃²) / 2σ₁σ₂. The models differ in the vols of each formula.
import { flatSlice, type Slice } from '../engines/dynamics.ts';
import { halvedTimes, pathTimes } from '../engines/monte-carlo/steps/path-times.ts';
import type { Warning } from '../format/errors.ts';
import { atmVariance } from '../market/market.ts';
import type { Timeline } from '../market/timeline.ts';
import { last } from '../numerics/arrays.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { calibrateWhole, marketWarnings, stageWarnings } from '../pricing/calibration.ts';
import { isConstant, JOINT_MODEL_INFO, type JointModel } from '../workspace/triangle.ts';
import { gapWarnings, onPair, type Triangle } from './triangle.ts';

/** One pair's vol, by its own clock: a direct pair's against its y, and the cross's against y₁ − y₂. */
export interface Side {
  timeline: Timeline;
  local: Slice[];
  atmVariance(clock: number): number;
}

export interface JointDynamics {
  /** The two direct pairs, and then the cross. */
  sides: Side[];
  /** ρ comes from the local vols; otherwise from the forward at-the-money vols. */
  isLocal: boolean;
  /** The calendar times of its steps, from zero. */
  times: number[];
  /** Added to ρ, for its sensitivity. */
  shift: number;
}

const LEAST_STEPS = 64;

/** A pair that is quoted the other way up has the same vol at the opposite x. */
const mirrored = ({ until, x, values, slopes }: Slice): Slice => ({
  until,
  x: x.map((node) => -node).reverse(),
  values: values.toReversed(),
  slopes: slopes.map((slope) => -slope).reverse(),
});

function* sideOf(triangle: Triangle, role: number, model: JointModel, time: number): Task<Side> {
  const index = triangle.roles[role];
  const { name, context, loadings } = triangle.pairs[index];
  const { timeline } = context.market;
  const clock = timeline.clockAt(time);
  const side = { timeline, atmVariance: (at: number) => atmVariance(context.market, at) };
  if (isConstant(model)) return { ...side, local: [flatSlice(Infinity, Math.sqrt(side.atmVariance(clock) / clock))] };
  const { local } = (yield* onPair(name, index, quietly(calibrateWhole(context, 'lv', clock)))).dynamics;
  return { ...side, local: (loadings[0] || loadings[1]) > 0 ? local : local.map(mirrored) };
}

/** As far as the calendar time `time`, with the correlation of `lv` not yet fitted. */
export function* unfittedDynamics(triangle: Triangle, model: JointModel, time: number): Task<JointDynamics> {
  const sides: Side[] = [];
  for (const role of [0, 1, 2]) sides.push(yield* sideOf(triangle, role, model, time));
  const knots = sides.flatMap(({ local, timeline }) => local.slice(0, -1).map(({ until }) => timeline.timeAt(until)));
  const { dailySteps } = triangle.pairs[0].context.settings.mc;
  const times = isConstant(model) ? [0, time] : pathTimes(time, knots, dailySteps, LEAST_STEPS);
  return { sides, isLocal: JOINT_MODEL_INFO[model].correlationBy === 'spots', times, shift: 0 };
}

/** The same with each step cut in two. */
export const halved = (dynamics: JointDynamics): JointDynamics => ({
  ...dynamics,
  times: halvedTimes(dynamics.times),
});

/** Whether either direct pair's vol depends on its spot. */
export const hasSmiles = ({ sides }: JointDynamics): boolean =>
  sides
    .slice(0, 2)
    .some(({ local }) => local.some(({ values }) => values.some((vol) => Math.abs(vol / values[0] - 1) > 1e-3)));

export const expiryOf = ({ times }: JointDynamics): number => last(times);

/** ρ from the standard deviations of the two direct pairs and the cross. It lies beyond ±1 where they disagree. */
export const impliedCorrelation = ([first, second, cross]: number[]): number =>
  (first ** 2 + second ** 2 - cross ** 2) / (2 * first * second);

/** 1, or −1 where the direct pairs as they are quoted have the opposite correlation to their currencies. */
export const quotedSign = ({ pairs, roles }: Triangle): number =>
  pairs[roles[0]].loadings[0] * pairs[roles[1]].loadings[1];

/** What the three markets and their fits warn of, each under its pair's name. */
export function* triangleWarnings(triangle: Triangle, models: JointModel[]): Task<Warning[]> {
  const warnings = gapWarnings(triangle);
  for (const [index, { name, context }] of triangle.pairs.entries()) {
    const fit =
      models.some((model) => !isConstant(model)) &&
      (yield* onPair(name, index, quietly(calibrateWhole(context, 'lv'))));
    const ofPair = [...marketWarnings(context), ...(fit ? stageWarnings(fit) : [])];
    warnings.push(...ofPair.map(({ code, message }) => ({ code, message: `${name}: ${message}` })));
  }
  return warnings;
}
