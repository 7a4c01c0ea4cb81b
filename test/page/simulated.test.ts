// The page's own way to a price, against the library's.
import { expect, test } from 'vitest';
import { withSimulation } from '../../src/shared/prices/simulated.ts';
import { price } from '../../src-worker/index.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { planBatches, runBatches } from '../../src-worker/pricing/simulation.ts';
import { priceTicket } from '../../src-worker/pricing/ticket.ts';
import { black, DOMESTIC, FLAT, forwardAt, VOL } from '../support/flat.ts';
import { contextOf, SKEWED } from '../support/workspaces.ts';

const done = <Result>(data: Result, stale = false) => ({ data, stale, running: stale, frames: {} });

const trade = {
  id: 'TARF',
  type: 'tarf',
  option: 'call',
  strike: 1.24,
  target: 0.05,
  expiry: '3M',
  fixings: { every: 'month' },
  notional: -1000,
} as const;
const workspace = { ...SKEWED, trades: [trade], settings: { mc: { paths: 1024 } } };
const context = contextOf(workspace);
const subject = { trade, model: 'lv' } as const;
const ticket = finish(priceTicket(context, subject));
const plan = finish(planBatches(context, subject));
const runs = [0, 8].map((first) =>
  finish(runBatches(context, { ...subject, ...plan, batches: Array.from({ length: 8 }, (_, n) => first + n) })),
);

test('batches from the pool give the library’s price and errors', () => {
  const [{ pv = NaN, standardError = NaN, uncertainty = NaN }] = price(workspace, { models: ['lv'] }).results;
  expect(ticket.needsPaths).toBe(true);
  const { data, stale } = withSimulation(
    done(ticket),
    done(plan),
    runs.map((run) => done(run)),
  );
  expect(stale).toBe(false);
  expect([data?.pv, data?.standardError, data?.uncertainty]).toEqual(
    [pv, standardError, uncertainty].map((value) => expect.closeTo(value, 9)),
  );
  expect(data?.simulation?.flows.reduce((total, { value }) => total + value, 0)).toBeCloseTo(pv, 9);
});

test('old batches are never averaged with new ones', () => {
  const { data, stale, progress } = withSimulation(done(ticket), done(plan), [done(runs[0]), done(runs[1], true)]);
  expect([data?.simulation?.values, stale, progress?.fraction]).toEqual([runs[0].values, true, 0.5]);
});

test('a ticket has its price at once where that needs no paths, with its strike as a level', () => {
  const call = { id: 'call', type: 'vanilla', option: 'call', strike: 'ATM', expiry: 1 } as const;
  const { pv, strike, needsPaths } = finish(priceTicket(contextOf(FLAT), { trade: call, model: 'bs' }));
  const neutral = forwardAt(1) * Math.exp(VOL ** 2 / 2);
  const expected = Math.exp(-DOMESTIC) * black(1, forwardAt(1), neutral, VOL ** 2);
  expect([pv, strike, needsPaths]).toEqual([expect.closeTo(expected, 10), expect.closeTo(neutral, 10), undefined]);
});
