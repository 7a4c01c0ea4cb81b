// Explanations that cross days on which something happens to a trade.
import { expect, test } from 'vitest';
import { PRESETS } from '../../src/state/presets/index.ts';
import { calibrate, explain, type Workspace } from '../../src-worker/index.ts';
import { expectNear } from '../support/assert.ts';
import { black, withMarket } from '../support/flat.ts';
import { SKEWED, values, withTrades, type Terms } from '../support/workspaces.ts';

const on = (valuationDate: string, spot: number, trades: Terms[]): Workspace =>
  withTrades(
    {
      format: 1,
      market: {
        underlying: 'EURUSD',
        valuationDate,
        spot,
        domestic: 0,
        foreign: 0,
        quotes: [{ expiry: '1Y', atm: 0.1 }],
      },
    },
    trades,
  );
const CALL: Terms = { type: 'vanilla', option: 'call', strike: 1.2, expiry: '2025-03-19', notional: 100 };

test.each([
  ['gives its spot at expiry', [{ ...CALL, expirySpot: 1.27 }], []],
  ['does not', [CALL], ['assumed-fixing']],
  ['drops it', [], ['assumed-fixing']],
])('an expiry is spot and cash where the later workspace %s', (_, later, codes) => {
  const { total, warnings } = explain(on('2025-03-18', 1.25, [CALL]), on('2025-03-25', 1.27, later), { model: 'bs' });
  expectNear(total.parts.time, 0, 1e-9);
  expectNear(total.parts.spot, 2, 1e-9);
  expectNear(total.parts.cash, -7, 1e-9);
  expect(total.parts.trades).toBe(0);
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});

test('a touch that is marked as paid is cash', () => {
  const touch: Terms = { type: 'touch', kind: 'one-touch', paid: 'hit', upper: 1.3, expiry: '2025-06-17' };
  const later = on('2025-03-25', 1.28, [{ ...touch, touched: true }]);
  const { parts } = explain(on('2025-03-18', 1.25, [touch]), later, { model: 'bs' }).total;
  expect(parts).toMatchObject({ cash: -1, trades: 0 });
});

test('a touch that the later workspace forgets is a change to the trade, and is warned of', () => {
  const touch: Terms = { type: 'touch', kind: 'one-touch', upper: 1.24, expiry: '2025-06-17' };
  const { total, warnings } = explain(on('2025-03-18', 1.25, [touch]), on('2025-03-19', 1.2, [touch]), { model: 'bs' });
  expectNear(total.parts.trades, total.after - 1, 1e-12);
  expect(warnings.map(({ code }) => code)).toEqual(['touch-missing']);
});

test('a leg that expires is cash while the rest runs on, at its own day’s spot', () => {
  const leg = { type: 'vanilla', option: 'call', strike: 1.2 } as const;
  const legs = [{ ...leg, expiry: '2025-03-18' }, leg];
  const trades: Terms[] = [{ type: 'structure', expiry: '2025-06-17', legs }];
  const { parts } = explain(on('2025-03-18', 1.25, trades), on('2025-04-22', 1.4, trades), { model: 'bs' }).total;
  expect(parts).toMatchObject({ cash: expect.closeTo(-0.05, 12), trades: 0 });
});

test('an amended fixing is a change to the trade', () => {
  const asian = (spot: number): Terms => ({
    type: 'asian',
    option: 'call',
    strike: 1,
    expiry: '2025-06-17',
    fixings: ['2025-03-11'],
    pastFixings: [{ at: '2025-03-11', spot }],
  });
  const { parts } = explain(on('2025-03-18', 1.25, [asian(1.2)]), on('2025-03-19', 1.25, [asian(1.3)]), {
    model: 'bs',
  }).total;
  expectNear(parts.trades, 0.1, 1e-12);
});

test('a move of vol is found between rows of other expiries', () => {
  const trades: Terms[] = [{ ...CALL, expiry: '2025-06-17' }];
  const rows = (atm: number, ...expiries: string[]) => ({ quotes: expiries.map((expiry) => ({ expiry, atm })) });
  const before = withMarket(on('2025-03-18', 1.25, trades), rows(0.1, '2025-03-19', '2025-09-16'));
  const after = withMarket(on('2025-03-20', 1.25, trades), rows(0.11, '1M', '1Y'));
  const { parts } = explain(before, after, { model: 'bs' }).total;
  const [low, high] = [0.1, 0.11].map((vol) => 100 * black(1, 1.25, 1.2, (vol * vol * 89) / 365));
  expectNear(parts.atm, high - low, 1e-9);
  expectNear(parts.rest, 0, 1e-9);
});

test('curves by date are rolled, so that a week’s time on a forward is its carry', () => {
  const { market } = PRESETS['usdcny-2022'];
  const forward: Terms = { type: 'forward', strike: 7.007, expiry: '2023-09-26' };
  const before = withTrades({ format: 1, market }, [forward]);
  const after = withMarket(before, {
    valuationDate: '2022-10-10',
    domestic: 0.02,
    forwards: undefined,
    foreign: 0.03,
    quotes: [{ expiry: '1Y', atm: 0.04 }],
  });
  const { total, warnings } = explain(before, after, { model: 'bs' });
  expect(warnings.map(({ code }) => code)).not.toContain('not-separable');
  // Spot stands still while the spot date moves on to 12 October, whose outright was 7.08729.
  expectNear(total.parts.time, 7.007 * (7.09055 / 7.08729 - 1) * 0.9807, 2e-6);
});

test('the refit is what holding the factor’s parameters leaves out', () => {
  const range: Terms = { type: 'touch', kind: 'no-touch', lower: 1.15, upper: 1.35, expiry: '1Y' };
  const before = withTrades({ ...SKEWED, settings: { pde: { preset: 'fast' } } }, [range]);
  const quotes = before.market.quotes.map((row) => ({ ...row, bf25: (row.bf25 ?? 0) + 0.0005 }));
  const after = withMarket(before, { quotes });
  const held = { heston: calibrate(before, { model: 'slv' }).parameters.heston };
  const [[free], [fixed]] = [after, { ...after, models: held }].map((workspace) => values(workspace, [range], 'slv'));
  expectNear(explain(before, after, { model: 'slv' }).total.parts.refit, free - fixed, 1e-10);
});
