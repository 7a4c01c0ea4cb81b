// `lv`: local vol that is constant in time between expiries, found one expiry after another (Xiong, 2024, §11.5).
import { makeSlice, type Slice, sliceValue } from '../../engines/dynamics.ts';
import { DupireSolver } from '../../kernels/dupire.ts';
import { largest, last, minimumBy } from '../../numerics/arrays.ts';
import { sinhNodes } from '../../numerics/grids.ts';
import { FRAME_DEVIATIONS, instant, type Task } from '../../numerics/task.ts';
import type { Market } from '../../smile/market.ts';
import { atmDeviation, type Expiry, type Pillar } from '../../smile/pillars.ts';
import { splineSmile } from '../../smile/smile.ts';
import { figure, percent, type Warning } from '../../workspace/errors.ts';
import type { Context } from '../context.ts';
import type { Stage } from '../stages.ts';
import { dividendJumps } from './jumps.ts';
import { fitSlice, type SliceFit } from './slice-fit.ts';

/** Further out than this many of its own deviations, a quote's price is below 1e-8 of the at-the-money one. */
const FURTHEST = 5.3;

/** The quotes that are near enough for their price to say something. */
export function informativePoints({ points, time }: Expiry): Pillar[] {
  const distance = ({ logStrike, vol }: Pillar): number =>
    Math.abs(logStrike) / (vol * Math.sqrt(time)) - (vol * Math.sqrt(time)) / 2;
  const near = points.filter((point) => distance(point) <= FURTHEST);
  return near.length ? near : [minimumBy(points, distance)];
}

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

function fitWarnings(expiry: Expiry, used: Pillar[], { errors, bounded }: SliceFit): Warning[] {
  const { label, forward, clock, points } = expiry;
  const warnings: Warning[] = [];
  const around = (x: number): Warning['region'] => ({
    time: clock,
    from: x - atmDeviation(expiry) / 5,
    to: x + atmDeviation(expiry) / 5,
  });
  const left = points.filter((point) => !used.includes(point));
  if (left.length) {
    const message = `${label}: the fit leaves out ${left.length} of the quotes, from strike ${figure(left[0].strike)}, as they lie over ${FURTHEST} standard deviations out and have no measurable price.`;
    warnings.push({ code: 'quote-too-far', message, paths: left.flatMap((point) => point.paths) });
  }
  const misses = used
    .map((point, q) => ({ point, bp: 1e4 * errors[q] * point.vol }))
    .filter(({ bp }) => Math.abs(bp) > 1);
  if (misses.length) {
    const { point, bp } = minimumBy(misses, (miss) => -Math.abs(miss.bp));
    const message = `${label}: local vol misses ${misses.length} of ${used.length} quotes by over 1 bp, the worst by about ${figure(Math.abs(bp), 2)} bp at strike ${figure(point.strike)}.`;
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

function* bootstrap({ market, cache }: Context, count: number): Task<{ value: Slice[]; warnings: Warning[] }> {
  const { expiries } = market;
  const jumps = dividendJumps(market);
  const [scale, step] = [0.7 * atmDeviation(expiries[0]), hasFineStructure(market) ? 0.035 : 0.08];
  const next = cache.bootstrap('localVol');
  const slices: Slice[] = [];
  const warnings: Warning[] = [];
  let previous: { slice: Slice; state: Float64Array } | undefined;
  for (const [n, expiry] of expiries.slice(0, count).entries()) {
    const used = withStrangleLegs(expiry, informativePoints(expiry));
    const quotes = used.map(({ logStrike, vol }) => ({ x: logStrike, s: vol * Math.sqrt(expiry.time) }));
    const problem = {
      quotes,
      from: expiries[n - 1]?.clock ?? 0,
      to: expiry.clock,
      jumps: jumps.filter(({ time }) => time <= expiry.clock + 1e-6),
      deviation: atmDeviation(expiry),
      previousDeviation: n ? atmDeviation(expiries[n - 1]) : 0,
    };
    // Each expiry widens the grid as it needs, so no slice depends on a later quote.
    const { slice, fit } = yield* next([problem, scale, step], () =>
      instant(() => {
        const widest = largest(quotes.map(({ s }) => s));
        const margin = 9 * widest + widest ** 2 / 2;
        const old = previous?.slice.x ?? [0];
        const low = Math.min(Math.min(0, quotes[0].x) - margin, old[0] * (1 - 1e-9));
        const high = Math.max(Math.max(0, last(quotes).x) + margin, last(old) * (1 - 1e-9));
        const solver = new DupireSolver(sinhNodes(scale, step, low, high));
        const fitted = fitSlice({
          ...problem,
          solver,
          state: previous ? solver.adopt(previous.slice.x, previous.state) : solver.start(),
        });
        return { slice: makeSlice(expiry.clock, solver.nodes, fitted.vols), fit: fitted };
      }),
    );
    previous = { slice, state: fit.state };
    slices.push(slice);
    warnings.push(...fitWarnings(expiry, used, fit));
    yield {
      stage: 'localVol',
      fraction: (n + 1) / count,
      frame: { label: expiry.label, time: expiry.clock, curve: frameCurve(slice, problem.deviation) },
    };
  }
  return { value: slices, warnings };
}

/** Up to the first expiry at or past `horizon`. */
export function calibrateLocalVol(context: Context, horizon: number): Task<Stage<Slice[]>> {
  const { expiries } = context.market;
  const count = expiries.findIndex(({ clock }) => clock >= horizon) + 1 || expiries.length;
  return context.cache.stage('localVol', [context.marketKey, count], () => bootstrap(context, count));
}
