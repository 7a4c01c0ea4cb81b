// A trade booked on a flat market and rolled a business day at a time, and what must hold on each day of its life.
import fc from 'fast-check';
import { isoDate, parseIsoDate } from '../../src-worker/format/when.ts';
import { book, explain, price, type Trade, type Workspace } from '../../src-worker/index.ts';
import { Calendar } from '../../src-worker/market/calendar.ts';
import { MersenneTwister } from '../../src-worker/numerics/random/mersenne.ts';
import { inverseNormal } from '../../src-worker/numerics/normal.ts';
import { conventionsOf } from '../../src-worker/workspace/conventions.ts';

type Market = Workspace['market'];
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the back office below reads any product's keys
type Fields = Record<string, any>;

const SPOT = 1.25;
const UP = SPOT * 1.012;
const DOWN = SPOT / 1.012;
const daily = { every: 'day' };
const call = { option: 'call', strike: SPOT / 1.008 };

/** `level` is a barrier that the draw puts above spot or, where it is watched only later, already below. */
export const PRODUCTS: Record<string, (level: number, today: string) => Fields> = {
  forward: () => ({ type: 'forward', strike: DOWN }),
  vanilla: () => ({ type: 'vanilla', ...call }),
  american: () => ({ type: 'vanilla', ...call, exercise: 'american', exerciseFrom: '1W' }),
  digital: () => ({ type: 'digital', ...call, payout: 'foreign' }),
  formula: () => ({ type: 'custom', payoff: `max(S - ${DOWN}, 0)^2 + 0.01` }),
  range: () => ({ type: 'touch', kind: 'no-touch', lower: DOWN, upper: UP }),
  'daily no-touch': () => ({ type: 'touch', kind: 'no-touch', upper: UP, monitoring: daily }),
  'touch paid at hit': (upper) => ({ type: 'touch', kind: 'one-touch', upper, paid: 'hit', monitoring: ['3D', '1W'] }),
  'touch at expiry': (upper) => ({ type: 'touch', kind: 'one-touch', upper, paid: 'hit', monitoring: 'expiry' }),
  'knock-out in a window': (upper) => ({
    type: 'barrier',
    knock: 'out',
    ...call,
    upper,
    rebate: 0.01,
    paid: 'hit',
    window: { from: '2D', to: '1W' },
  }),
  'knock-in on dates': (upper) => ({
    type: 'barrier',
    knock: 'in',
    ...call,
    upper,
    rebate: 0.002,
    monitoring: ['2D', '1W'],
  }),
  asian: (_, from) => ({ type: 'asian', ...call, fixings: { every: 'week', from } }),
  'average strike': () => ({ type: 'asian', option: 'put', average: 'geometric', fixings: ['2D', '1W'] }),
  'forward start': () => ({ type: 'forward-start', option: 'call', start: '3D', moneyness: 0.99 }),
  tarf: (_, from) => ({
    type: 'tarf',
    ...call,
    target: 0.065,
    gearing: 2,
    lastPayment: 'full',
    fixings: { ...daily, from },
  }),
  'pivot tarf with a knock-in': () => ({
    type: 'tarf',
    option: 'put',
    strike: UP,
    pivot: (DOWN + UP) / 2,
    secondStrike: DOWN,
    knockIn: UP * 1.004,
    target: 0.065,
    lastPayment: 'none',
    fixings: daily,
  }),
  accumulator: () => ({ type: 'accumulator', ...call, upper: UP, gearing: 2, fixings: daily }),
  'variance swap': () => ({ type: 'variance-swap', strike: 0.1, fixings: daily }),
  'later volatility swap': () => ({ type: 'volatility-swap', strike: 0.1, fixings: { ...daily, from: '3D' } }),
  prdc: (knockOut) => ({ type: 'prdc', foreignCoupon: 0.9, domesticCoupon: 0.4, knockOut, fixings: { every: 'week' } }),
  structure: () => ({
    type: 'structure',
    legs: [
      { type: 'vanilla', ...call },
      { type: 'forward', strike: UP, notional: -0.5 },
    ],
  }),
};

export const lifeDraws = fc.record({
  underlying: fc.constantFrom('EURUSD', 'USDCAD', 'GBPJPY', 'A share'),
  /** Days into 2025. */
  start: fc.integer({ min: 0, max: 364 }),
  expiry: fc.constantFrom('9D', '2W'),
  isLate: fc.boolean(),
  isBeyond: fc.boolean(),
  domestic: fc.constantFrom(0.02, 0.05, 0.12),
  /** Below the domestic rate, so that an American call is never exercised early. */
  foreign: fc.constantFrom(-0.01, 0, 0.015),
  valuationTime: fc.constantFrom(undefined, undefined, '08:00 Europe/London'),
  cut: fc.constantFrom(undefined, undefined, 'TOK'),
  seed: fc.nat(),
});

type Draw = typeof lifeDraws extends fc.Arbitrary<infer Each> ? Each : never;

const dayOf = (date: string): number => parseIsoDate(date) ?? NaN;

