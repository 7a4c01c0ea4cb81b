// ∂pv/∂quote for every quote and every trade. The model is calibrated again once for each quote, whatever the number of
// trades. A trade on the grid then needs one adjoint solve in all; any other is priced again in each of those markets.
import { exposeContract, hasAdjoint } from '../../engines/pde/adjoint/exposure.ts';
import { InputError, type Warning } from '../../format/errors.ts';
import { indexAtOrPast } from '../../market/market.ts';
import type { Context } from '../../models/context.ts';
import { MODELS, type ModelId } from '../../models/registry.ts';
import { dot, largest, last, minimumBy, sum } from '../../numerics/arrays.ts';
import { quietly, type Progress, type Task } from '../../numerics/task.ts';
import { preparePricing, refinedGrid, type Pricing } from '../../pricing/engine-choice.ts';
import { refinementFor } from '../../pricing/uncertainty.ts';
import { legsOf, type Trade } from '../../products/registry.ts';
import type { Single } from '../../products/singles.ts';
import { bucketKeys, singleMove } from '../quote-moves.ts';
import { horizonOf, RiskRun, type Revaluer } from '../revaluer.ts';
import type { Shock } from '../shocks.ts';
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
  warnings: Warning[];
}

interface Bump {
  /** The index of its expiry; none for the parallel move. */
  expiry?: number;
  key: string;
}

/** A leg, and the row of the result that it adds to. */
interface Position {
  leg: Single;
  pricing: Pricing;
  sums: number[];
}

/** As shares of the vol. Paths, and a fit that stops at a tolerance, need a bump that stands clear of their noise. */
const SIZES = { fine: 1e-4, wide: 2e-3 };

class BucketRun {
  readonly bumps: Bump[];
  readonly run: RiskRun;

  constructor(context: Context, model: ModelId, horizon: number) {
    const quotes = context.market.expiries.flatMap((expiry, n) =>
      bucketKeys(expiry).map((key) => ({ expiry: n, key })),
    );
    this.bumps = [...quotes, { key: 'atm' }];
    this.run = new RiskRun(context, model, horizon);
  }

  shockOf({ expiry, key }: Bump, size: number): { shock: Shock; step: number } {
    const { atmVol, row } = this.run.base.market.expiries[expiry ?? 0];
    const step = size * atmVol;
    return { step, shock: expiry === undefined ? { vol: step } : { quotes: { move: singleMove(key, step), row } } };
  }

  /** In a bootstrap, no quote after the first expiry at or past a time can move anything before it. */
  reaches({ expiry = 0 }: Bump, clock: number): boolean {
    return !!MODELS[this.run.model].fitsAllAtOnce || expiry <= indexAtOrPast(this.run.base.market.expiries, clock);
  }
}

const clockOf = ({ pricing }: Position): number => pricing.contract.maturity.clock;

function* addByAdjoint(buckets: BucketRun, positions: Position[], report: (share: number) => Progress): Task<void> {
  const { run, bumps } = buckets;
  const horizon = largest(positions.map(clockOf));
  const { calibration, context } = minimumBy(positions, (position) => -clockOf(position)).pricing;
  const table = new SliceTable(calibration.dynamics.local, horizon);
  const changes: (Float32Array | undefined)[] = [];
  // A recalibration costs about as much as a trade does.
  const work = bumps.length + positions.length;
  run.expect(calibration);
  for (const bump of bumps) {
    const { shock, step } = buckets.shockOf(bump, SIZES.fine);
    const bumped = buckets.reaches(bump, horizon)
      ? yield* quietly(run.calibrateAfter(calibration.parameters, shock))
      : undefined;
    changes.push(bumped && table.changeTo(bumped.dynamics.local, step));
    yield report(changes.length / work);
  }
  for (const [n, position] of positions.entries()) {
    const { leg, pricing, sums } = position;
    const { exposure, sink } = table.collector();
    const settings = refinedGrid(context.settings.pde, (yield* quietly(refinementFor(pricing))).engine);
    yield* exposeContract(calibration.dynamics, pricing.contract, settings, leg.notional ?? 1, sink);
    for (const [b, change] of changes.entries())
      if (change && buckets.reaches(bumps[b], clockOf(position))) sums[b] += dot(exposure, change);
    yield report((bumps.length + n + 1) / work);
  }
}

/** Quote by quote, so that all the trades share each recalibration. */
function* addByBumping(buckets: BucketRun, positions: Position[], report: (share: number) => Progress): Task<void> {
  const { run, bumps } = buckets;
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
    const fine = buckets.shockOf(bump, SIZES.fine);
    const wide = buckets.shockOf(bump, SIZES.wide);
    for (const [n, { position, revaluer, base, isWide }] of priced.entries()) {
      const { shock, step } = isWide ? wide : fine;
      if (buckets.reaches(bump, clockOf(position))) position.sums[b] += ((yield* revaluer.value(shock)) - base) / step;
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
  const buckets = new BucketRun(context, model, horizonOf(context, trades));
  const rows = trades.map(() => buckets.bumps.map(() => 0));
  const positions: Position[] = [];
  for (const [t, trade] of trades.entries())
    for (const leg of legsOf(trade))
      positions.push({ leg, pricing: yield* quietly(preparePricing(context, model, leg)), sums: rows[t] });
  const live = positions.filter((position) => clockOf(position) > 0);
  const byAdjoint = new Set(byBumping || fitsAllAtOnce ? [] : live.filter(({ pricing }) => isExposed(pricing)));
  const others = live.filter((position) => !byAdjoint.has(position));
  // A bumped trade takes about ten times as long.
  const split = byAdjoint.size / (byAdjoint.size + 10 * others.length);
  if (byAdjoint.size)
    yield* addByAdjoint(buckets, [...byAdjoint], (share) => ({ stage: 'buckets', fraction: share * split }));
  if (others.length)
    yield* addByBumping(buckets, others, (share) => ({ stage: 'buckets', fraction: split + share * (1 - split) }));
  return {
    quotes: buckets.bumps
      .slice(0, -1)
      .map(({ expiry = 0, key }) => ({ expiry: context.market.expiries[expiry].label, key })),
    values: rows.map((row) => row.slice(0, -1)),
    parallel: rows.map((row) => last(row)),
    warnings: [...positions.flatMap(({ pricing }) => pricing.contract.warnings), ...buckets.run.takeWarnings()],
  };
}

export interface BookBuckets extends Buckets {
  /** By quote. */
  total: number[];
  hedges: Hedge[];
}

export function withTotals({ market }: Context, buckets: Buckets): BookBuckets {
  const total = buckets.quotes.map((_, q) => sum(buckets.values.map((row) => row[q])));
  const hedges = market.expiries.flatMap((expiry) => {
    const ofExpiry = buckets.quotes.flatMap(({ expiry: label, key }, q) =>
      label === expiry.label ? [[key, total[q]] as const] : [],
    );
    return hedgesAt(market, expiry, Object.fromEntries(ofExpiry));
  });
  return { ...buckets, total, hedges };
}
