// `lv`: local vol that is constant in time over short intervals, found one after another (Xiong, 2024, §11.5).
import { type Jump, type Slice, sliceValue } from '../../engines/dynamics.ts';
import { clamp, DAY, INSTANT, largest, last, minimumBy } from '../../numerics/arrays.ts';
import { FRAME_DEVIATIONS, type Task } from '../../numerics/task.ts';
import type { Market } from '../../smile/market.ts';
import { atmDeviation, type Expiry, informativePoints, type Pillar, tooFarWarnings } from '../../smile/pillars.ts';
import { splineSmile } from '../../smile/smile.ts';
import { figure, percent, type Warning } from '../../workspace/errors.ts';
import { fineness } from '../../workspace/settings.ts';
import type { Context } from '../context.ts';
import type { Stage } from '../stages.ts';
import { bridgeRows, type Row } from './bridge.ts';
import { dividendJumps } from './jumps.ts';
import { fitSlice, type SliceFit } from './slice-fit.ts';
import type { Spacing } from './slice-pricer.ts';

/** A market strangle's leg that lies away from every pillar is fitted too, at the smile's vol, so that the strangle reprices. */
function withStrangleLegs(expiry: Expiry, pillars: Pillar[]): Pillar[] {
  const points = [...pillars];
  for (const logStrike of expiry.strangles.flatMap(({ put, call }) => [put, call])) {
    if (points.some((point) => Math.abs(point.logStrike - logStrike) < 0.2 * atmDeviation(expiry))) continue;
    points.push({
      label: 'strangle',
      logStrike,
      strike: expiry.forward * Math.exp(logStrike),
      vol: splineSmile(expiry)(logStrike),
      paths: [],
    });
  }
  return points.sort((a, b) => a.logStrike - b.logStrike);
}

/** Many quotes, or a sharp smile, give local vol a fine structure that needs a finer grid. */
export const hasFineStructure = ({ expiries }: Market): boolean =>
  expiries.some(({ points, atmVol }) => points.length > 7 || points.some(({ vol }) => vol > 1.7 * atmVol));

function fitWarnings(expiry: Expiry, used: Pillar[], { errors, bounded }: SliceFit, exact: boolean): Warning[] {
  const { label, forward, clock } = expiry;
  const warnings = tooFarWarnings(expiry);
  const around = (x: number): Warning['region'] => ({
    time: clock,
    from: x - atmDeviation(expiry) / 5,
    to: x + atmDeviation(expiry) / 5,
  });
  const allowedBp = exact ? 1 : 10;
  const misses = used
    .map((point, q) => ({ point, bp: 1e4 * errors[q] * point.vol }))
    .filter(({ bp }) => Math.abs(bp) > allowedBp);
  if (misses.length) {
    const { point, bp } = minimumBy(misses, (miss) => -Math.abs(miss.bp));
    const message = `${label}: local vol misses ${misses.length} of ${used.length} quotes by over ${allowedBp} bp, the worst by about ${figure(Math.abs(bp), 2)} bp at strike ${figure(point.strike)}.`;
    warnings.push({ code: 'local-vol-miss', message, region: around(point.logStrike) });
  }
  for (const { x, vol } of bounded) {
    const message = `${label}: local vol is held at its bound of ${percent(vol)} near strike ${figure(forward * Math.exp(x))}, where the quotes ask for one beyond it.`;
    warnings.push({ code: 'local-vol-bound', message, region: around(x) });
  }
  return warnings;
}

export const frameCurve = (slice: Slice, deviation: number, scale = 1): number[] =>
  FRAME_DEVIATIONS.map((z) => sliceValue(slice, z * deviation) * scale);

export interface LocalVol {
  slices: Slice[];
  /** By expiry, as `missOf` gives it. */
  misses: number[];
}

/** One quoted expiry and the rows that lead to it. */
interface Leg {
  fits: SliceFit[];
  /** The surface holds an arbitrage on the way, so the rows were left out. */
  isOffSurface: boolean;
}

interface LegInputs {
  early?: Expiry;
  row: Row;
  jumps: Jump[];
  spacing: Spacing;
  exact: boolean;
}

/** Its worst error as a share of the vol; a knot on its bound counts as a miss. */
const missOf = ({ errors, bounded }: SliceFit): number => largest(errors.map(Math.abs)) + 1e-3 * bounded.length;
/** A miss below this is no reason to leave the surface. */
const SMALL_MISS = { exact: 1e-5, smooth: 3e-3 };

