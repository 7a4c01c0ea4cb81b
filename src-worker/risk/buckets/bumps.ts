// Each leg's sensitivity to each bump. The model is calibrated again once for each bump, whatever the number of trades.
// A trade on the grid then needs one adjoint solve in all; any other is priced again in each of those markets.
import type { Factor } from '../../engines/factors/registry.ts';
import { exposeContract } from '../../engines/pde/adjoint/exposure.ts';
import { indexAtOrPast } from '../../market/market.ts';
import type { Calibration } from '../../models/model.ts';
import { MODELS } from '../../models/registry.ts';
import { dot, INSTANT, largest, minimumBy, sum } from '../../numerics/arrays.ts';
import { type Progress, quietly, type Task } from '../../numerics/task.ts';
import { feelsFactor } from '../../pricing/calibration.ts';
import { type Pricing, refinedGrid } from '../../pricing/engine-choice.ts';
import { refinementFor } from '../../pricing/uncertainty.ts';
import type { Single } from '../../products/singles.ts';
import { singleMove } from '../quote-moves.ts';
import type { Revalued, Revaluer, RiskRun } from '../revaluer.ts';
import type { Bumped, FittedParameter } from './factor-slopes.ts';
import { SliceTable } from './slice-exposure.ts';

export type Slopes = Map<Bump, number>;

/** A leg, and its sensitivity to each bump. */
export interface Position {
  /** The index of the trade that it is part of. */
  trade: number;
  leg: Single;
  pricing: Pricing;
  slopes: Slopes;
  /** The same from each batch of paths alone. */
  batches: Slopes[];
}

/** A move of a quote, or of one of the factor's parameters. Paths, and a fit that stops at a tolerance, need the wide one. */
export interface Bump {
  fine: Bumped;
  wide: Bumped;
  movesFactor?: boolean;
  reaches(position: Position): boolean;
}

/**
 * As shares of the vol. The wide one stands clear of the paths' noise. That for the factor's fit stands clear of where the
 * fit stops, and is still short of where it bends.
 */
const QUOTE_SIZES = { fine: 1e-4, wide: 2e-3, fitted: 2e-4 };
/** As shares of a parameter. The fine one is too small to change a grid's count of nodes. */
const PARAMETER_SIZES = { fine: 1e-5, wide: 0.03 };

export const clockOf = ({ pricing }: Position): number => pricing.contract.maturity.clock;

/** `expiry` is an index; without one, every at-the-money vol moves. */
export function quoteBump(
  { base: { market }, model }: RiskRun,
  key: string,
  expiry?: number,
): Bump & { fitted: Bumped } {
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

export const hasRefit = ({ pricing: { model, calibration, contract } }: Position): boolean =>
  !!MODELS[model].fitFactor && feelsFactor(model, calibration, contract);

export const parameterBump = ({ from, bumped }: FittedParameter): Bump => ({
  fine: bumped(PARAMETER_SIZES.fine),
  wide: bumped(PARAMETER_SIZES.wide),
  movesFactor: true,
  reaches: (position) => hasRefit(position) && from < clockOf(position) - INSTANT,
});

export const slopesTo = (bumps: Bump[], legs: Slopes[]): number[] =>
  bumps.map((bump) => sum(legs.map((slopes) => slopes.get(bump) ?? 0)));

export const longestLived = (positions: Position[]): Calibration =>
  minimumBy(positions, (position) => -clockOf(position)).pricing.calibration;

export type Report = (share: number) => Progress;

export function* addByAdjoint(run: RiskRun, bumps: Bump[], positions: Position[], report: Report): Task<void> {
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
export function* addByBumping(run: RiskRun, bumps: Bump[], positions: Position[], report: Report): Task<void> {
  const { fitsAllAtOnce, pathsOnly } = MODELS[run.model];
  const priced: { position: Position; revaluer: Revaluer; base: Revalued; isWide: boolean }[] = [];
  for (const position of positions) {
    const revaluer = yield* quietly(run.revaluer(position.leg));
    const base = yield* revaluer.revalue();
    if (revaluer.engine === 'mc') position.batches = base.estimates?.map(() => new Map()) ?? [];
    priced.push({
      position,
      revaluer,
      base,
      isWide: !!(fitsAllAtOnce || pathsOnly) || revaluer.engine === 'mc',
    });
  }
  for (const [b, bump] of bumps.entries()) {
    for (const [n, { position, revaluer, base, isWide }] of priced.entries()) {
      const { shock, step } = isWide ? bump.wide : bump.fine;
      if (bump.reaches(position)) {
        const { value, estimates = [] } = yield* revaluer.revalue(shock);
        position.slopes.set(bump, (value - base.value) / step);
        for (const [k, batch] of position.batches.entries())
          batch.set(bump, (estimates[k] - (base.estimates?.[k] ?? 0)) / step);
      }
      yield report((b + (n + 1) / priced.length) / bumps.length);
    }
  }
}
