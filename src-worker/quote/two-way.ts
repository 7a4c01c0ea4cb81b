// A quote from its parts. It needs no market, so the page runs it as each part arrives.
import { distinctWarnings, type Warning } from '../format/errors.ts';
import { clamp, smallest, sum } from '../numerics/arrays.ts';
import type { MixingSource } from '../workspace/mixing-source.ts';
import type { Payment, QuoteChoices } from './choices.ts';
import type { Unwind, Unwinds } from './deltas.ts';
import type { Dealt, VanillaHedges } from './hedge-cost.ts';
import type { Mid } from './mid.ts';
import type { Shifted, ShiftedBarrier } from './shift.ts';

/** Each but the first is absent until it has been computed. */
export interface QuoteParts {
  mid: Mid;
  /** Where the model's mixing came from, if it has one. */
  mixing?: MixingSource;
  hedges?: VanillaHedges;
  /** In present value, for the trade as it is held. It has no ends if no member can price the trade. */
  range?: { low?: number; high?: number };
  shifted?: Shifted;
  now?: { delta: number; warnings: Warning[] };
  atBarriers?: Unwinds;
}

/** What is taken from the bid, and added to the offer. */
export interface Margin {
  bid: number;
  offer: number;
}

/** Prices are amounts of `currency` on the day of payment, for the trade as bought. Deltas are for the trade as it is held. */
export interface Quote extends Pick<Mid, 'trade' | 'model' | 'modelName' | 'terms' | 'notional' | 'asset'> {
  notionalIn: string;
  mixing?: MixingSource;
  currency: string;
  payment: Payment;
  paymentDate?: string;
  unit: Mid['premium']['unit'];
  blackScholes: number;
  adjustment: number;
  mid: number;
  uncertainty: number;
  range?: { low: number; high: number };
  share: number;
  /** Whose spreads the vanillas' margin is from. `partial` and `none` leave some or all of the vega uncharged. */
  spreads?: 'market' | 'typed' | 'mixed' | 'partial' | 'none' | 'unneeded';
  margins: { vanillas?: Margin; range?: Margin; shift?: Margin };
  shiftedBarriers?: ShiftedBarrier[];
  bid?: number;
  offer?: number;
  /** The spot to deal now; negative to sell. */
  buyNow?: number;
  isPremiumAdjusted: boolean;
  unwinds?: Unwind[];
  warnings: Warning[];
}

/** The members are solved on their own grids, so a price this share of itself beyond them is not outside. */
const ROUNDING = 1e-4;

const TYPED_UNUSED: Warning = {
  code: 'spread-unused',
  message: 'The market has its own bid and ask wherever this trade is hedged, so the typed spread is not used.',
};

/** Half the spread on each vanilla of the hedge, by the cheaper way at each expiry that has all its spreads. */
function vanillaCost(
  { expiries }: VanillaHedges,
  typed?: number,
): { cost: number; spreads: Quote['spreads']; warnings: Warning[] } {
  const costOf = (way: Dealt[]): number => sum(way.map(({ vega, spread = typed ?? 0 }) => (vega * spread) / 2));
  const isPriced = (way: Dealt[]): boolean => way.every(({ spread = typed }) => spread !== undefined);
  const isQuoted = (way: Dealt[]): boolean => way.every(({ spread }) => spread !== undefined);
  const lacking: string[] = [];
  let cost = 0;
  for (const { expiry, ways } of expiries) {
    // A typed spread only fills gaps, so it never undercuts a way that the market quotes in full.
    const whole = ways.some(isQuoted) ? ways.filter(isQuoted) : ways.filter(isPriced);
    if (!ways.some(isQuoted)) lacking.push(expiry);
    cost += whole.length ? smallest(whole.map(costOf)) : Math.max(...ways.map(costOf));
  }
  if (!expiries.length) return { cost, spreads: 'unneeded', warnings: [] };
  if (!lacking.length) return { cost, spreads: 'market', warnings: typed === undefined ? [] : [TYPED_UNUSED] };
  const hasAny = expiries.some(({ ways }) => ways.flat().some(({ spread }) => spread !== undefined));
  if (typed !== undefined) return { cost, spreads: hasAny ? 'mixed' : 'typed', warnings: [] };
  const message = hasAny
    ? `Some quotes at ${lacking.join(', ')} have no bid and ask, so the quote charges nothing for hedging with them. Give a vanilla spread to fill the gaps.`
    : 'The market has no bid and ask where this trade is hedged, so the quote charges nothing for the vanillas. Give a vanilla spread.';
  return { cost, spreads: hasAny ? 'partial' : 'none', warnings: [{ code: 'no-spread', message }] };
}

