// ∂pv/∂quote for every quote and every trade. The model is calibrated again once for each quote, whatever the number of
// trades. A trade on the grid then needs one adjoint solve in all; any other is priced again in each of those markets.
// The factor's fitted parameters are bumped in the same way, for the refit.
import type { Factor } from '../../engines/dynamics.ts';
import { exposeContract, hasAdjoint } from '../../engines/pde/adjoint/exposure.ts';
import { InputError, type Warning } from '../../format/errors.ts';
import { indexAtOrPast } from '../../market/market.ts';
import type { Context } from '../../models/context.ts';
import type { Calibration } from '../../models/model.ts';
import { MODELS, type ModelId } from '../../models/registry.ts';
import { dot, groupBy, INSTANT, largest, last, minimumBy, sum } from '../../numerics/arrays.ts';
import { quietly, type Progress, type Task } from '../../numerics/task.ts';
import { feelsFactor } from '../../pricing/calibration.ts';
import { preparePricing, refinedGrid, type Pricing } from '../../pricing/engine-choice.ts';
import { refinementFor } from '../../pricing/uncertainty.ts';
import { legsOf, type Trade } from '../../products/registry.ts';
import type { Single } from '../../products/singles.ts';
import { CleaningGap } from '../cleaning-gap.ts';
import { bucketKeys, singleMove } from '../quote-moves.ts';
import { horizonOf, RiskRun, type Revaluer } from '../revaluer.ts';
import { fittedParameters, type Bumped, type FittedParameter } from './factor-slopes.ts';
import { hedgesAt, type Hedge } from './hedges.ts';
import { SliceTable } from './slice-exposure.ts';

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

/** A leg, and its sensitivity to each bump. */
interface Position {
  /** The index of the trade that it is part of. */
  trade: number;
  leg: Single;
  pricing: Pricing;
  slopes: Map<Bump, number>;
}

/** A move of a quote, or of one of the factor's parameters. Paths, and a fit that stops at a tolerance, need the wide one. */
interface Bump {
  fine: Bumped;
  wide: Bumped;
  movesFactor?: boolean;
  reaches(position: Position): boolean;
}

/**
 * As shares of the vol. The wide one stands clear of the paths' noise. That for the factor's fit stands clear of where the
 * fit stops, and is still short of where it bends.
 */
const QUOTE_SIZES = { fine: 1e-4, wide: 2e-3, fitted: 5e-4 };
/** As shares of a parameter. The fine one is too small to change a grid's count of nodes. */
const PARAMETER_SIZES = { fine: 1e-5, wide: 0.03 };

const clockOf = ({ pricing }: Position): number => pricing.contract.maturity.clock;

/** `expiry` is an index; without one, every at-the-money vol moves. */
function quoteBump({ base: { market }, model }: RiskRun, key: string, expiry?: number): Bump & { fitted: Bumped } {
  const { atmVol, row } = market.expiries[expiry ?? 0];
  const bumped = (size: number): Bumped => {
    const step = size * atmVol;
    return { step, shock: expiry === undefined ? { vol: step } : { quotes: { move: singleMove(key, step), row } } };
  };
  return {
    fine: bumped(QUOTE_SIZES.fine),
    wide: bumped(QUOTE_SIZES.wide),
    fitted: bumped(QUOTE_SIZES.fitted),
    // In a bootstrap, no quote after the first expiry at or past a time can move anything before it.
    reaches: (position) =>
      !!MODELS[model].fitsAllAtOnce || (expiry ?? 0) <= indexAtOrPast(market.expiries, clockOf(position)),
  };
}

const hasRefit = ({ pricing: { model, calibration, contract } }: Position): boolean =>
  !!MODELS[model].fitFactor && feelsFactor(model, calibration, contract);

const parameterBump = ({ from, bumped }: FittedParameter): Bump => ({
  fine: bumped(PARAMETER_SIZES.fine),
  wide: bumped(PARAMETER_SIZES.wide),
  movesFactor: true,
  reaches: (position) => hasRefit(position) && from < clockOf(position) - INSTANT,
});

