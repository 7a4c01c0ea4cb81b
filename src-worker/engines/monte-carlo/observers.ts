// What each kind of contract watches along a block of paths, and what it pays.
import type { Carry } from '../../market/carry.ts';
import { INSTANT } from '../../numerics/arrays.ts';
import type { Contingent, PathDependent, Terminal } from '../../products/contract.ts';
import { payoffAt } from '../../products/payoff.ts';
import { type Dynamics, periodAt, sliceValue } from '../dynamics.ts';
import { localScale } from '../factor-moments.ts';
import type { PathBlock, StepPlan } from './path-block.ts';

export interface Observer {
  /** Times that the steps must land on. */
  knots: number[];
  /** How many sums it keeps: one for each fixing of a path-dependent contract, else one. */
  outputs: number;
  /** It watches between steps too, so they must be short. */
  continuous?: boolean;
  start?(block: PathBlock): void;
  /** After the diffusion of a step, and before any dividend at its end. */
  afterMove?(block: PathBlock, plan: StepPlan): void;
  afterStep?(block: PathBlock, plan: StepPlan): void;
  /** Adds the block's present values to `sums`. */
  finish(block: PathBlock, sums: Float64Array): void;
}

export function terminalObserver({ payoff }: Terminal, carry: Carry, expiry: number): Observer {
  const [forward, discount] = [carry.forward(expiry), carry.discount(expiry)];
  return {
    knots: [],
    outputs: 1,
    finish({ count, x, logDeflator }, sums) {
      for (let p = 0; p < count; p++)
        sums[0] += discount * Math.exp(logDeflator[p]) * payoffAt(payoff, forward * Math.exp(x[p]));
    },
  };
}

export function fixingObserver(
  { fixings, cashflows }: PathDependent,
  carry: Carry,
  size: number,
  stochasticRates: boolean,
): Observer {
  const count = fixings.length;
  const [forwards, discounts] = [
    fixings.map(({ clock }) => carry.forward(clock)),
    fixings.map(({ clock }) => carry.discount(clock)),
  ];
  const [spots, deflators] = [new Float64Array(size * count), new Float64Array(size * count).fill(1)];
  let next = 0;
  const record = (block: PathBlock, time: number): void => {
    for (; next < count && fixings[next].clock < time + INSTANT; next++) {
      for (let p = 0; p < block.count; p++) spots[p * count + next] = forwards[next] * Math.exp(block.x[p]);
      for (let p = 0; stochasticRates && p < block.count; p++)
        deflators[p * count + next] = Math.exp(block.logDeflator[p]);
    }
  };
  return {
    knots: fixings.map(({ clock }) => clock),
    outputs: count,
    start(block) {
      next = 0;
      record(block, 0);
    },
    afterStep: (block, { to }) => record(block, to),
    finish(block, sums) {
      let offset = 0;
      const pay = (fixing: number, amount: number): void =>
        void (sums[fixing] += amount * discounts[fixing] * deflators[offset + fixing]);
      for (; offset < block.count * count; offset += count) cashflows(spots.subarray(offset, offset + count), pay);
    },
  };
}

/**
 * Each path carries its probability of being alive. With the correction, a step that ends inside still counts the
 * chance exp(−2 d₀ d₁ / variance) that a Brownian bridge between its ends touched the barrier.
 */
export function barrierObserver(
  terms: Contingent,
  carry: Carry,
  expiry: number,
  dynamics: Dynamics,
  size: number,
  corrected: boolean,
): Observer {
  const { barrier, ifClear, ifTouched, atHit } = terms;
  const [alive, before, paid] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)];
  const sides = [barrier.lower, barrier.upper].flatMap((level, side) =>
    level > 0 && level < Infinity ? [{ level, sign: side ? -1 : 1 }] : [],
  );
  const isWatched = ({ from, to }: StepPlan): boolean => from > barrier.from - INSTANT && to < barrier.to + INSTANT;
  const watch = ({ count, x, vols, clock, logDeflator }: PathBlock, { from, to }: StepPlan): void => {
    const drop = carry.drops.find((own) => Math.abs(own.clock - to) < INSTANT)?.logRatio ?? 0;
    for (const { level, sign } of sides) {
      const [early, late] = [Math.log(level / carry.forward(from)), Math.log(level / carry.forward(to)) + drop];
      // The bridge's vol is the geometric mean of the path's and the barrier's.
      const atBarrier = corrected
        ? localScale(dynamics.factor, from, to) * sliceValue(periodAt(dynamics.local, to), (early + late) / 2)
        : 0;
      const reward = payoffAt(atHit, level) * carry.discount((from + to) / 2);
      for (let p = 0; p < count; p++) {
        const [start, end] = [sign * (before[p] - early), sign * (x[p] - late)];
        const exponent = start > 0 && end > 0 ? (2 * start * end) / (vols[p] * atBarrier * clock[p]) : 0;
        if (exponent > 25 || alive[p] === 0) continue;
        const hit = alive[p] * Math.exp(-exponent);
        alive[p] -= hit;
        if (reward)
          paid[p] +=
            hit *
            Math.exp(logDeflator[p]) *
            (start > 0 ? reward : payoffAt(atHit, carry.forward(from) * Math.exp(before[p])) * carry.discount(from));
      }
    }
  };
  const [forward, discount] = [carry.forward(expiry), carry.discount(expiry)];
  return {
    knots: [barrier.from, barrier.to],
    outputs: 1,
    continuous: true,
    start: () => [alive.fill(1), before.fill(0), paid.fill(0)],
    afterMove: (block, plan) => isWatched(plan) && watch(block, plan),
    afterStep: ({ x }) => before.set(x),
    finish({ count, x, logDeflator }, sums) {
      for (let p = 0; p < count; p++) {
        const spot = forward * Math.exp(x[p]);
        sums[0] +=
          paid[p] +
          discount *
            Math.exp(logDeflator[p]) *
            (alive[p] * payoffAt(ifClear, spot) + (1 - alive[p]) * payoffAt(ifTouched, spot));
      }
    },
  };
}
