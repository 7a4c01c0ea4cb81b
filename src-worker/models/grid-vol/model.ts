// `lv-grid`: Wu's surface, fitted to relative price errors by Levenberg-Marquardt (Wu, Zhang and Lin, 2023, §6).
import { localVolDynamics, type Slice } from '../../engines/dynamics.ts';
import { latticeTimes } from '../../engines/lattice/krasker.ts';
import type { Warning } from '../../format/errors.ts';
import { atmVariance, type Market } from '../../market/market.ts';
import { largest, last, range, rootMeanSquare, smallest, tabulate, thin } from '../../numerics/arrays.ts';
import { outOfMoneyPrice } from '../../numerics/black.ts';
import { linear } from '../../numerics/interpolation.ts';
import { levenbergMarquardt } from '../../numerics/least-squares.ts';
import { type Frame, FRAME_DEVIATIONS, type Task } from '../../numerics/task.ts';
import type { ModelSettings } from '../../workspace/model-schema.ts';
import { dividendJumps } from '../local-vol/jumps.ts';
import type { Model } from '../model.ts';
import { latticePricer, pathPricer } from './pricers.ts';
import { GridSurface } from './surface.ts';

type GridSettings = Required<NonNullable<ModelSettings['lv-grid']>>;

/** The price of roughness falls in stages: the first finds a smooth surface, and the last lets it meet the quotes. */
const SMOOTHING = [1e-2, 1e-3, 7e-5];
const MOST_EXPIRIES = 30;
const MOST_STRIKES = 11;
const FURTHEST = 3;

/** Second differences across states and first differences in time, of ln σ: each a list of [parameter, weight]. */
function roughness({ times, states }: GridSurface): [number, number][][] {
  return range(times.length * states).flatMap((at): [number, number][][] => [
    ...(at % states < states - 2
      ? [
          [
            [at, 2],
            [at + 1, -4],
            [at + 2, 2],
          ] as [number, number][],
        ]
      : []),
    ...(at >= states
      ? [
          [
            [at, 1],
            [at - states, -1],
          ] as [number, number][],
        ]
      : []),
  ]);
}

