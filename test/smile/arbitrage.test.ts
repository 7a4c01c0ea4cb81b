import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { proposeRepair, type Repair, type RepairMethod } from '../../src-worker/repair/repair.ts';
import { createContext } from '../../src-worker/models/open.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { arbitrageWarnings } from '../../src-worker/smile/arbitrage.ts';
import { resolveMarket } from '../../src-worker/smile/resolve.ts';
import type { Warning } from '../../src-worker/format/errors.ts';
import type { MarketSpec, QuoteRow } from '../../src-worker/workspace/market-schema.ts';
import { PRESETS } from '../../src/state/presets/index.ts';
import { SKEWED, specOf } from './support.ts';

const warningsOf = (market: MarketSpec): Warning[] => arbitrageWarnings(resolveMarket(market).expiries);
const codesOf = (...quotes: QuoteRow[]): string[] => warningsOf(specOf(quotes)).map(({ code }) => code);
const repair = (market: MarketSpec, method: RepairMethod = 'least'): Repair =>
  finish(proposeRepair(createContext({ format: 1, market }), method));
const struck = (expiry: string, ...vols: number[]): QuoteRow => ({ expiry, strikes: [0.9, 1, 1.1], vols });

describe('the checks', () => {
  test.each(Object.entries(PRESETS))(
    'find arbitrage in the preset %s only if it is meant to have some',
    (id, { market }) => {
      expect(warningsOf(market).length > 0).toBe(id === 'arbitrage' || id === 'listed-chain');
    },
  );

  test('C1 fails once total variance falls: 20% for one year is 10% for four', () => {
    expect(codesOf({ expiry: '1Y', atm: 0.2 }, { expiry: '4Y', atm: 0.1001 })).toEqual([]);
    expect(codesOf({ expiry: '1Y', atm: 0.2 }, { expiry: '4Y', atm: 0.0999 })).toEqual(['condition-c1']);
  });

  test('a calendar arbitrage in one wing marks the quotes at that strike', () => {
    const warnings = warningsOf(specOf([struck('12M', 0.13, 0.1, 0.1), struck('13M', 0.12, 0.1, 0.1)]));
    expect(warnings.map(({ code }) => code)).toEqual(['calendar-arbitrage']);
    expect(new Set(warnings[0].paths?.map((path) => path.join('.')))).toEqual(
      new Set(['market.quotes.0.vols.0', 'market.quotes.1.vols.0']),
    );
  });

  test('a butterfly fails once its middle call costs more than the mean of the other two', () => {
    // At 10% the outer calls cost 0.10712 and 0.00954. Their mean is the middle call's price at 14.63%.
    expect(codesOf(struck('1Y', 0.1, 0.146, 0.1))).toEqual([]);
    expect(codesOf(struck('1Y', 0.1, 0.147, 0.1))).toEqual(['butterfly-arbitrage']);
  });

  test('a call that costs more at a higher strike is an arbitrage', () => {
    expect(warningsOf(specOf([{ expiry: '1Y', strikes: [1, 1.1], vols: [0.1, 0.3] }]))[0].message).toMatch(
      /1Y.*call spread/,
    );
  });

  test('C2 needs butterflies that are positive and grow outward', () => {
    expect(codesOf({ ...SKEWED, bf10: 0.003 })).toEqual(['condition-c2']);
    expect(codesOf({ ...SKEWED, bf25: -0.001 })).toEqual(['condition-c2']);
  });
});

describe('repair', () => {
  test('mends the preset within its bids and asks', () => {
    const { market } = PRESETS.arbitrage;
    const { quotes, changes, remaining } = repair(market);
    expect(remaining).toBe(0);
    expect(warningsOf({ ...market, quotes })).toEqual([]);
    for (const { expiry, quote, from, to } of changes) {
      const spreads = market.quotes.find((row) => row.expiry === expiry)?.spreads as Record<string, number>;
      expect(Math.abs(to - from)).toBeLessThanOrEqual(spreads[quote.toLowerCase()] / 2);
    }
  });

  test('by the fewest quotes, finds the preset’s two slips and puts each between its neighbours', () => {
    const { market } = PRESETS.arbitrage;
    const { quotes, changes } = repair(market, 'fewest');
    expect(changes.map(({ expiry, quote, isSlip }) => [expiry, quote, isSlip])).toEqual([
      ['2M', 'ATM', true],
      ['1Y', 'BF25', true],
    ]);
    expect(changes[0].to).toBeCloseTo(0.083, 3);
    expect(changes[1].to).toBeCloseTo(0.0033, 3);
    expect(warningsOf({ ...market, quotes })).toEqual([]);
  });

  test.each([0, 1, 2, 3, 4].flatMap((row) => [0.5, 2].map((slip) => [row, slip])))(
    'blames row %i when its vol is mistyped by a factor of %f',
    (row, slip) => {
      const rows = [3, 4, 5, 6, 7].map((months, n) => ({
        ...SKEWED,
        expiry: `${months}M`,
        atm: (0.1 + 0.001 * n) * (n === row ? slip : 1),
      }));
      const { changes } = repair(specOf(rows), 'fewest');
      const blamed = warningsOf(specOf(rows)).length ? [rows[row].expiry] : [];
      expect(changes.map(({ expiry }) => expiry)).toEqual(blamed);
    },
  );

  test('leaves sound quotes alone', () => {
    expect(repair(specOf([SKEWED]))).toEqual({ quotes: [SKEWED], changes: [], remaining: 0 });
  });

  test('is the smallest change: two butterflies in the wrong order meet halfway', () => {
    const [row] = repair(specOf([{ ...SKEWED, bf10: 0.002 }])).quotes;
    expect(row).toEqual({ ...SKEWED, bf25: expect.closeTo(0.003, 4), bf10: expect.closeTo(0.003, 4) });
  });

  test('says so when it must go outside the spread', () => {
    const spreads = { atm: 0.001 };
    const { changes, remaining } = repair(
      specOf([
        { expiry: '1Y', atm: 0.2, spreads },
        { expiry: '2Y', atm: 0.1, spreads },
      ]),
    );
    expect(remaining).toBe(0);
    expect(changes.map(({ withinSpread }) => withinSpread)).toEqual([false, false]);
  });

  test.each(['fewest', 'least'] as const)('removes whatever random slips cause, by the %s', (method) => {
    const slips = fc.array(fc.tuple(fc.integer({ min: -25, max: 25 }), fc.integer({ min: -8, max: 12 })), {
      minLength: 3,
      maxLength: 3,
    });
    const property = fc.property(slips, (moves) => {
      const market = specOf(
        moves.map(([atm, fly], i) => ({
          ...SKEWED,
          expiry: `${i + 3}M`,
          atm: 0.1 + atm / 1000,
          bf25: 0.004 + fly / 1000,
        })),
      );
      expect(warningsOf({ ...market, quotes: repair(market, method).quotes })).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });
});
