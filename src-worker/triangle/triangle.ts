// Three calibrated markets as one. Two of them, the direct pairs, give a currency each in terms of the pivot; the third
// is their cross. Those two currencies are the assets that the paths move.
import { figure, InputError, percent, type Warning } from '../format/errors.ts';
import { spelledOut } from '../format/time-of-day.ts';
import type { Moment } from '../format/moment.ts';
import type { Context } from '../models/context.ts';
import { openContext } from '../models/open.ts';
import { last, minimumBy } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import { currenciesOf } from '../workspace/conventions.ts';
import { currenciesIn, pairPath, pairsOf } from '../workspace/triangle.ts';

export interface Pair {
  name: string;
  foreign: string;
  domestic: string;
  context: Context;
  /** ln of its spot is this times the logs of the direct pairs' currencies in the pivot: each is 1, −1 or 0. */
  loadings: [number, number];
}

export interface Triangle {
  /** In the workspace's order. */
  pairs: Pair[];
  /** Places in `pairs`: the two direct pairs, and then the cross. */
  roles: [number, number, number];
  /** The direct pairs' currencies. */
  currencies: [string, string];
}

/** The most traded of the three is the pivot, so that the order of the pairs changes nothing. */
const PIVOTS = ['USD', 'EUR', 'JPY', 'GBP', 'CHF', 'AUD', 'CAD'];
/** Spots and forwards that are nearer than this, in basis points, differ by rounding. */
const AGREED_BP = 0.5;
const AGREED_RATE_BP = 5;

export const crossOf = ({ pairs, roles }: Triangle): Pair => pairs[roles[2]];

export const loadingsOf = (currencies: string[], currency: string): [number, number] => [
  Number(currency === currencies[0]),
  Number(currency === currencies[1]),
];

