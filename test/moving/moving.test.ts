import { describe, expect, test } from 'vitest';
import { moveBetween, placeSamples } from '../../src-worker/moving/between-markets.ts';
import { parseWorkspace, price, type Trade, type Workspace } from '../../src-worker/index.ts';
import type { MarketSpec } from '../../src-worker/workspace/market-schema.ts';
import { finishSample, sampleBehind } from '../../src/market/changes/samples.ts';
import { withoutJointTrades } from '../../src-worker/workspace/triangle.ts';
import { PRESETS } from '../../src/state/presets/index.ts';
import { DOMESTIC, FLAT, FOREIGN, SPOT, VOL } from '../support/flat.ts';
import { contextOf, SKEWED } from '../support/workspaces.ts';

const flat = (spot: number, domestic: number, foreign: number, atm: number, expiry = '2Y'): MarketSpec => ({
  underlying: 'USDJPY',
  spot,
  domestic,
  foreign,
  quotes: [
    { expiry: '1W', atm },
    { expiry, atm },
  ],
});

const YEN = flat(150, 0.005, 0.045, 0.09);
const LIRA = flat(35, 0.45, 0.04, 0.12);
const TOUCH: Trade = { id: 'touch', type: 'touch', kind: 'one-touch', expiry: '1Y', lower: 1.15 };

describe('a user’s trades', () => {
  test('keep Black’s d₊ between flat markets', () => {
    const dPlus = (Math.log(SPOT / 1.15) + DOMESTIC - FOREIGN + VOL ** 2 / 2) / VOL;
    const level = 150 * Math.exp(0.005 - 0.045 + 0.09 ** 2 / 2 - 0.09 * dPlus);
    const { moved } = moveBetween([TOUCH], FLAT.market, YEN);
    expect(moved).toEqual([{ ...TOUCH, lower: expect.closeTo(level, 2) as number }]);
  });

  test('scale with spot where nothing else changes, whatever the smile', () => {
    const terms = { type: 'barrier', knock: 'out', option: 'call', expiry: '6M', id: 'out' } as const;
    const trade: Trade = { ...terms, strike: 1.2, upper: 1.4, rebate: 0.01 };
    const { moved } = moveBetween([trade], SKEWED.market, { ...SKEWED.market, spot: 125 });
    expect(moved).toEqual([{ ...terms, strike: 120, upper: 140, rebate: 1 }]);
  });

  test('are refused with the cause where no move is right', () => {
    const trades: Trade[] = [
      { id: 'formula', type: 'custom', expiry: '1Y', payoff: 'max(S - 1.2, 0)' },
      { ...TOUCH, id: 'stray', lower: 0.01 },
      TOUCH,
    ];
    const { moved, refused } = moveBetween(trades, FLAT.market, LIRA);
    expect(moved).toEqual([]);
    expect(refused.map(({ cause }) => /formula|too far|other side/.exec(cause)?.[0])).toEqual([
      'formula',
      'too far',
      'other side',
    ]);
  });
});

function followed(trades: Trade[], market: MarketSpec): Trade[] {
  const samples = trades.flatMap((trade) => sampleBehind(trade) ?? []);
  return placeSamples(samples, market).map((placed, n) => finishSample(samples[n], placed, market));
}

describe('sample trades', () => {
  const markets: Record<string, MarketSpec> = {
    yen: YEN,
    'a high carry': LIRA,
    'a peg': flat(7.8, 0.03, 0.045, 0.008),
    'one month of quotes': flat(150, 0, 0, 0.1, '1M'),
    'an index': PRESETS['equity-index'].market,
    'a calendar': PRESETS['usdcny-2022'].market,
  };
  const presets: Workspace[] = Object.values(PRESETS).map(withoutJointTrades);

  test.each(Object.entries(markets))('of every preset are alive on %s, and are known again', (_, market) => {
    const { expiries, timeline } = contextOf({ format: 1, market }).market;
    for (const { trades: originals = [] } of presets) {
      const workspace = parseWorkspace({ format: 1, market, trades: followed(originals, market) });
      const { trades = [] } = workspace;
      expect(trades.filter(sampleBehind)).toHaveLength(originals.length);
      const { results, warnings } = price(workspace, { models: ['bs'] });
      expect(warnings.filter(({ code }) => code === 'touched')).toEqual([]);
      trades.forEach(({ id, type, expiry, notional = 1 }, n) => {
        const { time } = timeline.resolve(expiry, id, []);
        expect(time).toBeLessThanOrEqual(expiries[expiries.length - 1].time);
        const premium = Math.abs(results[n].pv ?? 0) / notional;
        const usual = type === 'touch' || type === 'prdc' ? 1 : market.spot * expiries[0].atmVol * Math.sqrt(time);
        expect(premium / usual, id).toBeGreaterThan(0.005);
      });
    }
  });

  test('lose the old level from their names', () => {
    const [touch] = followed(PRESETS['eurusd-2012'].trades ?? [], { ...PRESETS['eurusd-2012'].market, spot: 125.7 });
    expect(touch).toMatchObject({ id: 'Touch 110, 1Y', lower: 110 });
  });

  test('become the user’s own with any edit', () => {
    const [original] = PRESETS['eurusd-2012'].trades ?? [];
    const [placed] = followed([original], YEN);
    const edits = [{ lower: 1.11 }, { expiry: '9M' }, { notional: 5 }, { id: 'Mine' }, { paid: 'hit' }];
    for (const trade of [original, placed])
      for (const edit of edits) expect(sampleBehind({ ...trade, ...edit } as Trade)).toBeUndefined();
  });
});
