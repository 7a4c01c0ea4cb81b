// What each kind of contract watches along a block of paths, and what it pays.
import type { Carry } from '../../market/carry.ts';
import { INSTANT } from '../../numerics/arrays.ts';
import { payoffAt } from '../../products/terms/payoff.ts';
import type { PathDependent, Terminal } from '../../products/terms/terms.ts';
import type { PathBlock, StepPlan } from './path-block.ts';
import type { Move } from './short-steps.ts';
import type { Tally } from './tally.ts';

export interface Observer {
  /** Times that the steps must land on. */
  knots: number[];
  /** How many sums it keeps: one for each fixing of a path-dependent contract, else one. */
  outputs: number;
  start?(block: PathBlock): void;
  /** What is to see the short steps inside this step. */
  during?(block: PathBlock, plan: StepPlan): ((move: Move) => void) | undefined;
  /** After the diffusion of a step, and before any dividend at its end. */
  afterMove?(block: PathBlock, plan: StepPlan): void;
  afterStep?(block: PathBlock, plan: StepPlan): void;
  /** Pays each path's present values. */
  finish(block: PathBlock, tally: Tally): void;
}

export function terminalObserver({ payoff }: Terminal, carry: Carry, expiry: number): Observer {
  const forward = carry.forward(expiry);
  const discount = carry.discount(expiry);
  return {
    knots: [],
    outputs: 1,
    finish({ count, x, logDeflator }, tally) {
      for (let p = 0; p < count; p++) {
        const deflator = Math.exp(logDeflator[p]);
        const growth = Math.exp(x[p]);
        tally.nextPath(deflator * growth - 1);
        tally.pay(0, discount * deflator * payoffAt(payoff, forward * growth));
      }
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
  const forwards = fixings.map(({ clock }) => carry.forward(clock));
  const discounts = fixings.map(({ clock }) => carry.discount(clock));
  const spots = new Float64Array(size * count);
  const deflators = new Float64Array(size * count).fill(1);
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
    finish(block, tally) {
      let offset = 0;
      const pay = (fixing: number, amount: number): void =>
        tally.pay(fixing, amount * discounts[fixing] * deflators[offset + fixing]);
      for (; offset < block.count * count; offset += count) {
        let growth = 0;
        for (let k = 0; k < count; k++) growth += (deflators[offset + k] * spots[offset + k]) / forwards[k];
        tally.nextPath(growth / count - 1);
        cashflows(spots.subarray(offset, offset + count), pay);
      }
    },
  };
}
