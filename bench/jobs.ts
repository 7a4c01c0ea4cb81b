// The benchmark's jobs. Each gives a function to time, and the error of its result by an independent measure.
import { knotsOf } from '../src-worker/engines/dynamics.ts';
import { pathTimes } from '../src-worker/engines/monte-carlo/steps/path-times.ts';
import { laneGrid } from '../src-worker/engines/pde/lane-grid.ts';
import { readHistory } from '../src-worker/import/history/read.ts';
import {
  calibrate,
  importQuotes,
  type ModelId,
  pillars,
  price,
  type Trade,
  type Workspace,
} from '../src-worker/index.ts';
import { AdiStepper } from '../src-worker/kernels/adi.ts';
import { Arena } from '../src-worker/kernels/arena.ts';
import { createContext } from '../src-worker/models/open.ts';
import { StageCache } from '../src-worker/models/stages.ts';
import { linspace, tabulate } from '../src-worker/numerics/arrays.ts';
import { blackPrice } from '../src-worker/numerics/black.ts';
import { finish } from '../src-worker/numerics/task.ts';
import { calibrateWhole } from '../src-worker/pricing/calibration.ts';
import { preparePricing, valueContract } from '../src-worker/pricing/engine-choice.ts';
import { measureFit } from '../src-worker/reports/fit.ts';
import { quoteBuckets } from '../src-worker/risk/buckets/buckets.ts';
import { EURUSD_2012 } from '../src/state/presets/eurusd-2012.ts';
import { LONG_DATED } from '../src/state/presets/long-dated.ts';
import { THREE_PAIRS } from '../src/state/presets/triangle.ts';
import { USDCNY_2022 } from '../src/state/presets/usdcny-2022.ts';
import { historyText } from './history.ts';

export interface Job {
  run(): unknown;
  error?(): string;
  /** The time is divided by this. */
  per?: number;
}

const RANGE: Trade = { id: 'range', type: 'touch', kind: 'no-touch', expiry: '1Y', lower: 1.15, upper: 1.4 };
const CALL: Trade = { id: 'call', type: 'vanilla', option: 'call', expiry: '2Y', strike: 'ATM' };

/** A context in which the stages that `models` need are done, and nothing else is remembered. */
function prepared(workspace: Workspace, models: ModelId[]): () => ReturnType<typeof createContext> {
  const cache = new StageCache();
  const known = [] as Parameters<StageCache['adopt']>[];
  cache.onComputed = (...entry) => known.push(entry);
  for (const model of models) finish(calibrateWhole(createContext(workspace, cache), model));
  return () => {
    const fresh = new StageCache();
    for (const entry of known) fresh.adopt(...entry);
    return createContext(workspace, fresh);
  };
}

function calibration(workspace: Workspace, model: ModelId, given: ModelId[] = []): Job {
  const open = prepared(workspace, given);
  const error = (): string => {
    const context = open();
    const { rmsBp, maxBp, averagePriceError } = finish(
      measureFit(context, model, finish(calibrateWhole(context, model))),
    ).fit;
    return `${rmsBp.toFixed(3)} bp rms, ${maxBp.toFixed(2)} at worst${model === 'lv-grid' ? `, price error ${averagePriceError.toExponential(1)}` : ''}`;
  };
  return { run: () => finish(calibrateWhole(open(), model)), error };
}

function pricer(workspace: Workspace, model: ModelId, trade: Trade, engine: 'pde' | 'mc'): () => number {
  const pricing = finish(preparePricing(createContext(workspace), model, trade, engine));
  return () => finish(valueContract(pricing)).value;
}

function range(workspace: Workspace): Job {
  const run = pricer(workspace, 'slv', RANGE, 'pde');
  const limit = (): number =>
    pricer(
      { ...workspace, settings: { pde: { spotNodes: 480, factorNodes: 96, timeSteps: 256 } } },
      'slv',
      RANGE,
      'pde',
    )();
  return { run, error: () => `${(1e4 * Math.abs(run() - limit())).toFixed(2)} bp of payout` };
}

