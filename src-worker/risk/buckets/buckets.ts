// ∂pv/∂quote for every quote and every trade, with the factor's parameters held, and what their refit adds.
import { hasAdjoint } from '../../engines/pde/adjoint/exposure.ts';
import { InputError, type Warning } from '../../format/errors.ts';
import type { Context } from '../../models/context.ts';
import { MODELS, type ModelId } from '../../models/registry.ts';
import { groupBy, last, sum } from '../../numerics/arrays.ts';
import { quietly, type Task } from '../../numerics/task.ts';
import { preparePricing, type Pricing } from '../../pricing/engine-choice.ts';
import { legsOf, type Trade } from '../../products/registry.ts';
import { CleaningGap } from '../cleaning-gap.ts';
import { bucketKeys } from '../quote-moves.ts';
import { horizonOf, RiskRun } from '../revaluer.ts';
import {
  addByAdjoint,
  addByBumping,
  clockOf,
  hasRefit,
  longestLived,
  parameterBump,
  quoteBump,
  slopesTo,
  type Position,
  type Report,
  type Slopes,
} from './bumps.ts';
import { fittedParameters } from './factor-slopes.ts';
import { hedgesAt, type Hedge } from './hedges.ts';
import { noiseWarnings } from './sampling-noise.ts';

export interface BucketRequest {
  trades: Trade[];
  model: ModelId;
  /** Prices every trade again instead of using the adjoint, as a check on it. */
  byBumping?: boolean;
}

export interface Buckets {
  /** A key is "atm", "rr25" or "bf10". */
  quotes: { expiry: string; key: string }[];
  /** By trade, then by quote: for a unit of vol. */
  values: number[][];
  /** By trade: for all the at-the-money vols at once. */
  parallel: number[];
  /** What the refit of the factor's parameters adds to each of those. */
  refits: number[][];
  parallelRefits: number[];
  warnings: Warning[];
}

/** Of the progress bar, for the factor's fits. */
const FITS_SHARE = 0.2;

const spanning =
  (from: number, to: number): Report =>
  (share) => ({ stage: 'buckets', fraction: from + share * (to - from) });

/** Whether a price's exposure to the local function can be found by the adjoint. */
export const isExposed = ({ model, engine, calibration, contract }: Pricing): boolean =>
  engine === 'pde' && !!MODELS[model].local && hasAdjoint(calibration.dynamics, contract);

export function* quoteBuckets(context: Context, { trades, model, byBumping }: BucketRequest): Task<Buckets> {
  const { name, ownVols, fitsAllAtOnce } = MODELS[model];
  if (ownVols)
    throw new InputError(
      `${name} has no local part to carry the move of a single quote; choose a local or stochastic-local model.`,
    );
  const horizon = horizonOf(context, trades);
  const run = new RiskRun(context, model, horizon);
  const quotes = context.market.expiries.flatMap((expiry, n) =>
    bucketKeys(expiry).map((key) => ({ expiry: expiry.label, key, bump: quoteBump(run, key, n) })),
  );
  const ofQuotes = [...quotes.map(({ bump }) => bump), quoteBump(run, 'atm')];
  const positions: Position[] = [];
  for (const [trade, whole] of trades.entries())
    for (const leg of legsOf(whole))
      positions.push({
        trade,
        leg,
        pricing: yield* quietly(preparePricing(context, model, leg)),
        slopes: new Map(),
        batches: [],
      });
  const live = positions.filter((position) => clockOf(position) > 0);
  const byAdjoint = new Set(byBumping || fitsAllAtOnce ? [] : live.filter(({ pricing }) => isExposed(pricing)));
  const others = live.filter((position) => !byAdjoint.has(position));
  const needsFits = live.some(hasRefit);
  const fitsEnd = needsFits ? FITS_SHARE : 0;
  // A bumped trade takes about ten times as long.
  const adjointEnd = fitsEnd + ((1 - fitsEnd) * byAdjoint.size) / (byAdjoint.size + 10 * others.length);
  const moves = ofQuotes.map(({ fitted }) => fitted);
  const parameters = needsFits
    ? yield* fittedParameters(run, longestLived(live).parameters, moves, spanning(0, fitsEnd))
    : [];
  const ofParameters = parameters.map(parameterBump);
  const bumps = [...ofQuotes, ...ofParameters];
  if (byAdjoint.size) yield* addByAdjoint(run, bumps, [...byAdjoint], spanning(fitsEnd, adjointEnd));
  if (others.length) yield* addByBumping(run, bumps, others, spanning(adjointEnd, 1));
  const legsByTrade = [...groupBy(positions, ({ trade }) => String(trade)).values()];
  const slopesByTrade = legsByTrade.map((legs) => legs.map(({ slopes }) => slopes));
  const refitsOf = (legs: Slopes[]): number[] => {
    const toParameters = slopesTo(ofParameters, legs);
    return moves.map((_, m) => sum(parameters.map(({ slopes }, p) => toParameters[p] * slopes[m])));
  };
  const values = slopesByTrade.map((legs) => slopesTo(ofQuotes, legs));
  const refits = slopesByTrade.map(refitsOf);
  const warnings = positions.flatMap(({ pricing }) => pricing.contract.warnings);
  for (const { leg, batches } of others) {
    const sums = batches.map((batch) =>
      refitsOf([batch])
        .map((refit, q) => refit + (batch.get(ofQuotes[q]) ?? 0))
        .slice(0, -1),
    );
    warnings.push(...noiseWarnings(leg.id, sums));
  }
  const gap = new CleaningGap(context, horizon);
  for (const [t, trade] of trades.entries())
    warnings.push(...(yield* gap.check(trade, legsByTrade[t], last(values[t]))).warnings);
  return {
    quotes: quotes.map(({ expiry, key }) => ({ expiry, key })),
    values: values.map((row) => row.slice(0, -1)),
    parallel: values.map((row) => last(row)),
    refits: refits.map((row) => row.slice(0, -1)),
    parallelRefits: refits.map((row) => last(row)),
    warnings: [...warnings, ...run.takeWarnings()],
  };
}

export interface BookBuckets extends Buckets {
  /** By quote. */
  total: number[];
  totalRefit: number[];
  /** The vanillas that cancel `total`, and the further ones that cancel `totalRefit`. A vanilla has no refit of its own. */
  hedges: Hedge[];
  refitHedges: Hedge[];
  /** Those two lists as one. */
  netHedges: Hedge[];
}

export function withTotals({ market }: Context, buckets: Buckets): BookBuckets {
  const added = (rows: number[][]): number[] => buckets.quotes.map((_, q) => sum(rows.map((row) => row[q])));
  const hedgesOf = (byQuote: number[]): Hedge[] =>
    market.expiries.flatMap((expiry) => {
      const ofExpiry = buckets.quotes.flatMap(({ expiry: label, key }, q) =>
        label === expiry.label ? [[key, byQuote[q]] as const] : [],
      );
      return hedgesAt(market, expiry, Object.fromEntries(ofExpiry));
    });
  const total = added(buckets.values);
  const totalRefit = added(buckets.refits);
  const netHedges = hedgesOf(total.map((value, q) => value + totalRefit[q]));
  return { ...buckets, total, totalRefit, hedges: hedgesOf(total), refitHedges: hedgesOf(totalRefit), netHedges };
}
