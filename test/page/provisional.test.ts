// A price that is shown early ends as the library's own.
import { expect, test } from 'vitest';
import { steadied } from '../../src/shared/prices/steadied.ts';
import { price, type Trade, type Workspace } from '../../src-worker/index.ts';
import { createContext } from '../../src-worker/models/open.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { priceProvisionally } from '../../src-worker/pricing/provisional.ts';
import { priceTicket, type TicketPrice } from '../../src-worker/pricing/ticket.ts';

const WORKSPACE: Workspace = {
  format: 1,
  market: {
    underlying: 'EURUSD',
    spot: 1.1,
    domestic: 0.03,
    foreign: 0.01,
    quotes: [{ expiry: '3M', atm: 0.1, rr25: -0.01, bf25: 0.003 }],
  },
};
const CONTEXT = createContext(WORKSPACE);
const RANGE: Trade = { id: 'range', type: 'touch', kind: 'no-touch', lower: 1.05, upper: 1.15, expiry: '3M' };
const SPREAD: Trade = {
  id: 'spread',
  type: 'structure',
  expiry: '3M',
  notional: 1000,
  legs: [
    { type: 'vanilla', option: 'call', strike: 1.1 },
    { type: 'vanilla', option: 'call', strike: 1.15, notional: -2 },
  ],
};

test.each([RANGE, { ...RANGE, id: 'sold', notional: -5 }, SPREAD])('$id ends as the library prices it', (trade) => {
  const request = { trade, model: 'slv' } as const;
  const first = finish(priceProvisionally(CONTEXT, request));
  const final = finish(priceTicket(CONTEXT, request, structuredClone(first)));
  const [{ pv, uncertainty }] = price({ ...WORKSPACE, trades: [trade] }, { models: ['slv'] }).results;
  expect(first).toMatchObject({ isProvisional: true, pv });
  expect(first?.uncertainty).toBeLessThanOrEqual(uncertainty ?? NaN);
  expect(final).toMatchObject({ pv, uncertainty });
  expect(final.isProvisional).toBeUndefined();
});

test('the first solve is not made again', () => {
  const request = { trade: RANGE, model: 'lv' } as const;
  const first = finish(priceProvisionally(CONTEXT, request)) as TicketPrice;
  const firstSolves = first.firstSolves?.map((solve) => ({ ...solve, value: 0.123 }));
  expect(finish(priceTicket(CONTEXT, request, { ...first, firstSolves })).pv).toBe(0.123);
});

test('a formula and a simulation have no provisional price', () => {
  expect(finish(priceProvisionally(CONTEXT, { trade: RANGE, model: 'bs' }))).toBeUndefined();
  expect(finish(priceProvisionally(CONTEXT, { trade: RANGE, model: 'lv', engine: 'mc' }))).toBeUndefined();
});

test('a provisional price keeps the digits and the grid warning of the price before it', () => {
  const warning = { code: 'grid-error', message: 'It is uncertain.' };
  const replaced: TicketPrice = { trade: 'a', model: 'lv', engine: 'pde', pv: 1, uncertainty: 3, warnings: [warning] };
  const data = { ...replaced, pv: 2, uncertainty: 0.5, warnings: [], isProvisional: true };
  const shown = steadied({ data, replaced, stale: true, running: true, frames: {} });
  expect(shown.data).toMatchObject({ pv: 2, uncertainty: 3, warnings: [warning] });
});
