// A quote as a desk says it. The page shows these lines, and they are what it copies and what the command line prints.
import { counted, figure } from '../format/errors.ts';
import { groupBy } from '../numerics/arrays.ts';
import { MIXING_SOURCE_WORDS } from '../workspace/mixing-source.ts';
import type { Unwind } from './deltas.ts';
import type { Margin, Quote } from './two-way.ts';

export interface QuoteLine {
  label: string;
  /** Absent until its part has been computed. */
  text?: string;
}

function digits(value: number, decimals: number): string {
  const text = Math.abs(value).toLocaleString('en-US', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
  return value < 0 && /[1-9]/.test(text) ? `-${text}` : text;
}

/** Whole units, unless the notional is so small that they would say nothing. */
const amountOf = ({ notional }: Quote, value: number): string =>
  value.toLocaleString('en-US', { maximumFractionDigits: Math.abs(notional) < 1000 ? 4 : 0 });
const priceOf = ({ unit }: Quote, value: number): string => digits(unit.scale * value, unit.decimals);
const withUnit = ({ unit: { name } }: Quote, text: string): string =>
  `${text}${name.startsWith('%') ? '' : ' '}${name}`;
const levelOf = (level: number): string => figure(level, 8);

/** The market on the day of a hit is a guess, so more would claim too much. */
const UNWIND_FIGURES = 3;

const SPREADS: Record<NonNullable<Quote['spreads']>, string> = {
  market: 'from the market’s bid and ask',
  typed: 'from a typed spread',
  mixed: 'from the market’s bid and ask, and a typed spread where it has none',
  partial: 'with nothing for the quotes that have no bid and ask',
  none: 'as the market has no bid and ask',
  unneeded: 'as no vol moves its value',
};

function dealOf(quote: Quote, buy: number): string {
  const size = amountOf(quote, Math.abs(buy));
  return /[1-9]/.test(size) ? `${buy > 0 ? 'buy' : 'sell'} ${size} ${quote.asset}` : 'nothing';
}

function whenOf({ days, date }: Unwind): string {
  if (!days) return 'today';
  return date ? `on ${date}` : `in ${counted(days, 'day')}`;
}

/** The book buys at its bid, and sells at its offer. */
function premiumText(quote: Quote): string | undefined {
  const { notional, bid, offer, currency, payment, paymentDate } = quote;
  if (bid === undefined || offer === undefined) return undefined;
  const received = notional > 0 ? -bid : offer;
  const deal = notional > 0 ? 'We buy at the bid' : 'We sell at the offer';
  const flow = `${received > 0 ? 'receive' : 'pay'} ${amountOf(quote, Math.abs(received))} ${currency}`;
  return `${deal}, and ${flow} at ${payment}${paymentDate ? ` (${paymentDate})` : ''}`;
}

function priceLines(quote: Quote, isShifted: boolean): QuoteLine[] {
  const { margins, range, spreads, shiftedBarriers = [], modelName, mixing } = quote;
  const price = (value: number): string => priceOf(quote, value);
  const both = ({ bid, offer }: Margin): string => `-${price(bid)} / +${price(offer)}`;
  const adjustment = price(quote.adjustment);
  const ends = range ? `${price(range.low)} to ${price(range.high)}` : 'the range, which is empty';
  const moves = shiftedBarriers.map(({ level, bid, offer }) => `, ${level} at ${levelOf(bid)} / ${levelOf(offer)}`);
  return [
    { label: 'Black-Scholes', text: price(quote.blackScholes) },
    {
      label: 'Adjustment',
      text: `${adjustment.startsWith('-') ? '' : '+'}${adjustment} under ${modelName}${mixing ? `, whose mixing is ${MIXING_SOURCE_WORDS[mixing]}` : ''}`,
    },
    { label: 'Mid', text: price(quote.mid) },
    { label: 'Vanilla spreads', text: margins.vanillas && spreads && `${both(margins.vanillas)}, ${SPREADS[spreads]}` },
    {
      label: 'Model range',
      text: margins.range && `${both(margins.range)}, ${figure(100 * quote.share)}% of the way to each end of ${ends}`,
    },
    ...(isShifted ? [{ label: 'Barrier shift', text: margins.shift && both(margins.shift) + moves.join('') }] : []),
  ];
}

function hedgeLines(quote: Quote): QuoteLine[] {
  const { buyNow, unwinds = [], isPremiumAdjusted } = quote;
  const kind = `spot delta${isPremiumAdjusted ? ', premium included' : ''}`;
  return [
    { label: 'Hedge now', text: buyNow === undefined ? undefined : `${dealOf(quote, buyNow)} (${kind})` },
    ...[...groupBy(unwinds, ({ barrier }) => barrier)].map(([barrier, hits]) => ({
      label: `If ${barrier} is hit`,
      text: hits.map((hit) => `${whenOf(hit)}, ${dealOf(quote, Number(figure(hit.buy, UNWIND_FIGURES)))}`).join('; '),
    })),
  ];
}

/** The bid and offer with their unit, once every margin is known. */
export function twoWayText(quote: Quote): string | undefined {
  const { bid, offer } = quote;
  if (bid === undefined || offer === undefined) return undefined;
  return withUnit(quote, `${priceOf(quote, bid)} / ${priceOf(quote, offer)}`);
}

export const quoteTitle = (quote: Quote): string =>
  `${quote.terms}, ${amountOf(quote, Math.abs(quote.notional))} ${quote.notionalIn}`;

/** What goes under the bid and offer, in their unit. */
export const quoteLines = (quote: Quote, isShifted = !!quote.margins.shift): QuoteLine[] => [
  ...priceLines(quote, isShifted),
  { label: 'Premium', text: premiumText(quote) },
  ...hedgeLines(quote),
];

export function quoteText(quote: Quote): string {
  const lines = [{ label: 'Bid / offer', text: twoWayText(quote) }, ...quoteLines(quote)];
  const width = Math.max(...lines.map(({ label }) => label.length)) + 2;
  return [quoteTitle(quote), ...lines.map(({ label, text = '' }) => label.padEnd(width) + text)].join('\n');
}