/** Its schedule's dates, from the workspace's own words. */
function isOnSchedule(series: string[] | Fields, expiry: string, day: number, calendar: Calendar): boolean {
  if (Array.isArray(series)) return series.includes(isoDate(day));
  if (day < dayOf(series.from) || day > dayOf(expiry)) return false;
  let next = day + 1;
  while (!calendar.isBusinessDay(next)) next++;
  // A date that is no business day rolls back to this one.
  const step = series.every === 'day' ? 1 : 7;
  const rollsHere = Array.from({ length: next - day }, (_, n) => dayOf(expiry) - day - n);
  return (
    day === dayOf(expiry) || (calendar.isBusinessDay(day) && rollsHere.some((back) => back > 0 && back % step === 0))
  );
}

/** What a back office writes into a trade after a day's close. */
function afterClose(trade: Fields, day: number, spot: number, calendar: Calendar): Fields {
  const date = isoDate(day);
  const next = { ...trade };
  const isFixing = trade.fixings && isOnSchedule(trade.fixings, trade.expiry, day, calendar);
  if (isFixing && !trade.pastFixings?.some(({ at }: Fields) => at === date))
    next.pastFixings = [...(trade.pastFixings ?? []), { at: date, spot }];
  if (date === trade.expiry) next.expirySpot = spot;
  if (date === trade.start) next.startSpot = spot;
  const { monitoring, window = {}, expiry } = trade;
  const isInWindow = date >= (window.from ?? '') && date <= (window.to ?? expiry);
  const isWatched = monitoring ? [monitoring === 'expiry' ? expiry : monitoring].flat().includes(date) : isInWindow;
  const isBarrier = ['touch', 'barrier'].includes(trade.type);
  if (isBarrier && isWatched && !trade.touchedOn && (spot >= trade.upper || spot <= trade.lower)) next.touchedOn = date;
  return next;
}

interface Day {
  workspace: Workspace;
  day: number;
  spotDay: number;
}

/** Every weekday from the booking until all is paid. `spotOn` gives spot from the days since the first spot date. */
function lifeOf(product: string, draw: Draw, vol: number, spotOn: (days: number, n: number) => number): Day[] {
  const { underlying, domestic, foreign, valuationTime, cut, expiry } = draw;
  const assetClass = underlying.includes(' ') ? 'equity' : 'fx';
  const quotes = [{ expiry: '1Y', atm: vol }];
  const undated: Market = { underlying, assetClass, spot: SPOT, domestic, foreign, valuationTime, quotes };
  const calendar = new Calendar(undated, conventionsOf(undated).spotLag);
  const isWeekday = (day: number): boolean => ![2, 3].includes(day % 7);
  let day = dayOf('2025-01-01') + draw.start;
  while (!calendar.isBusinessDay(day)) day++;
  const firstSpotDay = calendar.spotDay(day);
  const on = (today: number, spot: number, trade: Fields): Workspace => ({
    format: 1,
    market: { ...undated, valuationDate: isoDate(today), spot },
    trades: [trade as Trade],
    settings: {
      mc: { paths: 1024 },
      pde: vol < 0.01 ? { spotNodes: 24, timeSteps: 8 } : { preset: 'fast' },
      // With no vol, a TARF's value is a staircase in its target, which only paths follow exactly.
      stripEngine: draw.seed % 2 && !(vol < 0.01 && product.includes('tarf')) ? 'pde' : 'mc',
    },
  });
  const terms = PRODUCTS[product](draw.isBeyond ? DOWN : UP, isoDate(day));
  const delivery = draw.isLate ? isoDate(calendar.spotDay(day + 23)) : undefined;
  let trade: Fields = book(on(day, SPOT, { id: product, expiry, delivery, cut, ...terms })).workspace.trades?.[0] ?? {};
  const end = Math.max(calendar.spotDay(dayOf(trade.expiry)), dayOf(trade.delivery ?? trade.expiry)) + 3;
  const days: Day[] = [];
  for (; day <= end; day++) {
    if (!isWeekday(day) && isoDate(day) !== trade.expiry) continue;
    const spotDay = calendar.spotDay(day);
    const spot = days.length ? spotOn(spotDay - firstSpotDay, days.length) : SPOT;
    const closed = afterClose(trade, day, spot, calendar);
    // Tokyo's cut is over by eight in London, so the spot that it fixed is already known.
    const fixed = Object.entries(closed).filter(([key]) => cut && valuationTime && key.endsWith('Spot'));
    const known = { ...trade, ...Object.fromEntries(fixed) };
    days.push({ workspace: on(day, spot, known), day, spotDay });
    trade = closed;
  }
  return days;
}

const MODEL = 'ts';

