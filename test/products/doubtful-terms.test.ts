import { expect, it } from 'vitest';
import { importQuotes, price } from '../../src-worker/index.ts';
import { withMarket } from '../support/flat.ts';
import { SKEWED } from '../support/workspaces.ts';

const codesOf = (market: object, trade: object): string[] => {
  const workspace = { ...withMarket(SKEWED, market), trades: [{ id: 'A', expiry: '1Y', ...trade }] };
  return price(JSON.stringify(workspace), { models: ['bs'] }).warnings.map(({ code }) => code);
};

it.each([
  [{ every: 'week' }, undefined, true],
  [{ every: 'day' }, 52, true],
  [['3M', '6M', '9M', '1Y'], 252, true],
  [{ every: 'week' }, 52, false],
  [{ every: 'day' }, 365, false],
  [['3M', '6M', '9M', '1Y'], 4, false],
])('a swap with the fixings %j, annualised by %s, is warned of: %s', (fixings, annualisation, isWarned) => {
  const swap = {
    type: 'variance-swap',
    strike: 0.1,
    expiry: Array.isArray(fixings) ? '1Y' : '2W',
    fixings,
    annualisation,
  };
  expect(codesOf({}, swap).includes('annualisation')).toBe(isWarned);
});

it('warns of a rebate that is more than spot', () => {
  const trade = { type: 'barrier', knock: 'out', option: 'call', strike: 1.25, upper: 1.5 };
  expect(codesOf({}, { ...trade, rebate: 20_000 })).toContain('large-rebate');
  expect(codesOf({}, { ...trade, rebate: 0.002 })).not.toContain('large-rebate');
});

it.each([
  [{ price: 1.5 }, 0.02, true],
  [{ price: -0.1 }, 0.02, true],
  [{ price: 1.02 }, 0.02, true],
  [{ price: 1.02 }, -0.03, false],
  [{ price: 1.1, payout: 'foreign' }, 0.02, false],
  [{ price: -5e5, notional: -1e6 }, 0.02, false],
])('a touch quoted as %j, at a rate of %d, is warned of: %s', (terms, domestic, isWarned) => {
  const exotics = [{ id: 'OT', type: 'touch', kind: 'one-touch', expiry: '1Y', upper: 1.4, ...terms }];
  const codes = codesOf({ exotics, domestic, spot: 1.25 }, { type: 'forward', strike: 1.25 });
  expect(codes.includes('impossible-quote')).toBe(isWarned);
});

it.each([
  ['OT,1Y,,1.4,150%', /not a share of the payout/],
  ['DNT,1Y,1.1,,20%', /needs both of its barriers/],
  ['NT,1Y,1.1,#N/A,20%', /a barrier is #N\/A/],
])('refuses the touch quote %s', async (line, cause) => {
  const text = `Type,Expiry,Lower,Upper,Price\nOT,6M,,1.4,20%\n${line}`;
  await expect(importQuotes(text, { into: SKEWED })).rejects.toThrow(cause);
});
