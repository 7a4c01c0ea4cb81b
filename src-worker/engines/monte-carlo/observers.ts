// What each kind of contract watches along a block of paths, and what it pays.
import type { Contract } from '../../contracts/contract.ts';
import type { Carry } from '../../market/carry.ts';
import { INSTANT } from '../../numerics/arrays.ts';
import { payoffAt } from '../../products/terms/payoff.ts';
import type { PathDependent, Terminal } from '../../products/terms/terms.ts';
import type { MonteCarloSettings } from '../../workspace/settings.ts';
import type { Dynamics } from '../dynamics.ts';
import type { PathBlock } from './path-block.ts';
import type { Paths } from './paths.ts';
import type { Observer } from './runs.ts';

/** A contract and a model, as far as paths need them. */
export interface Simulation {
  dynamics: Dynamics;
  contract: Pick<Contract, 'terms' | 'carry'> & { maturity: { clock: number } };
  settings: MonteCarloSettings;
  /** How many times as many steps as the settings give; a whole number, and 1 by default. */
  refinement?: number;
}

/** One pair's paths: the fields of `PathBlock`, moved by the shared loop. */
export type PairState = PathBlock & Paths;

/** It has one output for each fixing of a path-dependent contract, and otherwise one. */
export interface PairObserver extends Observer<PairState> {
  /** Times that the steps must land on. */
  knots: number[];
}

export function terminalObserver({ payoff }: Terminal, carry: Carry, expiry: number): PairObserver {
  const forward = carry.forward(expiry);
  const discount = carry.discount(expiry);
  return {
    knots: [],
    outputs: 1,
    pay({ count, x, logDeflator }, tally) {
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
): PairObserver {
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
    pay(block, tally) {
      let offset = 0;
      const payFixing = (fixing: number, amount: number): void =>
        tally.pay(fixing, amount * discounts[fixing] * deflators[offset + fixing]);
      for (; offset < block.count * count; offset += count) {
        let growth = 0;
        for (let k = 0; k < count; k++) growth += (deflators[offset + k] * spots[offset + k]) / forwards[k];
        tally.nextPath(growth / count - 1);
        cashflows(spots.subarray(offset, offset + count), payFixing);
      }
    },
  };
}
