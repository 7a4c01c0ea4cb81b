import { describe, expect, test } from 'vitest';
import { resolveBasis } from '../../src-worker/market/basis.ts';
import { isWeekend } from '../../src-worker/market/days.ts';
import { HOLIDAY_RULES } from '../../src-worker/market/holidays.ts';
import type { Moment, Timeline } from '../../src-worker/market/timeline.ts';
import type { MarketSpec } from '../../src-worker/workspace/market-schema.ts';
import { isoDate, type When } from '../../src-worker/workspace/when.ts';

const timelineOf = (underlying: string, valuationDate?: string, more?: Partial<MarketSpec>): Timeline =>
  resolveBasis({ underlying, valuationDate, spot: 1, domestic: 0, foreign: 0, quotes: [], ...more }).timeline;
const at = (timeline: Timeline, when: When): Moment => timeline.resolve(when, 'The expiry', []);

// From QuantLib 1.29, with the Federal Reserve for USD. It lacks Auckland's anniversary day, 1 February.
test.each([
  ['USD', '01-01 01-18 02-15 05-31 07-05 09-06 10-11 11-11 11-25'],
  ['EUR', '01-01 04-02 04-05'],
  ['GBP', '01-01 04-02 04-05 05-03 05-31 08-30 12-27 12-28'],
  ['JPY', '01-01 01-11 02-11 02-23 04-29 05-03 05-04 05-05 07-22 07-23 08-09 09-20 09-23 11-03 11-23 12-31'],
  ['CHF', '01-01 04-02 04-05 05-13 05-24'],
  ['CAD', '01-01 02-15 04-02 05-24 07-01 08-02 09-06 09-30 10-11 11-11 12-27 12-28'],
  ['AUD', '01-01 01-26 04-02 04-05 06-14 08-02 10-04 12-27 12-28'],
  ['NZD', '01-01 01-04 01-25 02-01 02-08 04-02 04-05 04-26 06-07 10-25 12-27 12-28'],
])('the weekday holidays of %s in 2021', (currency, dates) => {
  const days = new Set(HOLIDAY_RULES.get(currency)?.(2021).filter((day) => !isWeekend(day)));
  expect(
    [...days]
      .map((day) => isoDate(day).slice(5))
      .sort()
      .join(' '),
  ).toBe(dates);
});

// Counted on a calendar by the rules in Clark, Foreign Exchange Option Pricing, §1.4 and §1.5.
test.each([
  ['over a weekend', 'EURUSD', '2021-03-04', '2021-03-08'],
  ['a US holiday in between counts', 'EURUSD', '2021-11-24', '2021-11-26'],
  ['but not against the peso', 'USDMXN', '2021-11-24', '2021-11-29'],
  ['never on a US holiday', 'EURUSD', '2021-11-23', '2021-11-26'],
  ['not even for a cross', 'EURGBP', '2021-11-23', '2021-11-26'],
  ["the other currency's holidays do not count", 'USDJPY', '2021-04-30', '2021-05-07'],
  ['the next day', 'USDCAD', '2021-03-04', '2021-03-05'],
  ['but not for its crosses', 'EURCAD', '2021-03-04', '2021-03-08'],
])('spot: %s', (_, pair, today, spot) => {
  expect(timelineOf(pair, today).spotDate).toBe(spot);
});

test.each([
  ['overnight on a Friday', '2021-03-05', 'ON', '2021-03-08', '2021-03-10'],
  ['weeks count from today', '2021-03-04', '1W', '2021-03-11', '2021-03-15'],
  ['months count from spot', '2021-03-04', '2M', '2021-05-06', '2021-05-10'],
  ['month end to month end', '2021-02-24', '1M', '2021-03-29', '2021-03-31'],
  ['delivery stays in its month', '2021-08-26', '2M', '2021-10-27', '2021-10-29'],
])('EURUSD tenors: %s', (_, today, tenor, expiryDate, deliveryDate) => {
  expect(at(timelineOf('EURUSD', today), tenor)).toMatchObject({ expiryDate, deliveryDate });
});

test("adds the user's holidays, and says when a currency has no calendar", () => {
  const timeline = timelineOf('USDCNY', '2021-03-01', { holidays: { CNY: ['2021-03-02'] } });
  expect(timeline.spotDate).toBe('2021-03-04');
  expect(timeline.warnings).toMatchObject([{ code: 'weekends-only' }]);
});

test('with no valuation date, tenors are plain fractions and dates are refused', () => {
  const timeline = timelineOf('EURUSD');
  expect(['1D', '1W', '1M'].map((tenor) => at(timeline, tenor).time)).toEqual(
    [1 / 365, 7 / 365, 1 / 12].map((time) => expect.closeTo(time, 14)),
  );
  expect(() => at(timeline, '2021-03-01')).toThrow(/valuationDate/);
  expect(() => at(timeline, '51Y')).toThrow(/limit of 50 years/);
});

describe('weights', () => {
  const weights = { weekend: 0.1, holiday: 0.5, events: [{ at: '2021-04-06', weight: 3 }] };
  const timeline = timelineOf('EURUSD', '2021-03-31', { weights });

  test('the clock adds up the days of Easter week', () => {
    const { clock, time } = at(timeline, '1W');
    expect(365 * time).toBeCloseTo(7, 12);
    expect(365 * clock).toBeCloseTo(1 + 0.5 + 0.1 + 0.1 + 0.5 + 3 + 1, 12);
  });

  test.each([0.004, 0.0123, 2.5])('time %d comes back from the clock', (time) => {
    expect(timeline.timeAt(timeline.clockAt(time))).toBeCloseTo(time, 12);
  });
});