/** With next to no vol and spot on its forward, value plus cash grows at the interest rate. Gives each day that does not. */
export function calmFaults(product: string, draw: Draw): string[] {
  const { domestic, foreign } = draw;
  const days = lifeOf(product, draw, 1e-4, (since) => SPOT * Math.exp(((domestic - foreign) * since) / 365));
  return days.slice(1).flatMap(({ workspace, day, spotDay }, n) => {
    const { before, after, parts } = explain(days[n].workspace, workspace, { model: MODEL }).total;
    const grown = before * Math.exp((domestic * (day - days[n].day)) / 365);
    // A grid knows the spot date of a touch to within a few days, and cash that settles between two days earns nothing.
    const unsure = /hit|window/.test(product) ? 5 * before : (day - days[n].day) * parts.cash * Number(spotDay === day);
    // A swap sees the vol itself.
    const allowed = (product.includes('swap') ? 2e-4 : 4e-6) + (domestic * Math.abs(unsure)) / 365;
    const leap = after - parts.cash - grown;
    const isLast = n === days.length - 2;
    return Math.abs(leap) <= allowed && !parts.trades && !(isLast && after)
      ? []
      : [`${isoDate(day)}: ${before} became ${after} and ${-parts.cash} in cash, with ${parts.trades} under trades`];
  });
}

const valueOf = (workspace: Workspace): number => price(workspace, { models: [MODEL] }).results[0].pv ?? NaN;
const atSpot = (workspace: Workspace, spot: number): Workspace => ({
  ...workspace,
  market: { ...workspace.market, spot },
});

/** Delta against a move of spot that is too small to cross anything, and theta against the night's own change. */
function greekFaults(today: Day, tomorrow: Day, roll: number, carry: number): string[] {
  // Booking writes down a swap's base on the day that it is set, as a bump holds it.
  const { workspace } = book(today.workspace);
  const { spot } = workspace.market;
  const [{ greeks, greekUncertainty, standardError = 0, pv = NaN }] = price(workspace, {
    models: [MODEL],
    greeks: true,
  }).results;
  if (!greeks || !greekUncertainty) return ['it has no Greeks'];
  const trade = workspace.trades?.[0] as Fields;
  const isBeforeCut = workspace.market.valuationTime && !trade.cut;
  const clearance = isBeforeCut && standardError ? Infinity : Math.abs(UP - spot) / 2;
  const move = Math.min(spot * (standardError ? 3e-4 : 2e-6), clearance);
  const slope = (valueOf(atSpot(workspace, spot + move)) - valueOf(atSpot(workspace, spot - move))) / (2 * move);
  // A slope over so small a move is the noisier of the two, since few paths cross a jump in it.
  const noise = 5 * greekUncertainty.delta;
  const allowed = (standardError ? 0.2 : 0.03) * Math.abs(slope) + noise + 0.01;
  const faults = Math.abs(greeks.delta - slope) <= allowed ? [] : [`delta is ${greeks.delta} for a slope of ${slope}`];
  const dates = JSON.stringify({ ...trade, pastFixings: undefined, delivery: undefined, monitoring: undefined });
  const isQuiet = [0, 1, 2, 3].every((n) => !dates.includes(isoDate(today.day + n)));
  // At a cut of its own, or before today's, the next fixing is not a whole night away.
  const isByNight = !(trade.fixings ?? trade.monitoring) || !(trade.cut ?? workspace.market.valuationTime);
  if (!isQuiet || !isByNight || tomorrow.day > today.day + 1) return faults;
  // Theta is the rate now, and it changes through the night. The spot date may also leap a weekend.
  const leapt = Math.abs(tomorrow.spotDay - today.spotDay - 1);
  const points = (leapt + 0.5) * (Math.abs(greeks.delta) * spot + Math.abs(pv)) * carry;
  // With no spot lag, what is paid today grows in theta, and earns nothing in the roll.
  const interest = today.spotDay === today.day ? Math.abs(pv * (workspace.market.domestic as number)) : 0;
  const room =
    interest +
    0.35 * Math.abs(greeks.theta) +
    0.02 * Math.abs(greeks.vega) +
    3 * greekUncertainty.theta +
    points +
    1e-6;
  return Math.abs(greeks.theta - 365 * roll) <= room
    ? faults
    : [...faults, `theta is ${greeks.theta} for a roll of ${365 * roll}`];
}

/** On a drawn path that often stops just short of the barrier, `explain` crosses each day and the Greeks predict the price. */
export function livelyFaults(product: string, draw: Draw): string[] {
  const random = new MersenneTwister(draw.seed);
  let spot = SPOT;
  const days = lifeOf(product, draw, 0.1, () => {
    spot = random.uniform() < 0.25 ? UP * 0.9994 : spot * Math.exp(0.005 * inverseNormal(random.uniform()));
    return spot;
  });
  return days.slice(1).flatMap((tomorrow, n) => {
    const today = days[n];
    const { total, warnings } = explain(today.workspace, tomorrow.workspace, { model: MODEL });
    const { trades, rest, time } = total.parts;
    const faults = [
      ...(trades || rest ? [`${trades} is under trades and ${rest} under the rest`] : []),
      ...warnings.filter(({ code }) => code !== 'no-calendar').map(({ message }) => message),
      ...(random.uniform() < 0.3 ? greekFaults(today, tomorrow, time, draw.domestic - draw.foreign) : []),
    ];
    return faults.map((fault) => `${isoDate(today.day)}: ${fault}`);
  });
}