const longestLived = (positions: Position[]): Calibration =>
  minimumBy(positions, (position) => -clockOf(position)).pricing.calibration;

type Report = (share: number) => Progress;

/** Of the progress bar, for the factor's fits. */
const FITS_SHARE = 0.2;

const spanning =
  (from: number, to: number): Report =>
  (share) => ({ stage: 'buckets', fraction: from + share * (to - from) });

function* addByAdjoint(run: RiskRun, bumps: Bump[], positions: Position[], report: Report): Task<void> {
  const calibration = longestLived(positions);
  const table = new SliceTable(calibration.dynamics.local, largest(positions.map(clockOf)));
  const needed = bumps.filter((bump) => positions.some(bump.reaches));
  const changes: { bump: Bump; local: Float32Array; factor: Factor }[] = [];
  // A recalibration costs about as much as a trade does.
  const work = needed.length + positions.length;
  run.expect(calibration);
  for (const bump of needed) {
    const { dynamics } = yield* quietly(run.calibrateAfter(calibration.parameters, bump.fine.shock));
    changes.push({ bump, local: table.changeTo(dynamics.local, bump.fine.step), factor: dynamics.factor });
    yield report(changes.length / work);
  }
  for (const [n, position] of positions.entries()) {
    const { leg, pricing, slopes } = position;
    const { exposure, sink } = table.collector();
    const settings = refinedGrid(run.base.settings.pde, (yield* quietly(refinementFor(pricing))).engine);
    const felt = changes.filter(({ bump }) => bump.reaches(position));
    const ofFactor = felt.filter(({ bump }) => bump.movesFactor);
    const exposed = { sink, factors: ofFactor.map(({ factor }) => factor) };
    const direct = yield* exposeContract(calibration.dynamics, pricing.contract, settings, leg.notional ?? 1, exposed);
    for (const { bump, local } of felt) slopes.set(bump, dot(exposure, local));
    for (const [f, { bump }] of ofFactor.entries())
      slopes.set(bump, (slopes.get(bump) ?? 0) + direct[f] / bump.fine.step);
    yield report((needed.length + n + 1) / work);
  }
}

/** Bump by bump, so that all the trades share each recalibration. */
function* addByBumping(run: RiskRun, bumps: Bump[], positions: Position[], report: Report): Task<void> {
  const { fitsAllAtOnce, pathsOnly } = MODELS[run.model];
  const priced: { position: Position; revaluer: Revaluer; base: number; isWide: boolean }[] = [];
  for (const position of positions) {
    const revaluer = yield* quietly(run.revaluer(position.leg));
    priced.push({
      position,
      revaluer,
      base: yield* revaluer.value(),
      isWide: !!(fitsAllAtOnce || pathsOnly) || revaluer.engine === 'mc',
    });
  }
  for (const [b, bump] of bumps.entries()) {
    for (const [n, { position, revaluer, base, isWide }] of priced.entries()) {
      const { shock, step } = isWide ? bump.wide : bump.fine;
      if (bump.reaches(position)) position.slopes.set(bump, ((yield* revaluer.value(shock)) - base) / step);
      yield report((b + (n + 1) / priced.length) / bumps.length);
    }
  }
}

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
      positions.push({ trade, leg, pricing: yield* quietly(preparePricing(context, model, leg)), slopes: new Map() });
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
  const slopesTo = (some: Bump[]): number[][] =>
    legsByTrade.map((legs) => some.map((bump) => sum(legs.map(({ slopes }) => slopes.get(bump) ?? 0))));
  const values = slopesTo(ofQuotes);
  const refits = slopesTo(ofParameters).map((row) =>
    moves.map((_, m) => sum(parameters.map(({ slopes }, p) => row[p] * slopes[m]))),
  );
  const warnings = positions.flatMap(({ pricing }) => pricing.contract.warnings);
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
