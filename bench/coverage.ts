// How often a price's `uncertainty` covers its error, measured against the PDE on a much finer grid.
import { pillars, price, type Trade, type Workspace } from '../src-worker/index.ts';
import { median } from '../src-worker/numerics/arrays.ts';
import { PRESETS } from '../src/state/presets/index.ts';
import { noisyIndex, peg, steepOvernight } from '../test/support/rough-markets.ts';

type Market = Workspace['market'];
type Model = keyof typeof REFERENCE_GRIDS;

/** Ten and three times the default. The scheme is of second order, so the reference has at most a ninth of the error. */
const REFERENCE_GRIDS = {
  lv: { spotNodes: 1600, timeSteps: 640 },
  slv: { spotNodes: 480, factorNodes: 96, timeSteps: 192 },
};
const METHODS: { name: string; engine: 'pde' | 'mc'; tolerance?: number }[] = [
  { name: 'PDE', engine: 'pde' },
  { name: 'Monte Carlo', engine: 'mc' },
  { name: 'Monte Carlo to 100 bp', engine: 'mc', tolerance: 0.01 },
];
/** In years. Each market's nearest quoted expiries are used. */
const HORIZONS = [1 / 12, 1];

const MARKETS: Market[] = [
  PRESETS['eurusd-2012'].market,
  PRESETS['usdcny-2022'].market,
  PRESETS['emerging-market'].market,
  PRESETS['equity-index'].market,
  PRESETS['listed-chain'].market,
  peg(0.005, 0.4, 0.25),
  steepOvernight(0.09, 1.5, -0.25),
  noisyIndex({ vol: 0.25, rho: -0.7, eta: 1, strikes: 15, noise: 0.002, seed: 2 }),
];

/** Five trades with levels one deviation out. Each pays 1, or has a notional worth 1 at spot. */
function tradesNear(horizon: number, market: Market): Trade[] {
  const { expiries } = pillars({ format: 1, market });
  const [nearest] = [...expiries].sort((a, b) => Math.abs(a.time - horizon) - Math.abs(b.time - horizon));
  const { expiry, time, forward, pillars: quoted } = nearest;
  const move = Math.exp(quoted[quoted.length >> 1].vol * Math.sqrt(time));
  const lower = Math.min(market.spot, forward) / move;
  const upper = Math.max(market.spot, forward) * move;
  const notional = 1 / market.spot;
  const named = (name: string) => ({ id: `${name} ${horizon}`, expiry });
  return [
    { ...named('call'), type: 'vanilla', option: 'call', strike: upper, notional },
    { ...named('digital'), type: 'digital', option: 'put', strike: forward },
    { ...named('touch'), type: 'touch', kind: 'one-touch', upper },
    { ...named('range'), type: 'touch', kind: 'no-touch', lower, upper },
    { ...named('knock-out'), type: 'barrier', knock: 'out', option: 'put', strike: forward, lower, notional },
  ];
}

function pricesOf(
  workspace: Workspace,
  model: Model,
  engine: 'pde' | 'mc',
  tolerance?: number,
): { pv: number; uncertainty: number }[] {
  return price(workspace, { models: [model], engine, tolerance }).results.map(({ pv, uncertainty, error }) => {
    if (pv === undefined || uncertainty === undefined) throw new Error(`${workspace.market.underlying}: ${error}`);
    return { pv, uncertainty };
  });
}

function rowsOf(model: Model): string[][] {
  // Prices on one seed share their draws, and would be covered or missed together.
  const books = MARKETS.flatMap((market) =>
    HORIZONS.map((horizon) => ({ market, trades: tradesNear(horizon, market) })),
  ).map((book, seed): Workspace => ({ format: 1, ...book, settings: { mc: { seed } } }));
  const settings = { pde: REFERENCE_GRIDS[model] };
  const references = books.flatMap((book) => pricesOf({ ...book, settings }, model, 'pde'));
  return METHODS.map(({ name, engine, tolerance }) => {
    const prices = books.flatMap((book) => pricesOf(book, model, engine, tolerance));
    const covered = prices.filter(({ pv, uncertainty }, n) => Math.abs(pv - references[n].pv) <= uncertainty);
    const boundBp = 1e4 * median(prices.map(({ uncertainty }) => uncertainty));
    return [`${model}, ${name}`, `${covered.length} of ${prices.length}`, `${boundBp.toPrecision(2)} bp`];
  });
}

/** Prints the table, by the benchmark's own two printers. */
export function printCoverage(heading: (...titles: string[]) => void, row: (...cells: string[]) => void): void {
  heading('Model and engine', 'Errors covered', 'Median bound');
  for (const model of ['lv', 'slv'] as const) {
    for (const cells of rowsOf(model)) row(...cells);
  }
}