/** The range of the trade as bought. */
function boughtRange({ mid, range }: QuoteParts): Quote['range'] {
  if (range?.low === undefined || range.high === undefined) return undefined;
  return mid.notional < 0 ? { low: -range.high, high: -range.low } : { low: range.low, high: range.high };
}

/** A price that is outside the range is already past one end of it, and that side takes no margin. */
function rangeMargin(parts: QuoteParts, share: number): { margin?: Margin; warnings: Warning[] } {
  const { value, uncertainty, modelName } = parts.mid;
  const range = boughtRange(parts);
  if (!parts.range) return { warnings: [] };
  if (!range) {
    const message = 'No model of the range can price this trade, so the quote charges nothing for model risk.';
    return { margin: { bid: 0, offer: 0 }, warnings: [{ code: 'no-range', message }] };
  }
  const margin = { bid: share * Math.max(0, value - range.low), offer: share * Math.max(0, range.high - value) };
  const beyond = Math.max(range.low - value, value - range.high);
  if (beyond <= uncertainty + ROUNDING * Math.abs(value)) return { margin, warnings: [] };
  const [where, side] = value < range.low ? ['below', 'bid'] : ['above', 'offer'];
  const message = `The price under ${modelName} lies ${where} the model range, so the ${side} takes no share of the range.`;
  return { margin, warnings: [{ code: 'outside-range', message }] };
}

/** The bid and offer in present value, held to what the trade can be worth. */
function sides(
  { value, least = -Infinity, most = Infinity }: Mid,
  margins: Margin[],
): Margin & { warnings: Warning[] } {
  const bid = value - sum(margins.map((margin) => margin.bid));
  const offer = value + sum(margins.map((margin) => margin.offer));
  const held = { bid: clamp(bid, Math.min(least, value), value), offer: clamp(offer, value, Math.max(most, value)) };
  const notes = [
    held.bid > bid && 'The margins would take the bid below zero, so it is zero.',
    held.offer < offer && 'The margins would take the offer above the value of the payout itself, so it is that value.',
  ];
  const warnings = notes.filter((note) => note !== false).map((message) => ({ code: 'quote-bounded', message }));
  return { ...held, warnings };
}

/** A premium in the foreign currency is itself a position in it, of the same size whenever it is paid. */
function hedgeNow({ value, notional, premium }: Mid, delta: number): number {
  const paid = premium.isForeign ? (Math.sign(notional) * value) / premium.days.spot.worth : 0;
  return paid - delta;
}

export function assembleQuote(parts: QuoteParts, choices: QuoteChoices): Quote {
  const { share, shift, spread } = choices;
  const { mid, mixing, hedges, now, atBarriers } = parts;
  const { trade, model, modelName, terms, notional, asset, premium } = mid;
  const { payment, date, worth } = premium.days[choices.payment];
  const paid = (margin?: Margin): Margin | undefined =>
    margin && { bid: margin.bid / worth, offer: margin.offer / worth };
  const vanillas = hedges && vanillaCost(hedges, spread);
  const ofVanillas = vanillas && { bid: vanillas.cost, offer: vanillas.cost };
  const ofRange = rangeMargin(parts, share);
  const shifted = shift ? parts.shifted : undefined;
  const margins = [ofVanillas, ofRange.margin, ...(shift ? [shifted] : [])];
  const twoWay = margins.every((margin) => margin !== undefined) ? sides(mid, margins) : undefined;
  const range = boughtRange(parts);
  const warned = [vanillas, ofRange, twoWay, shifted, mid, hedges, now, atBarriers];
  return {
    trade,
    model,
    modelName,
    mixing,
    terms,
    notional,
    notionalIn: premium.notionalIn,
    asset,
    currency: premium.currency,
    payment,
    paymentDate: date,
    unit: premium.unit,
    blackScholes: mid.blackScholes / worth,
    adjustment: (mid.value - mid.blackScholes) / worth,
    mid: mid.value / worth,
    uncertainty: mid.uncertainty / worth,
    range: range && { low: range.low / worth, high: range.high / worth },
    share,
    spreads: vanillas?.spreads,
    margins: { vanillas: paid(ofVanillas), range: paid(ofRange.margin), shift: paid(shifted) },
    shiftedBarriers: shifted?.barriers,
    ...paid(twoWay),
    buyNow: now && hedgeNow(mid, now.delta),
    isPremiumAdjusted: premium.isForeign,
    unwinds: atBarriers?.unwinds,
    warnings: distinctWarnings(warned.flatMap((part) => part?.warnings ?? [])),
  };
}
