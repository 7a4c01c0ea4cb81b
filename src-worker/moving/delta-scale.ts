// Levels as deltas at one expiry. They are forward deltas on the smile, with no premium, so that two markets compare
// whatever their conventions. The score z stands for the call delta Φ(−z).
import { InputError } from '../format/errors.ts';
import { type When, whenLabel } from '../format/when.ts';
import type { Market } from '../market/market.ts';
import { findRootNear } from '../numerics/roots.ts';
import { logStrikeOf, scoreOf, surfaceOf } from '../smile/surface.ts';
import type { LevelKey } from '../workspace/trade-levels.ts';

export interface DeltaScale {
  spot: number;
  forward: number;
  /** σ√T at the forward. */
  deviation: number;
  scoreAt(level: number): number;
  levelAt(score: number): number;
}

/** The side of spot on which a barrier that is still to be reached lies. */
export const BARRIER_SIDES: Partial<Record<LevelKey, number>> = { lower: -1, upper: 1, knockOut: 1 };

export function deltaScale(market: Market, expiry: When): DeltaScale {
  const { time, clock, forward } = market.maturity(market.timeline.resolve(expiry, 'its expiry', []));
  if (time <= 0) throw new InputError(`its expiry ${whenLabel(expiry)} is not after the valuation date.`);
  const variance = surfaceOf(market).varianceAt(clock);
  const deviation = Math.sqrt(variance(0));
  return {
    spot: market.curves.spot,
    forward,
    deviation,
    scoreAt(level) {
      const logStrike = Math.log(level / forward);
      return scoreOf(logStrike, variance(logStrike));
    },
    levelAt(score) {
      const miss = (logStrike: number): number => logStrikeOf(score, variance(logStrike)) - logStrike;
      const logStrike = findRootNear(miss, logStrikeOf(score, deviation ** 2), 0.05 * deviation);
      if (logStrike === undefined) throw new InputError('no level on this smile has the same delta.');
      return forward * Math.exp(logStrike);
    },
  };
}

/** One field on another market: a level keeps its delta, a target its size in deviations, and the rest their share of spot. */
export function carriedOver(key: LevelKey, value: number, from: DeltaScale, to: DeltaScale): number {
  const inProportion = (value * to.spot) / from.spot;
  if (key === 'rebate' || key === 'referenceSpot') return inProportion;
  if (key === 'target') return (inProportion * to.deviation) / from.deviation;
  return to.levelAt(from.scoreAt(value));
}

/** To the power of ten that is next below `step`, but never to fewer than two figures. */
export function roundedTo(step: number, value: number): number {
  const figures = 1 + Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(step));
  return Number(value.toPrecision(Math.min(12, Math.max(2, figures))));
}
