import fc from 'fast-check';
import { expect, it } from 'vitest';
import { delimited } from '../../src-worker/format/delimited.ts';
import { isoDate } from '../../src-worker/format/when.ts';
import { readTrades } from '../../src-worker/import/trades/read.ts';
import { PRODUCTS, tradeSchema } from '../../src-worker/products/registry.ts';
import { tradeTable } from '../../src-worker/products/trade-table.ts';
import { SKEWED } from '../support/workspaces.ts';

const PAIRS = ['EURUSD', 'USDJPY', 'EURJPY'];
const oneOf = fc.constantFrom;
const few = <Item>(item: fc.Arbitrary<Item>): fc.Arbitrary<Item[]> => fc.array(item, { minLength: 1, maxLength: 3 });
const decimal = (min: number, max: number, per: number): fc.Arbitrary<number> =>
  fc.integer({ min, max }).map((count) => count / per);

const level = fc.oneof(decimal(1, 3000, 1000), decimal(1, 2_000_000, 100));
const date = fc.integer({ min: 20_000, max: 23_000 }).map(isoDate);
const when = fc.oneof(date, oneOf('1D', '2W', '6M', '1.5Y'), decimal(1, 3000, 100));
const rate = decimal(-500, 1500, 1000);
const option = oneOf('call', 'put');
const strike = fc.oneof(level, oneOf('ATM', '25P', '12.5C', '2.5P'));
const every = oneOf('day', 'week', 'month', 'quarter', 'half-year', 'year');
const fixings = fc.oneof(few(when), fc.record({ every, from: when }, { requiredKeys: ['every'] }));
const dated = few(fc.record({ at: date, spot: level }));

/** A value for each key that any product has. */
const VALUES: Record<string, fc.Arbitrary<unknown>> = {
  ...Object.fromEntries(['expiry', 'delivery', 'exerciseFrom', 'start', 'accruesFrom'].map((key) => [key, when])),
  ...Object.fromEntries(
    'lower upper expirySpot startSpot referenceSpot knockOut knockIn pivot secondStrike secondKnockIn target moneyness'
      .split(' ')
      .map((key) => [key, level]),
  ),
  ...Object.fromEntries(['foreignCoupon', 'domesticCoupon', 'floor', 'cap'].map((key) => [key, rate])),
  // A leading apostrophe is a spreadsheet's guard.
  id: fc.oneof(
    fc.string({ minLength: 1 }).filter((id) => !id.startsWith("'")),
    oneOf('#N/A', 'none', '-', 'Total', '=1', '½ y'),
  ),
  cut: oneOf('NY', 'TOK', '9:30 Europe/London', '12:00 America/Mexico_City', '00:00 UTC'),
  notional: fc.oneof(decimal(-1e9, 1e9, 1), decimal(-5000, 5000, 1000)),
  option,
  strike,
  fixings,
  exercise: oneOf('european', 'american'),
  payout: oneOf('domestic', 'foreign'),
  kind: oneOf('one-touch', 'no-touch'),
  outcome: oneOf('by-forward', 'exercised', 'lapsed'),
  knock: oneOf('in', 'out'),
  paid: oneOf('expiry', 'hit'),
  average: oneOf('arithmetic', 'geometric'),
  lastPayment: oneOf('capped', 'full', 'none'),
  rebate: decimal(-100, 100_000, 1000),
  gearing: decimal(0, 400, 100),
  annualisation: oneOf(12, 52, 252, 365.25),
  touched: fc.boolean(),
  principal: fc.boolean(),
  touchedOn: date,
  outsidePrice: decimal(-1e9, 1e9, 1000),
  outsideDate: date,
  window: fc.record({ from: when, to: when }, { requiredKeys: [] }),
  windows: few(fc.record({ to: when, upper: level })),
  monitoring: fc.oneof(oneOf('continuous', 'expiry'), fixings),
  pastFixings: fc.oneof(few(level), dated),
  payoff: oneOf('max(S - 1.1, 0)', '-S', '1', 'S > 1 ? 8% : 0'),
  underlying: oneOf(...PAIRS),
  currency: oneOf('EUR', 'USD', 'JPY'),
  weights: fc.dictionary(oneOf(...PAIRS), rate, { minKeys: 1 }),
  options: fc.array(fc.record({ underlying: oneOf(...PAIRS), option, strike }), { minLength: 2, maxLength: 2 }),
  legs: few(fc.record({ type: oneOf('vanilla'), option, strike, notional: rate })),
};
const SWAP = { strike: decimal(0, 2000, 1000) };
const OWN_VALUES: Record<string, typeof VALUES> = {
  'variance-swap': SWAP,
  'volatility-swap': SWAP,
  basket: { strike: rate },
  prdc: { pastFixings: dated },
};

const tradesOfEachProduct = PRODUCTS.map(({ schema: { shape } }) => {
  const type = shape.type.value;
  const values = { ...VALUES, ...OWN_VALUES[type], type: oneOf(type) } as typeof VALUES;
  // The mark of a preset's sample is no term of the trade, and is not exported.
  const keys = Object.entries(shape).filter(([key]) => key !== 'sample');
  const requiredKeys = keys.filter(([, field]) => !field.safeParse(undefined).success).map(([key]) => key);
  return fc
    .record(Object.fromEntries(keys.map(([key]) => [key, values[key]])), { requiredKeys })
    .map((fields) => tradeSchema.parse(JSON.parse(JSON.stringify(fields))));
});

it('reads back an export of random trades of every product, key for key', async () => {
  const pairs = PAIRS.map((underlying) => ({ ...SKEWED.market, underlying }));
  const books = fc.uniqueArray(fc.oneof(...tradesOfEachProduct), {
    minLength: 1,
    maxLength: 12,
    selector: ({ id }) => id,
  });
  await fc.assert(
    fc.asyncProperty(books, oneOf<',' | '\t'>(',', '\t'), async (trades, separator) => {
      const { head, rows } = tradeTable(trades);
      const read = await readTrades(delimited([head, ...rows], separator), pairs, [], {});
      expect(read.refused).toEqual([]);
      expect(read.trades.map(({ trade }) => trade)).toEqual(trades);
      expect([...read.warnings, ...read.trades.flatMap(({ notes }) => notes)]).toEqual([]);
    }),
    { seed: 24, numRuns: Number(process.env.ROUND_TRIPS ?? 60) },
  );
}, 120_000);
