import { describe, expect, test } from 'vitest';
import { resolveBasis } from '../../src-worker/market/basis.ts';
import { isWeekend } from '../../src-worker/market/days.ts';
import { HOLIDAY_RULES } from '../../src-worker/market/holidays.ts';
import type { Moment } from '../../src-worker/format/moment.ts';
import type { Timeline } from '../../src-worker/market/timeline.ts';
import { resolveMarket } from '../../src-worker/smile/resolve.ts';
import type { MarketSpec } from '../../src-worker/workspace/market-schema.ts';
import { dayOf, isoDate, type When } from '../../src-worker/format/when.ts';

const timelineOf = (underlying: string, valuationDate?: string, more?: Partial<MarketSpec>): Timeline =>
  resolveBasis({ underlying, valuationDate, spot: 1, domestic: 0, foreign: 0, quotes: [], ...more }).timeline;
const at = (timeline: Timeline, when: When): Moment => timeline.resolve(when, 'The expiry', []);

function weekdayHolidays(currency: string, year: number): string {
  const days = new Set(HOLIDAY_RULES.get(currency)?.(year).filter((day) => !isWeekend(day)));
  return [...days]
    .map((day) => isoDate(day).slice(5))
    .sort()
    .join(' ');
}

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
  expect(weekdayHolidays(currency, 2021)).toBe(dates);
});

// From QuantLib 1.29. It lacks Denmark's bank holidays: 22 May, and 24 and 31 December.
test.each([
  ['JPY', 2002, '01-01 01-02 01-03 01-14 02-11 03-21 04-29 05-03 05-06 09-16 09-23 10-14 11-04 12-23 12-31'],
  ['SEK', 2020, '01-01 01-06 04-10 04-13 05-01 05-21 06-19 12-24 12-25 12-31'],
  ['NOK', 2020, '01-01 04-09 04-10 04-13 05-01 05-21 06-01 12-24 12-25'],
  ['DKK', 2020, '01-01 04-09 04-10 04-13 05-08 05-21 05-22 06-01 06-05 12-24 12-25 12-31'],
  ['PLN', 2020, '01-01 01-06 04-13 05-01 06-11 11-11 12-25'],
  ['CZK', 2020, '01-01 04-10 04-13 05-01 05-08 07-06 09-28 10-28 11-17 12-24 12-25'],
  ['HUF', 2020, '01-01 04-10 04-13 05-01 06-01 08-20 10-23 12-25'],
  ['ZAR', 2020, '01-01 04-10 04-13 04-27 05-01 06-16 08-10 09-24 12-16 12-25'],
  ['MXN', 2020, '01-01 02-03 03-16 04-09 04-10 05-01 09-16 11-02 11-16 12-25'],
  ['BRL', 2020, '01-01 02-24 02-25 04-10 04-21 05-01 06-11 09-07 10-12 11-02 12-25'],
])('the weekday holidays of %s in %d', (currency, year, dates) => {
  expect(weekdayHolidays(currency, year)).toBe(dates);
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
  ['the Anzac Monday of New South Wales', 'AUDUSD', '2027-04-22', '2027-04-27'],
  ['never on a Friday in the Gulf', 'USDSAR', '2025-03-12', '2025-03-17'],
  ['though Friday counts as a day', 'USDSAR', '2025-03-13', '2025-03-17'],
  ['the Emirates before their weekend moved', 'USDAED', '2021-03-10', '2021-03-15'],
  ['and after', 'USDAED', '2025-03-12', '2025-03-14'],
  ['Midsummer Eve', 'EURSEK', '2025-06-18', '2025-06-23'],
  ["Mexico's Independence Day", 'USDMXN', '2025-09-12', '2025-09-17'],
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

test.each([
  ['2026-05-01', 'ON', '2026-05-04'],
  ['2024-12-30', 'ON', '2024-12-31'],
  ['2024-12-31', 'ON', '2025-01-02'],
  ['2026-04-28', '1W', '2026-05-05'],
])('USDJPY on %s: %s expires on any weekday but 1 January', (today, tenor, expiryDate) => {
  expect(at(timelineOf('USDJPY', today), tenor).expiryDate).toBe(expiryDate);
});

test('a standard tenor grid loads on every weekday of a year, and says when two tenors share a date', () => {
  const tenors = ['ON', '2D', '1W', '2W', '3W', '4W', '1M', '2M'];
  let clashes = 0;
  for (let day = dayOf(2026, 1, 1); day < dayOf(2027, 1, 1); day++) {
    if (isWeekend(day)) continue;
    const curve = tenors.map((tenor) => ({ at: tenor, rate: 0.02 }));
    const quotes = tenors.map((expiry) => ({ expiry, atm: 0.1 }));
    const spec = {
      underlying: 'USDJPY',
      valuationDate: isoDate(day),
      spot: 150,
      domestic: curve,
      foreign: curve,
      quotes,
    };
    const { expiries, warnings } = resolveMarket(spec);
    const leftOut = warnings.filter(
      ({ code, message }) => code === 'same-date' && message.includes('quotes are left out'),
    );
    expect(expiries.length + leftOut.length).toBe(tenors.length);
    expect(expiries.map(({ label }) => label)).toContain('1M');
    clashes += leftOut.length;
  }
  expect(clashes).toBeGreaterThan(0);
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