function* fitLeg({ early, row, jumps, spacing, exact }: LegInputs, before?: SliceFit): Task<Leg> {
  const start = { clock: early?.clock ?? 0, deviation: early ? atmDeviation(early) : 0 };
  const through = function* (rows: Row[]): Task<SliceFit[]> {
    const fits: SliceFit[] = [];
    for (const [k, { clock, quotes, deviation }] of rows.entries()) {
      const from = rows[k - 1] ?? start;
      const interval = { from: from.clock, to: clock, jumps, quotes, deviation, previousDeviation: from.deviation };
      fits.push(fitSlice(interval, { spacing, exact, previous: fits.at(-1) ?? before, like: fits.at(-1)?.logVols }));
      yield;
    }
    return fits;
  };
  // The surface takes no account of a cash dividend's date, so it is no guide across one.
  const meetsDividend = jumps.some(({ time }) => time > start.clock + INSTANT);
  const bridge = meetsDividend ? [] : bridgeRows(early, row);
  const fits = yield* through([...bridge, row]);
  const miss = missOf(last(fits));
  if (!bridge.length || miss < SMALL_MISS[exact ? 'exact' : 'smooth']) return { fits, isOffSurface: false };
  const direct = yield* through([row]);
  const isOffSurface = missOf(direct[0]) < miss / 3;
  return { fits: isOffSurface ? direct : fits, isOffSurface };
}

const offSurface = ({ label }: Expiry): Warning => ({
  code: 'off-surface',
  message: `Before ${label}: the implied surface holds an arbitrage between the quoted expiries, so local vol meets the quotes and leaves the surface between them.`,
});

function* bootstrap({ market, cache }: Context, count: number, spacing: Spacing): Task<{ value: LocalVol; warnings: Warning[] }> {
  const { expiries } = market;
  const allJumps = dividendJumps(market);
  // A cleaned smile came from a smooth local vol, and its last digits are not worth a spike.
  const exact = !market.spec.smoothing;
  const next = cache.bootstrap('localVol');
  const slices: Slice[] = [];
  const misses: number[] = [];
  const warnings: Warning[] = [];
  let previous: SliceFit | undefined;
  for (const [n, expiry] of expiries.slice(0, count).entries()) {
    const used = withStrangleLegs(expiry, informativePoints(expiry));
    const quotes = used.map(({ logStrike, vol }) => ({ x: logStrike, s: vol * Math.sqrt(expiry.time) }));
    const row = { clock: expiry.clock, quotes, deviation: atmDeviation(expiry) };
    const jumps = allJumps.filter(({ time }) => time <= expiry.clock + 1e-6);
    const inputs = { row, jumps, spacing, exact };
    const leg: Leg = yield* next(inputs, () => fitLeg({ ...inputs, early: expiries[n - 1] }, previous));
    previous = last(leg.fits);
    misses.push(missOf(previous));
    slices.push(...leg.fits.map(({ slice }) => slice));
    warnings.push(...fitWarnings(expiry, used, previous, exact), ...(leg.isOffSurface ? [offSurface(expiry)] : []));
    yield {
      stage: 'localVol',
      fraction: (n + 1) / count,
      frame: { label: expiry.label, time: expiry.clock, curve: frameCurve(previous.slice, row.deviation) },
    };
  }
  return { value: { slices, misses }, warnings };
}

/** The grid sees the first day's smile. Its error is of fourth order, so the step follows the root of the settings' own. */
function spacingOf({ market, settings }: Context): Spacing {
  const [first] = market.expiries;
  const step = hasFineStructure(market) ? 0.035 : 0.08;
  return {
    scale: atmDeviation(first) * Math.min(0.7, 1.2 * Math.sqrt(DAY / first.clock)),
    step: step / clamp(Math.sqrt(fineness(settings.pde)), 0.45, 2.5),
  };
}

/** Up to the first expiry at or past `horizon`. */
export function calibrateLocalVol(context: Context, horizon: number): Task<Stage<LocalVol>> {
  const { expiries } = context.market;
  const count = expiries.findIndex(({ clock }) => clock >= horizon) + 1 || expiries.length;
  const spacing = spacingOf(context);
  return context.cache.stage('localVol', [context.marketKey, count, spacing], () => bootstrap(context, count, spacing));
}
