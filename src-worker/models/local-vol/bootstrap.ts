// `lv`: local vol that is constant in time over short intervals, found one after another (Xiong, 2024, §11.5).
import { localVolDynamics, sliceValue, type Slice } from '../../engines/dynamics.ts';
import { figure, percent, type Warning } from '../../format/errors.ts';
import { atmDeviation, indexAtOrPast, type Expiry, type Market } from '../../market/market.ts';
import { clamp, DAY, last, minimumBy } from '../../numerics/arrays.ts';
import { impliedDeviation } from '../../numerics/black.ts';
import { FRAME_DEVIATIONS, type Task } from '../../numerics/task.ts';
import { informativePoints, tooFarWarnings } from '../../smile/pillars.ts';
import { withBorrowed } from '../../smile/smile.ts';
import { fineness } from '../../workspace/settings.ts';
import type { CleanedSpec, Context } from '../context.ts';
import type { Model } from '../model.ts';
import type { Stage } from '../stages.ts';
import { cashDividends } from './dividends.ts';
import { fitSegment, type Segment } from './segment.ts';
import type { SliceFit } from './slice-fit.ts';
import type { Spacing } from './slice-pricer.ts';
import { strangleSides } from './strangle-sides.ts';

/** Many quotes, or a sharp smile, give local vol a fine structure that needs a finer grid. */
export const hasFineStructure = ({ expiries }: Market): boolean =>
  expiries.some(({ points, atmVol }) => points.length > 7 || points.some(({ vol }) => vol > 1.7 * atmVol));

function fitWarnings(expiry: Expiry, { quotes, errors, prices, bounded }: SliceFit, exact: boolean): Warning[] {
  const { label, forward, clock, time } = expiry;
  const warnings = tooFarWarnings(expiry);
  const around = (x: number): Warning['region'] => ({
    time: clock,
    from: x - atmDeviation(expiry) / 5,
    to: x + atmDeviation(expiry) / 5,
  });
  const allowedBp = exact ? 1 : 10;
  const misses = quotes
    .map(({ x, s, weight = 1 }, q) => {
      // The fit's own error is linear in ln price, and understates a large miss.
      const implied = weight === 1 ? impliedDeviation(x, prices[q]) : undefined;
      return { x, bp: (1e4 * (implied === undefined ? errors[q] * s : implied - s)) / Math.sqrt(time) };
    })
    .filter(({ bp }) => Math.abs(bp) > allowedBp);
  if (misses.length) {
    const { x, bp } = minimumBy(misses, (miss) => -Math.abs(miss.bp));
    const message = `${label}: local vol misses ${misses.length} of ${quotes.length} quotes by over ${allowedBp} bp, the worst by ${figure(Math.abs(bp), 3)} bp at strike ${figure(forward * Math.exp(x))}.`;
    warnings.push({ code: 'local-vol-miss', message, region: around(x) });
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
}

const offSurface = ({ label }: Expiry): Warning => ({
  code: 'off-surface',
  message: `Before ${label}: the implied surface holds an arbitrage between the quoted expiries, so local vol meets the quotes and leaves the surface between them.`,
});

function* bootstrap(
  { market, cache }: Context,
  count: number,
  spacing: Spacing,
): Task<{ value: LocalVol; warnings: Warning[] }> {
  const { expiries } = market;
  const allDividends = cashDividends(market);
  const { smoothing, exactRows = [] }: CleanedSpec = market.spec;
  const next = cache.bootstrap('localVol');
  const slices: Slice[] = [];
  const warnings: Warning[] = [];
  let previous: SliceFit | undefined;
  for (const [n, expiry] of expiries.slice(0, count).entries()) {
    // A cleaned smile came from a smooth local vol, and its last digits are not worth a spike.
    const exact = !smoothing || exactRows.includes(expiry.row);
    const { points } = withBorrowed({ ...expiry, points: informativePoints(expiry) });
    const pillars = points.map(({ logStrike, vol }) => ({
      x: logStrike,
      s: vol * Math.sqrt(expiry.time),
    }));
    const quotes = [...pillars, ...strangleSides(expiry)].sort((a, b) => a.x - b.x);
    const row = { clock: expiry.clock, quotes, deviation: atmDeviation(expiry) };
    const dividends = allDividends.filter(({ time }) => time <= expiry.clock + 1e-6);
    const inputs = { row, dividends, spacing, exact };
    const segment: Segment = yield* next(inputs, () => fitSegment({ ...inputs, early: expiries[n - 1] }, previous));
    previous = last(segment.fits);
    slices.push(...segment.fits.map(({ slice }) => slice));
    warnings.push(...fitWarnings(expiry, previous, exact), ...(segment.isOffSurface ? [offSurface(expiry)] : []));
    yield {
      stage: 'localVol',
      fraction: (n + 1) / count,
      frame: { label: expiry.label, time: expiry.clock, curve: frameCurve(previous.slice, row.deviation) },
    };
  }
  return { value: { slices }, warnings };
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
  const count = indexAtOrPast(expiries, horizon) + 1;
  const spacing = spacingOf(context);
  return context.cache.stage('localVol', [context.marketKey, count, spacing], () => bootstrap(context, count, spacing));
}

export const localVol: Model = {
  name: 'Local vol',
  about: 'Vol as a function of spot and time, bootstrapped to reprice every quote.',
  colours: ['#1667c7', '#5aa7ff'],
  step: 'Local vol',
  local: 'vol',
  // It is SLV with no mixing.
  members: [{ name: 'Local vol', group: 'Local vol', traits: { factor: 'Heston', mixing: 0 }, settings: {} }],
  *calibrate(context, horizon) {
    const stage = yield* calibrateLocalVol(context, horizon);
    const dynamics = localVolDynamics(stage.value.slices, cashDividends(context.market));
    return { dynamics, parameters: {}, stages: [stage] };
  },
};
