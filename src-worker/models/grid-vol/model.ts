// `lv-grid`: Wu's surface, fitted to relative price errors by Levenberg-Marquardt (Wu, Zhang and Lin, 2023, §6).
import { localVolDynamics, type Slice } from '../../engines/dynamics.ts';
import { latticeTimes } from '../../engines/lattice/krasker.ts';
import type { Warning } from '../../format/errors.ts';
import { atmVariance, type Expiry, indexAtOrPast, type Market } from '../../market/market.ts';
import { INSTANT, largest, last, range, rootMeanSquare, smallest, sum, tabulate, thin } from '../../numerics/arrays.ts';
import { outOfMoneyPrice } from '../../numerics/black.ts';
import { linear } from '../../numerics/interpolation.ts';
import { type LeastSquares, levenbergMarquardt } from '../../numerics/least-squares.ts';
import { type Frame, FRAME_DEVIATIONS, type Task } from '../../numerics/task.ts';
import type { ModelSettings } from '../../workspace/model-schema.ts';
import { cashDividends } from '../local-vol/dividends.ts';
import type { Model } from '../model.ts';
import { type GridPricer, type GridProblem, latticePricer, pathPricer } from './pricers.ts';
import { GridSurface } from './surface.ts';

type GridSettings = Required<NonNullable<ModelSettings['lv-grid']>>;

/** The price of roughness falls in stages: the first finds a smooth surface, and the last lets it meet the quotes. */
const SMOOTHING = [1e-2, 1e-3, 7e-5];
const MOST_EXPIRIES = 30;
const MOST_STRIKES = 11;
const FURTHEST = 3;

type PricedQuote = GridProblem['quotes'][number] & { price: number };

/** A weighted sum of the ln σ at some nodes. */
type Difference = { node: number; weight: number }[];

/** Second differences across states and first differences in time. */
function roughness({ times, states }: GridSurface): Difference[] {
  const differences: Difference[] = [];
  for (const node of range(times.length * states)) {
    if (node % states < states - 2) differences.push([2, -4, 2].map((weight, k) => ({ node: node + k, weight })));
    if (node >= states) differences.push([1, -1].map((weight, k) => ({ node: node - k * states, weight })));
  }
  return differences;
}

/** The quotes that are fitted, each at its step of `times`. */
function fittedQuotes(expiries: Expiry[], times: number[]): PricedQuote[] {
  return expiries.flatMap(({ points, time, clock }) => {
    const near = points.filter(
      ({ logStrike, vol }) => Math.abs(logStrike) < FURTHEST * vol * Math.sqrt(time) + (vol * vol * time) / 2,
    );
    const step = times.findIndex((reached) => reached > clock - INSTANT);
    return thin(near.length ? near : points, MOST_STRIKES).map(({ logStrike, vol }) => ({
      step,
      sign: logStrike < 0 ? -1 : 1,
      strike: Math.exp(logStrike),
      price: outOfMoneyPrice(logStrike, vol * Math.sqrt(time)),
    }));
  });
}

/** The lattice's width follows the market, not the surface, so that prices are smooth in the parameters. */
function latticeWidths(expiries: Expiry[], times: number[]): number[] {
  const clocks = [0, ...expiries.map(({ clock }) => clock)];
  const widest = [0];
  for (const { points, time } of expiries)
    widest.push(largest([last(widest), ...points.map(({ vol }) => vol * vol * time)]));
  return times.map((time) => linear(clocks, widest, time)).map((variance) => 6 * Math.sqrt(variance) + variance / 2);
}

/** Relative price errors, and then the roughness at the price `smoothing`, as functions of ln σ. */
function leastSquaresOf(
  { surface, quotes }: { surface: GridSurface; quotes: PricedQuote[] },
  pricer: GridPricer,
  smoothing: number,
): Pick<LeastSquares, 'residuals' | 'jacobian'> {
  const differences = roughness(surface);
  const size = surface.times.length * surface.states;
  return {
    residuals(logVols) {
      const errors = pricer.prices(logVols.map(Math.exp)).map((price, q) => price / quotes[q].price - 1);
      const rough = differences.map((terms) => sum(terms.map(({ node, weight }) => weight * logVols[node])));
      return Float64Array.from([...errors, ...rough.map((difference) => smoothing * difference)]);
    },
    jacobian(logVols) {
      const vols = logVols.map(Math.exp);
      const jacobian = new Float64Array((quotes.length + differences.length) * size);
      jacobian.set(
        pricer.jacobian(vols).map((slope, at) => (slope * vols[at % size]) / quotes[Math.floor(at / size)].price),
      );
      for (const [r, terms] of differences.entries())
        for (const { node, weight } of terms) jacobian[(quotes.length + r) * size + node] = smoothing * weight;
      return jacobian;
    },
  };
}

