import { expect, test } from 'vitest';
import { movableBarrier, widestGap } from '../../src/shared/prices/widest-gap.ts';
import { decodeLink, pack } from '../../src/state/keeping/link.ts';
import { tradeFilter } from '../../src/views/pricing/list/trade-filter.ts';
import { price } from '../../src-worker/index.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { solveFor } from '../../src-worker/pricing/solve.ts';
import type { Trade } from '../../src-worker/products/registry.ts';
import { FLAT } from '../support/flat.ts';
import { contextOf } from '../support/workspaces.ts';

const expiry = '1Y';
const call = { type: 'vanilla', option: 'call', strike: 1.3 } as const;
const put = { type: 'vanilla', option: 'put', strike: 1.1 } as const;
const BOOK: Trade[] = [
  { id: '1', type: 'touch', kind: 'one-touch', expiry, lower: 1.1 },
  { id: '2', type: 'touch', kind: 'no-touch', expiry, lower: 1.1, upper: 1.4 },
  { id: '3', type: 'touch', kind: 'no-touch', expiry: '6M', upper: 1.4, notional: -1 },
  { ...call, id: '4', type: 'barrier', knock: 'out', expiry, upper: 1.4 },
  { ...put, id: '5', type: 'barrier', knock: 'in', expiry, lower: 1 },
  { ...call, id: '6 client', expiry },
  { ...put, id: '7', type: 'tarf', target: 0.1, expiry, fixings: { every: 'month' } },
  { id: '8', type: 'structure', expiry, legs: [call, { ...put, notional: -1 }] },
];

test.each([
  ['', '12345678'],
  ['touch', '123'],
  ['tou', '123'],
  ['One-touch', '1'],
  ['no touch', '23'],
  ['NT', '23'],
  ['DNT', '2'],
  ['double no touch', '2'],
  ['sold touch', '3'],
  ['touch 6m', '3'],
  ['barrier', '45'],
  ['barrier call', '4'],
  ['knock out', '4'],
  ['RKO', '4'],
  ['up and out', '4'],
  ['down and out', ''],
  ['KI put', '5'],
  ['call', '468'],
  ['vanilla call', '68'],
  ['tarf', '7'],
  ['target redemption', '7'],
  ['risk reversal', '8'],
  ['straddle', ''],
  ['client', '6'],
  ['swaption', ''],
  ['円', ''],
  ['(', ''],
])('the filter "%s" finds trades %s', (filter, found) => {
  expect(
    BOOK.filter(tradeFilter(filter))
      .map(({ id }) => id[0])
      .join(''),
  ).toBe(found);
});

test('the widest gap is a share of the price, but for a trade that is worth next to nothing', () => {
  const [touch, range, far, knockOut] = BOOK.filter(movableBarrier);
  expect(
    widestGap(
      [touch, knockOut],
      [
        [27, 29],
        [1, 1.2],
      ],
    ),
  ).toBe(1);
  expect(
    widestGap(
      [far, range],
      [
        [0.01, 0.05],
        [-28, -32],
      ],
    ),
  ).toBe(1);
  expect(
    widestGap(
      [touch, range],
      [
        [27, 27.001],
        [28, 28.01],
      ],
    ),
  ).toBe(0);
  expect(
    widestGap(
      [touch, range],
      [
        [27, undefined],
        [28, 28],
      ],
    ),
  ).toBe(1);
});

test('a link that names no trade shows the first', () => {
  expect(decodeLink(pack({ workspace: FLAT, view: { tab: 'pricing' } })).view.trade).toBe(0);
});

test('the solver meets a premium in % of the strike that it finds, and refuses in that unit', () => {
  const trade = { ...call, id: 'Call', expiry, notional: 1e6 };
  const premium = { unit: '% of USD', scale: 100 / 1e6, isOfStrike: true };
  const solve = (target: number) =>
    finish(solveFor(contextOf(FLAT), { trade, model: 'bs', paths: ['strike'], target, premium, name: 'the strike' }));
  const solved = solve(8);
  const [{ pv = NaN }] = price({ ...FLAT, trades: [solved.trade] }, { models: ['bs'] }).results;
  expect((100 * pv) / (1e6 * solved.value)).toBeCloseTo(8, 4);
  expect(() => solve(-2)).toThrow(/the strike .* -2% of USD under Black-Scholes: .* runs from .*% of USD\.$/);
});
