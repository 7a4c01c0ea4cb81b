import type { TradeContext } from '../../contracts/trade-context.ts';
import { counted, percent } from '../../format/errors.ts';
import { between } from '../../format/fields.ts';
import { LIMITS } from '../../format/limits.ts';
import { sum } from '../../numerics/arrays.ts';
import { fixings, hasHistory, pastFixings, tradeFields } from '../parts.ts';
import type { Notional, Product, Striking, TicketField } from '../product.ts';
import { fixingsText } from '../shorthand.ts';
import type { Terms } from '../terms/terms.ts';

// With R = annualisation × the mean of ln²(Sᵢ/Sᵢ₋₁), a variance swap pays R − K² and a volatility swap √R − K, in the
// domestic currency. A dividend's drop counts as a return.
import * as z from 'zod';

const fields = {
  fixings,
  pastFixings,
  strike: between(0, LIMITS.vol, ', as a vol (10% is 0.1)'),
  annualisation: between(1, 100_000).optional(),
};
const varianceSchema = tradeFields('variance-swap', fields);
const volatilitySchema = tradeFields('volatility-swap', fields);

type Swap = Omit<z.infer<typeof varianceSchema>, 'type'>;

const TRADING_DAYS = 252;

function swapTerms(trade: Swap, context: TradeContext, payment: (variance: number) => number): Terms {
  const { moments, passed, past } = context.history(trade, { mayHaveBase: true });
  const known = past.map(({ spot }) => spot);
  if (passed !== undefined)
    context.warn(
      'past-fixings',
      `has ${counted(passed, 'fixing date')} before today, but ${counted(known.length, 'value')} in pastFixings; its variance is taken over those and the ${moments.length} to come`,
    );
  // The first return of a new trade runs from today's spot, which is today's fixing if it has one.
  const first = !known.length && moments[0]?.time === 0 ? 1 : 0;
  const start = known.at(-1) ?? context.market.curves.spot;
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
      for (let i = first; i < moments.length; i++) total += Math.log(spots[i] / (i ? spots[i - 1] : start)) ** 2;
      pay(moments.length, payment(scale * total));
    },
  };
}

const COMMON = {
  strikeIsVol: true,
  notional: (): Notional => ({ kind: 'note', currency: 'domestic' }),
  whyImmovable: hasHistory,
  booked: <Fields extends Swap>(trade: Fields, { date, spot }: { date?: string; spot: number }): Fields =>
    trade.pastFixings?.length || !date ? trade : { ...trade, pastFixings: [{ at: date, spot }] },
  ticket: (): TicketField[] => [
    { kind: 'percent', label: 'Strike, as a vol', key: 'strike' },
    { kind: 'fixings' },
    { kind: 'number', label: 'Fixings a year', key: 'annualisation', placeholder: String(TRADING_DAYS) },
    { kind: 'past-fixings' },
  ],
};

const weekly = ({ vol }: Striking): Omit<Swap, 'id' | 'expiry'> => ({
  strike: Number(vol.toPrecision(3)),
  fixings: { every: 'week' },
  annualisation: 52,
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