function pictureOf(market: Market, surface: GridSurface, vols: Float64Array): Frame['surface'] {
  const times = [surface.times[1] / 2, ...surface.times.slice(1)];
  const curves = times.map((time) =>
    FRAME_DEVIATIONS.map((z) => surface.volAt(vols, surface.at(time), z * Math.sqrt(atmVariance(market, time)))),
  );
  return { times, curves };
}

function* fitGrid(
  market: Market,
  { timeNodes, stateNodes, fitOn }: GridSettings,
  seed: number,
): Task<{ value: { slices: Slice[]; priceError: number }; warnings: Warning[] }> {
  const expiries = thin(market.expiries, MOST_EXPIRIES);
  const clocks = expiries.map(({ clock }) => clock);
  const surface = new GridSurface(market, timeNodes, stateNodes);
  const dividends = cashDividends(market);
  const onPaths = fitOn === 'mc';
  const stepDays = onPaths ? Math.max(10, 5 * last(clocks)) : Math.max(4, 1.5 * last(clocks));
  const knots = [...clocks, ...surface.times, ...dividends.map(({ time }) => time)];
  const times = latticeTimes(
    last(clocks),
    knots,
    stepDays,
    onPaths ? 16 : 64,
    (end) => clocks[indexAtOrPast(expiries, end)],
  );
  const quotes = fittedQuotes(expiries, times);
  const problem = { surface, times, quotes, dividends };
  const pricer = onPaths ? pathPricer(problem, seed) : latticePricer(problem, latticeWidths(expiries, times));

  const atmVols = expiries.map(({ atmVol }) => atmVol);
  let logVols = tabulate(surface.times.length * stateNodes, (node) => {
    const time = Math.max(surface.times[Math.floor(node / stateNodes)], clocks[0]);
    return Math.log(atmVariance(market, time) / time) / 2;
  });
  let priceError = 0;
  let frames = 0;
  for (const [stage, smoothing] of SMOOTHING.entries()) {
    const fit = levenbergMarquardt({
      ...leastSquaresOf(problem, pricer, smoothing),
      start: logVols,
      lower: logVols.map(() => Math.log(0.03 * smallest(atmVols))),
      upper: logVols.map(() => Math.log(10 * largest(atmVols))),
      damping: 1e-2 * 1e-3 ** stage,
      maxStep: 0.7,
      stall: 0.03,
      maxIterations: onPaths ? 6 : 10,
    });
    for (const { x, residuals, damping, iteration } of fit) {
      logVols = x;
      priceError = rootMeanSquare(residuals.subarray(0, quotes.length));
      if (stage > 0 && iteration === 0) continue;
      const frame = {
        label: `iteration ${frames}`,
        error: priceError,
        damping,
        surface: pictureOf(market, surface, x.map(Math.exp)),
      };
      frames++;
      yield { stage: 'localVol', fraction: (stage + 1 - 0.6 ** iteration) / SMOOTHING.length, frame };
    }
  }
  const left = sum(market.expiries.map(({ points }) => points.length)) - quotes.length;
  const message = `Grid LV is fitted to ${quotes.length} quotes; ${left} more, from a dense market or over ${FURTHEST} deviations out, are checked but not fitted.`;
  return {
    value: { slices: surface.slices(logVols.map(Math.exp), times), priceError },
    warnings: left ? [{ code: 'quotes-sampled', message }] : [],
  };
}

export const gridVol: Model = {
  name: 'Grid LV',
  about: 'Wu’s grid of local vols, fitted all at once by Levenberg-Marquardt.',
  colours: ['#4b4fc4', '#9a9dff'],
  step: 'Grid LV',
  slow: true,
  settings: ['lv-grid'],
  local: 'vol',
  fitsAllAtOnce: true,
  // Its lattice is of first order, its fit stops at a tolerance, and its surface is free between and beyond the quotes.
  tolerances: { repricing: 6, limit: 100, greeks: 10 },
  *calibrate({ workspace, market, marketKey, settings, cache }) {
    const timeNodes = Math.min(40, Math.max(18, market.expiries.length + 4));
    const grid: GridSettings = { timeNodes, stateNodes: 11, fitOn: 'lattice', ...workspace.models?.['lv-grid'] };
    const seed = grid.fitOn === 'mc' ? settings.mc.seed : 0;
    const stage = yield* cache.stage('localVol', ['grid', marketKey, grid, seed], () => fitGrid(market, grid, seed));
    return {
      dynamics: localVolDynamics(stage.value.slices, cashDividends(market)),
      parameters: { 'lv-grid': grid },
      stages: [stage],
      ownPriceError: stage.value.priceError,
    };
  },
};
