// With R = annualisation × the mean of ln²(Sᵢ/Sᵢ₋₁), a variance swap pays R − K² and a volatility swap √R − K, in the
// domestic currency. A dividend's drop counts as a return.
import * as z from 'zod';
import type { ProductContext } from '../context.ts';
import { counted, figure, percent } from '../../format/errors.ts';
import { between } from '../../format/fields.ts';
import { LIMITS } from '../../format/limits.ts';
import type { Moment } from '../../format/moment.ts';
import { DAY, largest, median, sum } from '../../numerics/arrays.ts';
import { fixings, pastFixings, tradeFields } from '../keys.ts';
import { hasHistory } from '../parts.ts';
import type { Notional, Product, Striking, TicketField } from '../product.ts';
import { fixingsText } from '../shorthand.ts';
import type { Terms } from '../terms/terms.ts';
import { FIXINGS_A_YEAR } from './swap-terms.ts';

const fields = {
  fixings,
  pastFixings,
  strike: between(0, LIMITS.vol, ', as a vol (10% is 0.1)'),
  annualisation: between(1, 100_000).optional(),
};
const varianceSchema = tradeFields('variance-swap', fields);
const volatilitySchema = tradeFields('volatility-swap', fields);

type Swap = Omit<z.infer<typeof varianceSchema>, 'type'>;

const TRADING_DAYS = FIXINGS_A_YEAR.day;

/** Conventions for daily fixings run from 250 to 365, a factor of 1.46; the nearest two schedules differ by 2. */
const ANNUALISATION_SLACK = 1.5;

/** A first return is warned of if it spans this many times the longest of the rest, and more than a long weekend. */
const LONG_GAP = { ratio: 2, days: 5 };

/** Whether the first of its own fixings is its base, so that it needs none from before. */
function startsAtFirstFixing(
  { fixings: series }: Swap,
  [first]: Moment[],
  context: ProductContext,
  hasBegun = false,
): boolean {
  if (first && context.dayTime(first) === 0) return true;
  const from = Array.isArray(series) ? undefined : series.from;
  return from !== undefined && !hasBegun && context.dayTime(context.moment(from, 'fixings', 'from')) !== 0;
}

/** `times` are those of the base and of each fixing. */
function warnOfFirstGap(times: number[], context: ProductContext): void {
  const [first, ...rest] = times.slice(1).map((time, i) => Math.round(365 * (time - times[i])));
  if (!rest.length || first <= Math.max(LONG_GAP.days, LONG_GAP.ratio * largest(rest))) return;
  context.warn(
    'first-gap',
    `counts its first ${first} days as one return, where no other spans more than ${largest(rest)}. If it starts later, give its fixings as a schedule with "from"`,
  );
}

/** `times` are as above, where they are known. A list's frequency is that of its median gap. */
function warnOfAnnualisation({ fixings: series, annualisation }: Swap, times: number[], context: ProductContext): void {
  const gaps = times.slice(1).map((time, i) => time - times[i]);
  const frequency = Array.isArray(series) ? Math.min(TRADING_DAYS, 1 / median(gaps)) : FIXINGS_A_YEAR[series.every];
  const used = annualisation ?? TRADING_DAYS;
  const isIntraday = Array.isArray(series) && median(gaps) < DAY / 2;
  if (isIntraday || !(Math.abs(Math.log(used / frequency)) > Math.log(ANNUALISATION_SLACK))) return;
  context.warn(
    'annualisation',
    `is annualised by ${used}, but fixes about ${figure(frequency, 3)} times a year, so its variance counts ${figure(used / frequency, 2)} times over. If that is not meant, set its annualisation`,
  );
}