/** Runs a task on one pair, and says which in any error. */
export function* onPair<Result>(name: string, index: number, task: Task<Result>): Task<Result> {
  try {
    return yield* task;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${name}: ${error.message}`, [...pairPath(index), ...error.path.slice(1)]);
  }
}

function checkSameDay([first, ...others]: Pair[]): void {
  const dayOf = ({ context: { market } }: Pair): string => {
    const { valuationDate = 'no valuation date', valuationTime } = market.spec;
    const { cut } = market.conventions;
    const at = valuationTime ? ` at ${valuationTime}` : '';
    return `${valuationDate}${at}, a cut of ${spelledOut(cut)} and ${market.timeline.daysPerYear} days a year`;
  };
  const other = others.find((pair) => dayOf(pair) !== dayOf(first));
  if (other)
    throw new InputError(
      `${first.name} has ${dayOf(first)}, but ${other.name} has ${dayOf(other)}. The three pairs must agree.`,
      ['triangle'],
    );
}

export function* openTriangle(context: Context): Task<Triangle> {
  const { workspace, cache } = context;
  if (!workspace.triangle)
    throw new InputError('This needs three pairs: give two more markets in triangle.', ['triangle']);
  const specs = pairsOf(workspace);
  const all = currenciesIn(specs);
  const pivot = PIVOTS.find((currency) => all.includes(currency)) ?? all[0];
  const currencies = all.filter((currency) => currency !== pivot) as Triangle['currencies'];
  const pairs: Pair[] = [];
  for (const [index, market] of specs.entries()) {
    const { foreign = '', domestic = '' } = currenciesOf(market) ?? {};
    const { valuationTime = workspace.market.valuationTime } = market;
    const timed = market.valuationDate && valuationTime ? { ...market, valuationTime } : market;
    const alone = { format: workspace.format, market: timed, settings: workspace.settings };
    const [up, down] = [foreign, domestic].map((currency) => loadingsOf(currencies, currency));
    pairs.push({
      name: market.underlying,
      foreign,
      domestic,
      context: index ? yield* onPair(market.underlying, index, openContext(alone, cache)) : context,
      loadings: [up[0] - down[0], up[1] - down[1]],
    });
  }
  checkSameDay(pairs);
  const roles: Triangle['roles'] = [
    pairs.findIndex(({ loadings }) => !loadings[1]),
    pairs.findIndex(({ loadings }) => !loadings[0]),
    pairs.findIndex(({ loadings }) => loadings[0] && loadings[1]),
  ];
  return { pairs, roles, currencies };
}

/** The calendar time at which a pair delivers what is fixed on that day. */
export function settlementOn({ context }: Pair, { expiryDate, time }: Moment): number {
  return context.market.timeline.resolve(expiryDate ?? time, 'The triangle', ['triangle']).settlement;
}

/** ln of each asset in the pivot, for delivery at a calendar time. The pairs' own spot dates may differ. */
export function logForwards({ pairs, roles }: Triangle, settlement: number): number[] {
  return [0, 1].map((asset) => {
    const { context, loadings } = pairs[roles[asset]];
    return loadings[asset] * Math.log(context.market.curves.forward(settlement, settlement));
  });
}

/** A spot or a rate of exchange, from the logs of the direct pairs' currencies. */
export const levelOf = (loadings: number[], logs: ArrayLike<number>): number =>
  Math.exp(loadings[0] * logs[0] + loadings[1] * logs[1]);

export interface Gap {
  /** "Spot", or one of the cross's expiries. */
  at: string;
  time: number;
  quoted: number;
  /** By the two direct pairs. This is the one that is used. */
  implied: number;
  bp: number;
}

export function gapsOf(triangle: Triangle): Gap[] {
  const { context, loadings } = crossOf(triangle);
  const { curves, expiries, timeline } = context.market;
  const spot = { label: 'Spot', time: 0, settlement: timeline.spotTime, forward: curves.spot };
  return [spot, ...expiries].map(({ label, time, settlement, forward }) => {
    const implied = levelOf(loadings, logForwards(triangle, settlement));
    return { at: label, time, quoted: forward, implied, bp: 1e4 * (forward / implied - 1) };
  });
}

/** A currency's zero rate from spot to a calendar time, on the curves of one of its pairs. */
function rateOn({ context, domestic }: Pair, currency: string, time: number): number {
  const { curves, timeline } = context.market;
  const discount =
    currency === domestic ? curves.discount(time) / curves.discount(timeline.spotTime) : curves.foreignDiscount(time);
  return -Math.log(discount) / (time - timeline.spotTime);
}

/** Two pairs can disagree on a currency's rate, and on its partner's alike, and still agree on every forward. */
function rateWarnings({ pairs }: Triangle): Warning[] {
  const [home] = pairs;
  const { label, settlement } = last(home.context.market.expiries);
  return pairs.flatMap((pair, n) => {
    const other = pairs[(n + 1) % 3];
    const shared = [other.foreign, other.domestic].includes(pair.foreign) ? pair.foreign : pair.domestic;
    const [first, second] = [pair, other].map((each) => rateOn(each, shared, settlement));
    const message = `To ${label}, the ${shared} rate is ${percent(first)} on ${pair.name} and ${percent(second)} on ${other.name}. Trades on three pairs are discounted on the ${home.domestic} curve of ${home.name}, and converted at the legs' forwards.`;
    return 1e4 * Math.abs(first - second) > AGREED_RATE_BP ? [{ code: 'triangle-gap', message }] : [];
  });
}

export function gapWarnings(triangle: Triangle): Warning[] {
  const [first, second, cross] = triangle.roles.map((index) => triangle.pairs[index].name);
  const [spot, ...forwards] = gapsOf(triangle);
  const worst = minimumBy(forwards, ({ bp }) => -Math.abs(bp - spot.bp));
  const warning = (what: string, { quoted, implied, bp }: Gap): Warning => ({
    code: 'triangle-gap',
    message: `${cross}'s ${what} is ${figure(quoted, 7)}, which is ${figure(Math.abs(bp), 3)} bp ${bp > 0 ? 'above' : 'below'} the ${figure(implied, 7)} that ${first} and ${second} imply. Trades on three pairs use theirs, and ${cross}'s smile moves with it.`,
  });
  return [
    ...(Math.abs(spot.bp) > AGREED_BP ? [warning('spot', spot)] : []),
    ...(Math.abs(worst.bp - spot.bp) > AGREED_BP ? [warning(`${worst.at} forward`, worst)] : []),
    ...rateWarnings(triangle),
  ];
}
