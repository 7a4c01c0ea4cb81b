// Each path carries its probability of being alive. With the correction, a step that ends inside still counts the
// chance exp(−2 d₀ d₁ / variance) that a Brownian bridge between its ends touched the barrier.
import { clamp, INSTANT } from '../../numerics/arrays.ts';
import { oncePer } from '../../numerics/caches.ts';
import { payoffAt } from '../../products/terms/payoff.ts';
import { type Contingent, joinedFixings, type Levels, levelsDuring, opensAt } from '../../products/terms/terms.ts';
import { sliceValue } from '../dynamics.ts';
import { localScale } from '../factors/registry.ts';
import { periodAt } from '../periods.ts';
import type { PairObserver, Simulation } from './observers.ts';
import type { PathBlock } from './path-block.ts';
import type { PathStep } from './paths.ts';
import { Move } from './steps/short-steps.ts';

/** A touch less likely than e⁻²⁵, or 1e-11, is not worth its exponential. */
const NO_CHANCE = 25;

/** One barrier over one step. */
interface Side {
  /** 1 for a lower barrier, −1 for an upper one. */
  sign: number;
  /** Its x at the step's start, and how far that moves by the end. */
  early: number;
  shift: number;
  /** L at the barrier; zero without the correction. */
  vol: number;
  /** The present value of what a touch pays. */
  reward: number;
}

/** A barrier whose L differs from the path's by more than this factor is many steps away, and lends it no more. */
const MOST_VOL_RATIO = 1.6;
/** The d₀ d₁ / variance past which a touch has no chance, at any vol that the bridge may have. */
const CLEAR = (NO_CHANCE * MOST_VOL_RATIO) / 2;

export function barrierObserver(
  { barriers, ifClear, ifTouched, atHit }: Contingent,
  { dynamics, contract, settings }: Simulation,
  size: number,
): PairObserver {
  const { carry } = contract;
  const expiry = contract.maturity.clock;
  const alive = new Float64Array(size);
  const before = new Float64Array(size);
  const paid = new Float64Array(size);
  const whole = new Move();
  const levelsOver = oncePer(({ from, to }: PathStep) => levelsDuring(barriers, from, to));
  // The diffusion cannot take a path past a barrier unseen, but a dividend, a fixing or a window's opening can find it there.
  const levelsAfter = oncePer(({ to }: PathStep) =>
    dropAt(to) || opensAt(barriers, to) ? levelsDuring(barriers, to, to) : undefined,
  );
  const dropAt = (time: number): number =>
    carry.drops.find(({ clock }) => Math.abs(clock - time) < INSTANT)?.logRatio ?? 0;

  const sidesOf = oncePer((step: PathStep): Side[] => {
    const { from, to } = step;
    const { lower = 0, upper = Infinity } = levelsOver(step) ?? {};
    return [lower, upper]
      .filter((level) => level > 0 && level < Infinity)
      .map((level) => {
        const early = Math.log(level / carry.forward(from));
        const shift = Math.log(level / carry.forward(to)) + dropAt(to) - early;
        const vol = localScale(dynamics.factor, from, to) * sliceValue(periodAt(dynamics.local, to), early + shift / 2);
        const reward = payoffAt(atHit, level) * carry.discount((from + to) / 2);
        return {
          sign: level === lower ? 1 : -1,
          early,
          shift,
          vol: settings.barrierCorrection ? vol : 0,
          reward,
        };
      });
  });

  const cross = ({ sign, early, shift, vol, reward }: Side, move: Move, logDeflator: Float64Array): void => {
    const start = sign * (move.start - early - move.from * shift);
    const end = sign * (move.end - early - move.to * shift);
    // The bridge's vol is the geometric mean of the path's and the barrier's.
    const atBarrier = vol && clamp(vol, move.vol / MOST_VOL_RATIO, move.vol * MOST_VOL_RATIO);
    const exponent = start > 0 && end > 0 ? (2 * start * end) / (move.vol * atBarrier * move.variance) : 0;
    if (exponent > NO_CHANCE) return;
    const hit = alive[move.path] * Math.exp(-exponent);
    alive[move.path] -= hit;
    if (reward) paid[move.path] += hit * reward * Math.exp(logDeflator[move.path]);
  };

  /** Paths that are found beyond a barrier are paid at their own spot. */
  const settleBeyond = ({ count, x, logDeflator }: PathBlock, time: number, { lower, upper }: Levels): void => {
    const forward = carry.forward(time);
    const discount = carry.discount(time);
    for (let p = 0; p < count; p++) {
      const spot = forward * Math.exp(x[p]);
      if (spot > lower && spot < upper) continue;
      paid[p] += alive[p] * Math.exp(logDeflator[p]) * payoffAt(atHit, spot) * discount;
      alive[p] = 0;
    }
  };

  return {
    knots: joinedFixings(barriers).flatMap(({ from, to }) => [from, to]),
    outputs: 1,
    start() {
      alive.fill(1);
      before.fill(0);
      paid.fill(0);
    },
    during({ logDeflator }, step) {
      if (!levelsOver(step)) return undefined;
      const sides = sidesOf(step);
      return (move) => {
        for (const side of sides) cross(side, move, logDeflator);
      };
    },
    afterDiffusion({ count, x, vols, variance, wasSplit, logDeflator }, step) {
      if (!levelsOver(step)) return;
      const sides = sidesOf(step);
      for (const side of sides) {
        const { sign, early, shift } = side;
        for (let p = 0; p < count; p++) {
          const start = sign * (before[p] - early);
          const end = sign * (x[p] - early - shift);
          const isClear = start > 0 && start * end > CLEAR * vols[p] * vols[p] * variance[p];
          if (isClear || alive[p] === 0 || wasSplit[p]) continue;
          whole.path = p;
          whole.start = before[p];
          whole.end = x[p];
          whole.vol = vols[p];
          whole.variance = variance[p];
          cross(side, whole, logDeflator);
        }
      }
    },
    afterStep(block, step) {
      const levels = levelsAfter(step);
      if (levels) settleBeyond(block, step.to, levels);
      before.set(block.x);
    },
    pay({ count, x, logDeflator }, tally) {
      const forward = carry.forward(expiry);
      const discount = carry.discount(expiry);
      for (let p = 0; p < count; p++) {
        const spot = forward * Math.exp(x[p]);
        const atExpiry = alive[p] * payoffAt(ifClear, spot) + (1 - alive[p]) * payoffAt(ifTouched, spot);
        const deflator = Math.exp(logDeflator[p]);
        tally.nextPath((deflator * spot) / forward - 1);
        tally.pay(0, paid[p] + discount * deflator * atExpiry);
      }
    },
  };
}
