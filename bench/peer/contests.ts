// The jobs that both sides do, the settings that each is swept over, and the one measure of error for each job.
import { buildContract } from '../../src-worker/contracts/build.ts';
import { type Dynamics, localVolDynamics } from '../../src-worker/engines/dynamics.ts';
import { priceAllByPaths } from '../../src-worker/engines/monte-carlo/simulate.ts';
import { priceByPde } from '../../src-worker/engines/pde/price.ts';
import type { ModelId, Workspace } from '../../src-worker/index.ts';
import type { Context } from '../../src-worker/models/context.ts';
import { hestonDynamics } from '../../src-worker/models/heston/model.ts';
import { createContext } from '../../src-worker/models/open.ts';
import { StageCache } from '../../src-worker/models/stages.ts';
import { rootMeanSquare } from '../../src-worker/numerics/arrays.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { calibrateWhole } from '../../src-worker/pricing/calibration.ts';
import { measureFit, volOf } from '../../src-worker/reports/fit.ts';
import { resolveSettings, scaledGrid } from '../../src-worker/workspace/settings.ts';
import { fromLeverageTable, fromLocalVolTable, RANGES, SHARED } from './market.ts';

export { peerInput } from './market.ts';

/** Runs QuantLib untimed, for what a contest starts from. */
type AskPeer = (job: string, setting: number[]) => number[];

interface Contest<Start, Found> {
  title: string;
  unit: string;
  /** The names of the numbers in a setting, and the settings. */
  ours: { names: string[]; settings: number[][] };
  theirs: { names: string[]; settings: number[][] };
  /** What our side starts from. It is made in another process, so that a cold run is cold. */
  prepare(setting: number[], askPeer: AskPeer): Start;
  run(setting: number[], start: Start): Found;
  /** The leverage that QuantLib is given, if any. */
  peerTable?(askPeer: AskPeer): number[];
  readPeer(numbers: number[]): Found;
  /** Gives the function that measures either side's error. */
  judge(askPeer: AskPeer): (found: Found) => number;
}

const contest = <Start, Found>(given: Contest<Start, Found>): Contest<Start, Found> => given;
const each = (values: number[]): number[][] => values.map((value) => [value]);
const gridOf = (scale: number): ReturnType<typeof scaledGrid> => scaledGrid(resolveSettings().pde, scale);
const onGrid = (scale: number): Workspace => ({ ...SHARED, settings: { pde: gridOf(scale) } });
const dynamicsOf = (context: Context, model: ModelId): Dynamics => finish(calibrateWhole(context, model)).dynamics;
const distance = (a: number[], b: number[]): number => rootMeanSquare(a.map((value, k) => value - b[k]));

/** Each quote's miss in bp of vol, by one fine forward solve, or by Heston's formula. */
function missesOf(dynamics: Dynamics): number[] {
  const { fit } = finish(measureFit(createContext(SHARED), 'slv', { dynamics, parameters: {}, stages: [] }));
  return fit.quotes.map(({ errorBp }) => errorBp);
}

const repricing = (dynamics: Dynamics): number => rootMeanSquare(missesOf(dynamics));
const withLeverage = (table: number[]): Dynamics =>
  fromLeverageTable(table, dynamicsOf(createContext(SHARED), 'lv').marginal);

const localVol = contest({
  title: 'Local vol through 50 quotes',
  unit: 'bp of vol',
  ours: { names: ['grid'], settings: each([0.2, 0.5, 1, 2]) },
  theirs: {
    names: ['nodes', 'cubic'],
    settings: [100, 200, 300, 500, 1000, 2000].flatMap((nodes) => [0, 1].map((cubic) => [nodes, cubic])),
  },
  prepare: ([scale]) => onGrid(scale),
  run: (_, workspace) => dynamicsOf(createContext(workspace), 'lv'),
  readPeer: fromLocalVolTable,
  judge: () => repricing,
});

const readHeston = ([v0, kappa, theta, xi, rho]: number[]): Dynamics =>
  hestonDynamics({ v0, periods: [{ until: Infinity, kappa, theta, xi, rho }] });

const heston = contest({
  title: 'Heston fit, one period',
  unit: 'bp of vol',
  ours: { names: [], settings: [[]] },
  theirs: {
    names: ['order', 'tolerance'],
    settings: [24, 32, 48, 64, 128].flatMap((order) => [1e-1, 1e-2, 1e-4].map((tolerance) => [order, tolerance])),
  },
  prepare: (): Workspace => ({ ...SHARED, models: { heston: { termStructure: false } } }),
  run: (_, workspace) => dynamicsOf(createContext(workspace), 'heston'),
  readPeer: readHeston,
  // Heston cannot meet the quotes, so the error is the distance from the best fit.
  judge(askPeer) {
    const best = missesOf(readHeston(askPeer('heston', [192, 1e-12])));
    return (dynamics) => distance(missesOf(dynamics), best);
  },
});