function swapTerms(trade: Swap, context: ProductContext, payment: (variance: number) => number): Terms {
  const { moments, passed, past } = context.history(trade, { mayHaveBase: true });
  const known = past.map(({ spot }) => spot);
  if (passed !== undefined)
    context.warn(
      'past-fixings',
      `has ${counted(passed, 'fixing date')} before today, but ${counted(known.length, 'value')} in pastFixings; its variance is taken over those and the ${moments.length} to come`,
    );
  // Its base is chosen before it is aged, or a fixing that has come due would pass for one.
  const { unaged } = context;
  const toCome = unaged === context ? moments : unaged.history(trade, { mayHaveBase: true }).moments;
  const first = !known.length && startsAtFirstFixing(trade, toCome, unaged, !!passed) ? 1 : 0;
  // A base that is set now stays under a bump, as it would once booked.
  const start = known.at(-1) ?? context.written.spot;
  const runsFromStart = first && toCome[0]?.time > 0 ? -1 : first;
  const dates = [...(known.length || first ? [] : [context.now]), ...past.map(({ moment }) => moment), ...moments];
  const times = dates.filter((date) => date !== undefined).map((date) => context.dayTime(date));
  if (times.length === dates.length) warnOfFirstGap(times, context);
  warnOfAnnualisation(trade, times, context);
  const returns = Math.max(0, known.length - 1) + moments.length - first;
  if (returns < 1) context.refuse('it needs at least one fixing after its first', 'fixings');
  const realised = sum(known.slice(1).map((spot, i) => Math.log(spot / known[i]) ** 2));
  const scale = (trade.annualisation ?? TRADING_DAYS) / returns;
  if (context.maturity.time < 0) return context.owing(context.delivered, payment(scale * realised));
  return {
    kind: 'path',
    fixings: [...moments, context.maturity],
    cashflows(spots, pay) {
      let total = realised;
      for (let i = first; i < moments.length; i++)
        total += Math.log(spots[i] / (i === runsFromStart ? start : spots[i - 1])) ** 2;
      pay(moments.length, payment(scale * total));
    },
  };
}

/** Writes down its base: today's spot, or the date of its first fixing if that is still to come. */
function withBase<Fields extends Swap>(trade: Fields, context: ProductContext): Fields {
  const { valuationDate: at, spot } = context.written;
  if (trade.pastFixings?.length || !at) return trade;
  const { moments, passed } = context.series(trade.fixings, 'fixings');
  if (passed?.length) return trade;
  const [first] = moments;
  if (first.time === 0 || !startsAtFirstFixing(trade, moments, context))
    return { ...trade, pastFixings: [{ at, spot }] };
  return Array.isArray(trade.fixings) ? trade : { ...trade, fixings: { ...trade.fixings, from: first.expiryDate } };
}

const COMMON = {
  strikeIsVol: true,
  notional: (): Notional => ({ kind: 'note', currency: 'domestic' }),
  whyImmovable: hasHistory,
  floats: ({ fixings: series, pastFixings: past }: Swap) => ({ dates: Array.isArray(series) && !past?.length }),
  booked: withBase,
  ticket: (): TicketField[] => [
    { kind: 'percent', label: 'Strike, as a vol', key: 'strike' },
    { kind: 'vega-notional' },
    { kind: 'fixings', setsAnnualisation: true },
    { kind: 'number', label: 'Fixings a year', key: 'annualisation', placeholder: String(TRADING_DAYS) },
    { kind: 'past-fixings' },
  ],
};

const weekly = ({ vol }: Striking): Omit<Swap, 'id' | 'expiry'> => ({
  strike: Number(vol.toPrecision(3)),
  fixings: { every: 'week' },
  annualisation: FIXINGS_A_YEAR.week,
});

export const varianceSwap: Product<typeof varianceSchema> = {
  ...COMMON,
  schema: varianceSchema,
  terms: (trade, context) => swapTerms(trade, context, (variance) => variance - trade.strike ** 2),
  shorthand: (trade) => `variance swap at ${percent(trade.strike)} ${fixingsText(trade.fixings)}`,
  templates: { 'Variance swap': (around) => ({ type: 'variance-swap', ...weekly(around) }) },
};

export const volatilitySwap: Product<typeof volatilitySchema> = {
  ...COMMON,
  schema: volatilitySchema,
  needsForwardSmile: true,
  terms: (trade, context) => swapTerms(trade, context, (variance) => Math.sqrt(variance) - trade.strike),
  shorthand: (trade) => `vol swap at ${percent(trade.strike)} ${fixingsText(trade.fixings)}`,
  templates: { 'Volatility swap': (around) => ({ type: 'volatility-swap', ...weekly(around) }) },
};
