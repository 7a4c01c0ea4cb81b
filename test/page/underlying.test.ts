import { describe, expect, test } from 'vitest';
import { summariseMarket } from '../../src-worker/reports/market-summary.ts';
import type { Workspace } from '../../src-worker/index.ts';
import { isSameUnderlying, withUnderlying } from '../../src/market/changes/underlying.ts';
import { PRESETS } from '../../src/state/presets/index.ts';
import { DOMESTIC, FLAT, FOREIGN, forwardAt, withMarket } from '../support/flat.ts';
import { contextOf } from '../support/workspaces.ts';

describe('another pair', () => {
  test.each([
    ['USDJPY', DOMESTIC, 0],
    ['GBPUSD', 0, DOMESTIC],
    ['EURJPY', FOREIGN, 0],
    ['USDEUR', DOMESTIC, FOREIGN],
    ['AUDNZD', 0, 0],
  ])('%s takes the curves of the currencies that it shares with EURUSD', (underlying, foreign, domestic) => {
    expect(withUnderlying(FLAT, { underlying }).workspace.market).toMatchObject({ underlying, foreign, domestic });
  });

  test('turns outrights into the rate that they imply, or says that they are gone', () => {
    const outrights = withMarket(FLAT, { foreign: undefined, forwards: [{ at: '2Y', forward: forwardAt(2) }] });
    const implied = summariseMarket(contextOf(outrights)).curves.foreign;
    const { market } = withUnderlying(outrights, { underlying: 'EURJPY' }, implied).workspace;
    expect(market.foreign).toEqual([{ at: '2Y', rate: expect.closeTo(FOREIGN, 10) as number }]);
    expect(market.forwards).toBeUndefined();
    const { details } = withUnderlying(outrights, { underlying: 'EURJPY' });
    expect(details.join(' ')).toMatch(/EUR curve is now zero.*Removed: the forwards/);
  });

  test('takes a Hull-White model along with its curve', () => {
    const old = PRESETS['long-dated'];
    const { models } = withUnderlying(old, { underlying: 'EURUSD' }).workspace;
    expect(models?.rates).toEqual({ domestic: old.models?.rates?.foreign });
  });

  test('ends a preset’s title, note and exotics, but not the user’s', () => {
    const preset = PRESETS['eurusd-2012'];
    const { workspace } = withUnderlying(preset, { underlying: 'GBPUSD' });
    expect([workspace.title, workspace.note, workspace.market.exotics]).toEqual([undefined, undefined, undefined]);
    const exotics = preset.market.exotics?.map((exotic) => ({ ...exotic, price: 0.5 }));
    const edited: Workspace = { ...withMarket(preset, { exotics }), title: 'Mine', note: 'My note' };
    const changed = withUnderlying(edited, { underlying: 'GBPUSD' }).workspace;
    expect(changed).toMatchObject({ title: 'Mine', note: 'My note', market: { exotics } });
  });
});

test('a foreign curve and a dividend yield never stand in for each other', () => {
  const equity = withUnderlying(FLAT, { underlying: 'EURUSD', assetClass: 'equity' }).workspace;
  expect(equity.market).toMatchObject({ domestic: DOMESTIC, foreign: 0 });
  const paying = withMarket(equity, { foreign: 0.03, dividends: [{ at: 0.5, cash: 0.01 }] });
  const { market } = withUnderlying(paying, { underlying: 'EURUSD', assetClass: 'fx' }).workspace;
  expect([market.domestic, market.foreign, market.dividends]).toEqual([DOMESTIC, 0, undefined]);
});

test('another spelling, or another name for an equity, is the same underlying', () => {
  expect(isSameUnderlying(FLAT.market, { underlying: 'eur/usd', assetClass: 'fx' })).toBe(true);
  expect(isSameUnderlying(PRESETS['equity-index'].market, { underlying: 'SPX', assetClass: 'equity' })).toBe(true);
  expect(isSameUnderlying(FLAT.market, { underlying: 'USDEUR' })).toBe(false);
});