const leverage = contest({
  title: 'SLV leverage to five years',
  unit: 'bp of vol',
  ours: { names: ['grid'], settings: each([0.15, 0.2, 0.3, 0.5, 1, 2]) },
  theirs: {
    names: ['spot', 'variance', 'most steps', 'fewest steps'],
    settings: [
      [31, 101, 100, 12],
      [31, 201, 200, 25],
      [31, 301, 400, 25],
      [41, 201, 200, 25],
      [41, 301, 400, 25],
      [51, 101, 200, 25],
      [51, 201, 400, 25],
      [51, 301, 400, 25],
      [51, 501, 400, 50],
      [51, 501, 800, 50],
      [71, 501, 800, 50],
      [101, 301, 400, 25],
    ],
  },
  prepare([scale]) {
    const stages: Parameters<StageCache['adopt']>[] = [];
    const cache = new StageCache();
    cache.onComputed = (...entry) => stages.push(entry);
    dynamicsOf(createContext(onGrid(scale), cache), 'slv');
    return stages.filter(([, { name }]) => name !== 'leverage');
  },
  run([scale], stages) {
    const cache = new StageCache();
    for (const entry of stages) cache.adopt(...entry);
    return dynamicsOf(createContext(onGrid(scale), cache), 'slv');
  },
  readPeer: withLeverage,
  judge: () => repricing,
});

function rangePrices(dynamics: Dynamics, scale: number): number[] {
  const { market } = createContext(SHARED);
  return RANGES.map((trade) => finish(priceByPde(dynamics, buildContract(trade, market, []), gridOf(scale))).value);
}

/** Both sides price on QuantLib's own leverage, so that there is one right answer. */
const sharedLeverage = (askPeer: AskPeer): number[] => askPeer('leverage', [101, 201, 400, 25]);

const range = contest({
  title: 'Three one-year SLV double no-touches',
  unit: 'bp of payout',
  ours: { names: ['grid'], settings: each([0.15, 0.25, 0.35, 0.5, 1, 2]) },
  theirs: {
    names: ['steps', 'spot', 'variance', 'damping steps'],
    settings: [
      [50, 50, 20, 0],
      [50, 50, 20, 2],
      [100, 50, 20, 0],
      [100, 100, 20, 0],
      [100, 100, 20, 2],
      [200, 50, 20, 0],
      [200, 50, 40, 0],
      [200, 100, 30, 0],
      [200, 400, 40, 2],
      [400, 50, 30, 2],
      [400, 100, 30, 0],
      [400, 100, 40, 2],
      [800, 50, 40, 0],
      [800, 100, 40, 0],
      [1600, 100, 60, 2],
      [3200, 100, 80, 0],
    ],
  },
  prepare: (_, askPeer) => withLeverage(sharedLeverage(askPeer)),
  run: ([scale], dynamics) => rangePrices(dynamics, scale),
  peerTable: sharedLeverage,
  readPeer: (prices) => prices,
  judge(askPeer) {
    const limit = rangePrices(withLeverage(sharedLeverage(askPeer)), 6);
    return (prices) => 1e4 * distance(prices, limit);
  },
});

const yearOf = ({ market }: Context): Context['market']['expiries'][number] =>
  market.expiries.filter(({ time }) => time === 1)[0];

const paths = contest({
  title: 'Five one-year vanillas by Monte Carlo',
  unit: 'bp of vol',
  ours: { names: ['paths'], settings: each([512, 1024, 2048, 8192, 32_768, 131_072]) },
  theirs: {
    names: ['steps', 'paths'],
    settings: [
      [12, 1023],
      [12, 4095],
      [24, 4095],
      [48, 4095],
      [24, 16_383],
      [48, 16_383],
      [96, 16_383],
      [192, 16_383],
    ],
  },
  prepare: () => dynamicsOf(createContext(SHARED), 'lv'),
  run([count], fitted) {
    // A copy, so that no run finds the tables of the last one.
    const dynamics = localVolDynamics(fitted.local.map((slice) => ({ ...slice })));
    const context = createContext(SHARED);
    const settings = { ...context.settings.mc, paths: count };
    const simulations = yearOf(context).points.map(({ strike, logStrike }) => {
      const option = logStrike < 0 ? 'put' : 'call';
      const contract = buildContract({ id: '', type: 'vanilla', option, strike, expiry: 1 }, context.market, []);
      return { dynamics, contract, settings };
    });
    return finish(priceAllByPaths(simulations)).map(({ value }) => value);
  },
  readPeer: (prices) => prices,
  judge() {
    const { points, forward, discount } = yearOf(createContext(SHARED));
    const quoted = points.map(({ vol }) => vol);
    const implied = (price: number, k: number): number =>
      volOf(points[k].logStrike, price / (forward * discount), 1) ?? 0;
    return (prices) => 1e4 * distance(prices.map(implied), quoted);
  },
});

export const CONTESTS = { localVol, heston, leverage, range, paths };