/** Calibration, price and uncertainty, with nothing remembered. */
function fromQuotes(trade: Trade): Job {
  const run = (settings?: Workspace['settings']) =>
    price({ ...EURUSD_2012, settings, trades: [trade] }, { models: ['slv'] }).results[0];
  const error = (): string => {
    const { pv = NaN, uncertainty = NaN } = run();
    const limit = run({ pde: { spotNodes: 400, factorNodes: 64, timeSteps: 192 } }).pv ?? NaN;
    return `${(1e4 * Math.abs(pv - limit)).toFixed(2)} bp of payout, within a bound of ${(1e4 * uncertainty).toFixed(2)}`;
  };
  return { run, error };
}

function paths(count: number): Job {
  const workspace = { ...EURUSD_2012, settings: { mc: { paths: count } } };
  const run = pricer(workspace, 'lv', CALL, 'mc');
  const steps =
    pathTimes(2, knotsOf(finish(calibrateWhole(createContext(workspace), 'lv')).dynamics), 30, 48).length - 1;
  const error = (): string =>
    `${((1e4 * Math.abs(run() - pricer(workspace, 'lv', CALL, 'pde')())) / 1.257).toFixed(2)} bp of notional`;
  return { run, error, per: count * steps };
}

function buckets(model: ModelId): Job {
  const open = prepared(EURUSD_2012, [model]);
  const run = () => finish(quoteBuckets(open(), { trades: [RANGE], model }));
  const error = (): string => {
    const {
      quotes,
      values: [row],
      parallel: [parallel],
    } = run();
    const atm = row.filter((_, q) => quotes[q].key === 'atm');
    return `sum within ${(100 * Math.abs(atm.reduce((total, value) => total + value, 0) / parallel - 1)).toFixed(3)}% of parallel`;
  };
  return { run, error };
}

const ROWS = 161;
const LANES = 32;
const REPEATS = 200;

function adiStep(): Job {
  const nodes = tabulate(ROWS, (i) => (i - 80) / 200);
  const { dynamics } = finish(calibrateWhole(createContext(EURUSD_2012), 'slv'));
  const division = { intervals: LANES - 1, subdivisions: 1 };
  const lanes = laneGrid(dynamics, 1, { factor: division, rates: division });
  const stepper = new AdiStepper(nodes, lanes.count, 'backward');
  const local = nodes.map(() => 0.1);
  const step = lanes.step(0.5, 0.51, 0.01);
  const run = (): void => {
    stepper.state.fill(1);
    for (let n = 0; n < REPEATS; n++) {
      stepper.setLanes(step, 0.01, 'standard');
      stepper.setLocal(local);
      stepper.stepBackward();
    }
  };
  return { run, per: ROWS * lanes.count * REPEATS };
}

function bareSweep(): Job {
  const arena = Arena.borrow(8 * ROWS * LANES);
  const lower = arena.doubles(2 * ROWS * LANES).fill(0.3).byteOffset;
  const [upper, source, out] = [-0.2, 1, 0].map((value) => arena.doubles(ROWS * LANES, LANES).fill(value).byteOffset);
  arena.kernels.setShape(ROWS, LANES, LANES);
  arena.kernels.setStorage(0, lower, upper, 0);
  const run = (): void => {
    for (let n = 0; n < REPEATS; n++) arena.kernels.solveSpot(source, out);
  };
  return { run, per: ROWS * LANES * REPEATS };
}

/** A made-up skew in the standard score z. */
const skewedVol = (z: number): number => 0.18 * (1 - 0.16 * z + 0.02 * z * z);

function byStrikes(count: number): Workspace {
  const quotes = pillars(EURUSD_2012).expiries.map(({ expiry, time, forward }) => {
    const scores = linspace(-2, 2, count);
    return {
      expiry,
      strikes: scores.map((z) => forward * Math.exp(0.18 * z * Math.sqrt(time))),
      vols: scores.map(skewedVol),
    };
  });
  return { format: 1, market: { ...EURUSD_2012.market, exotics: undefined, quotes } };
}

