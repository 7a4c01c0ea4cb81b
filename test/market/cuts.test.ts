import { describe, expect, test } from 'vitest';
import { dateAndTimeAt, spellTimeOfDay } from '../../src-worker/format/time-of-day.ts';
import { book, price, type Workspace } from '../../src-worker/index.ts';
import { expectNear } from '../support/assert.ts';
import { black } from '../support/flat.ts';
import { warningCodes } from '../support/results.ts';
import { values, withTrades, type Terms } from '../support/workspaces.ts';

const on = (valuationDate: string, market: Partial<Workspace['market']> = {}): Workspace => ({
  format: 1,
  market: {
    underlying: 'EURUSD',
    valuationDate,
    spot: 1.1,
    domestic: 0,
    foreign: 0,
    quotes: [{ expiry: '1Y', atm: 0.1 }],
    ...market,
  },
});
const MORNING = { valuationTime: '08:00 Europe/London' };
const call = (expiry: string, cut?: string): Terms => ({ type: 'vanilla', option: 'call', strike: 1.1, expiry, cut });
const worth = (days: number): number => black(1, 1.1, 1.1, (0.01 * days) / 365);

describe('the days of variance up to a cut', () => {
  // In January New York's cut is at 15:00 UTC and Tokyo's at 06:00. In mid-March only New York is on summer time.
  test.each([
    ['2025-01-15', MORNING, '2025-01-15', undefined, 7 / 31],
    ['2025-03-12', MORNING, '2025-03-12', 'NY', 6 / 30],
    ['2025-01-15', MORNING, '2025-01-16', 'TOK', 22 / 31],
    ['2025-01-15', MORNING, '2025-01-22', undefined, 7],
    ['2025-01-15', {}, '2025-01-22', '15:00 Asia/Tokyo', 6 + 15 / 24],
    // The day on which New York's clocks go forward has 23 hours.
    ['2025-03-05', {}, '2025-03-09', 'TOK', 3 + 15 / 23],
    ['2025-01-15', { conventions: { cut: 'TOK' } }, '2025-01-15', 'NY', 9 / 24],
  ])('from %s %o to %s %s', (today, market, expiry, cut, days) => {
    expectNear(values(on(today, market), [call(expiry, cut)], 'bs')[0], worth(days), 1e-12);
  });

  test('carry each day’s weight', () => {
    const weighted = on('2025-01-15', { weights: { events: [{ at: '2025-01-17', weight: 4 }] } });
    const [before, during, after] = values(
      weighted,
      [call('2025-01-16'), call('2025-01-17', 'TOK'), call('2025-01-17')],
      'bs',
    );
    // Near the money a price squared is linear in the variance.
    expectNear((during ** 2 - before ** 2) / (after ** 2 - before ** 2), 15 / 24, 1e-5);
  });
});

test('a trade past its cut pays on the present spot, and says so', () => {
  const trade: Terms = { type: 'vanilla', option: 'call', strike: 1.09, expiry: '2025-01-15', cut: 'TOK' };
  expectNear(values(on('2025-01-15', MORNING), [trade], 'lv')[0], 0.01, 1e-12);
  expect(warningCodes(on('2025-01-15', MORNING), trade, 'bs')).toEqual(['expires-today']);
});

test('on expiry morning a knock-out near its barrier is short of spot, on the grid as by the formula', () => {
  const knockOut: Terms = {
    type: 'barrier',
    knock: 'out',
    option: 'call',
    strike: 1.07,
    upper: 1.102,
    expiry: '2025-01-15',
  };
  const workspace = withTrades(on('2025-01-15', MORNING), [knockOut]);
  const [formula, grid] = price(workspace, { models: ['bs', 'lv'], greeks: true }).results;
  expect(formula.greeks?.delta).toBeLessThan(-1);
  expectNear(grid.pv, formula.pv ?? NaN, 2e-6);
  expectNear(grid.greeks?.delta, formula.greeks?.delta ?? NaN, 0.01);
});

test('a window that opens today waits for the cut', () => {
  const touch: Terms = { type: 'touch', kind: 'no-touch', upper: 1.0999, expiry: '1W', window: { from: '2025-01-15' } };
  expect(values(on('2025-01-15'), [touch], 'bs')).toEqual([0]);
  expect(values(on('2025-01-15', MORNING), [touch], 'bs')[0]).toBeGreaterThan(0.03);
});

test('an hour before its window closes, a no-touch gains as one that then expires', () => {
  const touch = { type: 'touch', kind: 'no-touch', upper: 1.1001 } as const;
  const trades: Terms[] = [
    { ...touch, expiry: '2025-01-15' },
    { ...touch, expiry: '2W', window: { to: '2025-01-15' } },
  ];
  const workspace = withTrades(on('2025-01-15', { valuationTime: '09:00 America/New_York' }), trades);
  const [formula, grid] = price(workspace, { models: ['bs'], greeks: true }).results.map(
    ({ greeks }) => greeks?.theta ?? NaN,
  );
  expectNear(grid, formula, 0.01 * formula);
});

test('legs share their structure’s cut, and booking keeps it', () => {
  const legs = [{ type: 'vanilla', option: 'call', strike: 1.1 } as const];
  const workspace = withTrades(on('2025-01-15'), [{ type: 'structure', expiry: 'ON', cut: 'TOK', legs }]);
  expectNear(price(book(workspace).workspace, { models: ['bs'] }).results[0].pv, worth(15 / 24), 1e-12);
});

test('Friday’s hours are said to carry Saturday’s weight', () => {
  const friday = on('2025-01-17', { ...MORNING, weights: { weekend: 0.1 } });
  expect(warningCodes(friday, call('2025-01-17'), 'bs')).toContain('cut-weight');
});

test.each([
  [{ valuationTime: '08:00 BST' }, /valuationTime.*IANA zone/],
  [{ valuationTime: '24:00 Europe/London' }, /valuationTime.*IANA zone/],
  [{ conventions: { cut: '10:00 America/Gotham' } }, /conventions.cut.*NY, TOK/],
  [{ ...MORNING, valuationDate: undefined }, /needs a valuationDate/],
  [{ valuationTime: '23:00 Pacific/Honolulu', conventions: { cut: 'TOK' } }, /past the next day's cut/],
])('%o is refused', (market, cause) => {
  expect(() => values(on('2025-01-15', market), [call('1W')], 'bs')).toThrow(cause);
});

test.each([
  ['ny', 'NY'],
  ['Tokyo cut', 'TOK'],
  ['10am NY', '10:00 America/New_York'],
  ['TKY 3pm', '15:00 Asia/Tokyo'],
  ['0800 london', '08:00 Europe/London'],
  ['12:30 am Hong Kong', '00:30 Asia/Hong_Kong'],
  ['9:15', '09:15 Europe/Zurich'],
  ['14pm London', '14pm London'],
  ['London', 'London'],
])('%s is spelt %s', (typed, spelt) => expect(spellTimeOfDay(typed, 'Europe/Zurich')).toBe(spelt));

test('an instant has its zone’s own date', () => {
  const instant = Date.UTC(2025, 0, 15, 23, 30, 59);
  expect(dateAndTimeAt(instant, 'Asia/Tokyo')).toEqual({ date: '2025-01-16', time: '08:30 Asia/Tokyo' });
});