function* fitGrid(
  market: Market,
  { timeNodes, stateNodes, fitOn }: GridSettings,
  seed: number,
): Task<{ value: { slices: Slice[]; priceError: number }; warnings: Warning[] }> {
  const expiries = thin(market.expiries, MOST_EXPIRIES);
  const clocks = expiries.map(({ clock }) => clock);
  const surface = new GridSurface(market, timeNodes, stateNodes);
  const jumps = dividendJumps(market);
  const [stepDays, density] =
    fitOn === 'mc' ? [Math.max(10, 5 * last(clocks)), 16] : [Math.max(4, 1.5 * last(clocks)), 64];
  const times = latticeTimes(
    last(clocks),
    [...clocks, ...surface.times, ...jumps.map(({ time }) => time)],
    stepDays,
    density,
    (end) => clocks.find((clock) => clock >= end) ?? end,
  );
  const quotes = expiries.flatMap(({ points, time, clock }) => {
    const near = points.filter(
      ({ logStrike, vol }) => Math.abs(logStrike) < FURTHEST * vol * Math.sqrt(time) + (vol * vol * time) / 2,
    );
    const step = times.findIndex((own) => own > clock - 1e-9);
    return thin(near.length ? near : points, MOST_STRIKES).map(({ logStrike, vol }) => ({
      step,
      sign: logStrike < 0 ? -1 : 1,
      strike: Math.exp(logStrike),
      price: outOfMoneyPrice(logStrike, vol * Math.sqrt(time)),
    }));
  });
  // The lattice's width follows the market, not the surface, so that prices are smooth in the parameters.
  let reach = 0;
  const widest = [
    0,
    ...expiries.map(
      ({ points, time }) => (reach = Math.max(reach, largest(points.map(({ vol }) => vol * vol * time)))),
    ),
  ];
  const widths = times
    .map((time) => linear([0, ...clocks], widest, time))
    .map((variance) => 6 * Math.sqrt(variance) + variance / 2);
  const problem = { surface, times, quotes, jumps };
  const pricer = fitOn === 'mc' ? pathPricer(problem, seed) : latticePricer(problem, widths);

  const rough = roughness(surface);
  const size = surface.times.length * stateNodes;
  const atmVols = expiries.map(({ atmVol }) => atmVol);
  const pictureTimes = [surface.times[1] / 2, ...surface.times.slice(1)];
  const picture = (vols: Float64Array): Frame['surface'] => ({
    times: pictureTimes,
    curves: pictureTimes.map((time) =>
      FRAME_DEVIATIONS.map((z) => surface.volAt(vols, surface.at(time), z * Math.sqrt(atmVariance(market, time)))),
    ),
  });
  let x = tabulate(size, (at) => Math.max(surface.times[Math.floor(at / stateNodes)], clocks[0])).map(
    (time) => Math.log(atmVariance(market, time) / time) / 2,
  ) as Float64Array;
  let priceError = 0;
  let iterations = 0;
  for (const [stage, weight] of SMOOTHING.entries()) {
    const fit = levenbergMarquardt({
      start: x,
      lower: x.map(() => Math.log(0.03 * smallest(atmVols))),
      upper: x.map(() => Math.log(10 * largest(atmVols))),
      residuals: (logVols) =>
        Float64Array.from([
          ...pricer.prices(logVols.map(Math.exp)).map((price, q) => price / quotes[q].price - 1),
          ...rough.map((terms) => weight * terms.reduce((total, [at, share]) => total + share * logVols[at], 0)),
        ]),
      jacobian(logVols) {
        const vols = logVols.map(Math.exp);
        const jacobian = new Float64Array((quotes.length + rough.length) * size);
        jacobian.set(
          pricer.jacobian(vols).map((slope, at) => (slope * vols[at % size]) / quotes[Math.floor(at / size)].price),
        );
        rough.forEach((terms, r) =>
          terms.forEach(([at, share]) => (jacobian[(quotes.length + r) * size + at] = weight * share)),
        );
        return jacobian;
      },
      damping: 1e-2 * 1e-3 ** stage,
      maxStep: 0.7,
      stall: 0.03,
      maxIterations: fitOn === 'mc' ? 6 : 10,
    });
    for (const { x: reached, residuals, damping, iteration } of fit) {
      x = reached;
      priceError = rootMeanSquare(residuals.subarray(0, quotes.length));
      if (stage > 0 && iteration === 0) continue;
      const frame = {
        label: `iteration ${iterations++}`,
        error: priceError,
        damping,
        surface: picture(x.map(Math.exp)),
      };
      yield { stage: 'localVol', fraction: (stage + 1 - 0.6 ** iteration) / SMOOTHING.length, frame };
    }
  }
  const left = market.expiries.reduce((total, { points }) => total + points.length, 0) - quotes.length;
  const message = `lv-grid is fitted to ${quotes.length} quotes; ${left} more, from a dense market or over ${FURTHEST} deviations out, are checked but not fitted.`;
  return {
    value: { slices: surface.slices(x.map(Math.exp), times), priceError },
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
    const own: GridSettings = { timeNodes, stateNodes: 11, fitOn: 'lattice', ...workspace.models?.['lv-grid'] };
    const seed = own.fitOn === 'mc' ? settings.mc.seed : 0;
    const stage = yield* cache.stage('localVol', ['grid', marketKey, own, seed], () => fitGrid(market, own, seed));
    return {
      dynamics: localVolDynamics(stage.value.slices, dividendJumps(market)),
      parameters: { 'lv-grid': own },
      stages: [stage],
      ownPriceError: stage.value.priceError,
    };
  },
};