function chain(): string {
  const lines = linspace(10, 400, 40).flatMap((days) =>
    linspace(-2.5, 2.5, 250).map((z) => {
      const x = 0.18 * z * Math.sqrt(days / 365);
      const s = skewedVol(z) * Math.sqrt(days / 365);
      const sides = [1, -1].flatMap((sign) =>
        [0.99, 1.01].map((side) => (5000 * side * blackPrice(sign, x, s)).toFixed(3)),
      );
      return [days, (5000 * Math.exp(x)).toFixed(3), ...sides].join(',');
    }),
  );
  return ['Days,Strike,Call bid,Call ask,Put bid,Put ask', ...lines].join('\n');
}

const CHAIN_OPTIONS = { assetClass: 'equity', spot: 5000, domesticRate: 0 } as const;

/** From the quotes of three pairs, with its uncertainty. */
function dualDigital(model: 'lv' | 'lc'): Job {
  const trades = THREE_PAIRS.trades
    ?.filter(({ type }) => type === 'dual-digital')
    .map((trade) => ({ ...trade, notional: 1 }));
  const run = () => price({ ...THREE_PAIRS, trades }, { models: [model] }).results[0];
  return { run, error: () => `uncertain by ${(1e4 * (run().uncertainty ?? NaN)).toFixed(1)} bp of payout` };
}

export const JOBS: Record<string, () => Job | Promise<Job>> = {
  leverage: () => calibration(EURUSD_2012, 'slv', ['lv', 'heston']),
  localVol: () => calibration(EURUSD_2012, 'lv'),
  hestonByPeriod: () => calibration(EURUSD_2012, 'heston'),
  range: () => range(EURUSD_2012),
  wholeRange: () => fromQuotes(RANGE),
  dailyRange: () => fromQuotes({ ...RANGE, monitoring: { every: 'day' } }),
  pathStep: () => paths(32_768),
  whole: () => calibration(EURUSD_2012, 'slv'),
  dupire: () => calibration(EURUSD_2012, 'lv-dupire'),
  grid: () => calibration(USDCNY_2022, 'lv-grid'),
  ou: () => calibration(EURUSD_2012, 'slv-ou', ['lv']),
  chain: () => calibration(EURUSD_2012, 'slv-chain', ['lv']),
  mixed: () => calibration(EURUSD_2012, 'slv-mixed', ['lv']),
  mixing: () => calibration({ ...EURUSD_2012, models: { slv: { mixing: 'fit' } } }, 'slv', ['lv', 'heston']),
  rates: () => calibration(LONG_DATED, 'lv-hw'),
  hybrid: () => calibration(LONG_DATED, 'slv-hw'),
  bucketsLv: () => buckets('lv'),
  bucketsSlv: () => buckets('slv'),
  dualDigitalLc: () => dualDigital('lc'),
  dualDigitalLv: () => dualDigital('lv'),
  importChain: () => {
    const text = chain();
    return { run: () => importQuotes(text, CHAIN_OPTIONS) };
  },
  importHistory: () => {
    const text = historyText(10_000);
    return { run: () => readHistory(text) };
  },
  fitChain: async () => {
    const { workspace } = await importQuotes(chain(), CHAIN_OPTIONS);
    return {
      run: () => calibrate(workspace, { model: 'lv' }),
      error: () => `${calibrate(workspace, { model: 'lv' }).fit.rmsBp.toFixed(2)} bp rms`,
    };
  },
  adiStep,
  bareSweep,
  moreQuotes: () => calibration(byStrikes(50), 'lv'),
  moreNodes: () => calibration({ ...EURUSD_2012, settings: { pde: { spotNodes: 1600 } } }, 'slv', ['lv', 'heston']),
  morePaths: () => paths(327_680),
};

export const ONE_TRADE: Workspace = { ...EURUSD_2012, trades: [RANGE] };
