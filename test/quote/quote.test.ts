import { describe, expect, it } from 'vitest';
import { quote, type Trade, type Workspace } from '../../src-worker/index.ts';
import { createContext } from '../../src-worker/models/open.ts';
import { inverseNormal, normalCdf, normalDensity } from '../../src-worker/numerics/normal.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { USUAL_CHOICES, type QuoteChoices } from '../../src-worker/quote/choices.ts';
import { deltaNow, unwindsAtBarriers } from '../../src-worker/quote/deltas.ts';
import { vanillaHedges } from '../../src-worker/quote/hedge-cost.ts';
import { quoteMid } from '../../src-worker/quote/mid.ts';
import { shiftBarriers } from '../../src-worker/quote/shift.ts';
import { assembleQuote, type Quote, type QuoteParts } from '../../src-worker/quote/two-way.ts';
import { quoteText } from '../../src-worker/quote/words.ts';
import { black, DOMESTIC, FLAT, FOREIGN, forwardAt, SPOT, VOL, withMarket } from '../support/flat.ts';

const MILLION = 1e6;
const COMMON = { id: 't', expiry: 1, notional: MILLION };
const CALL: Trade = { ...COMMON, type: 'vanilla', option: 'call', strike: 1.3 };
const ONE_TOUCH: Trade = { ...COMMON, type: 'touch', kind: 'one-touch', upper: 1.4 };
const KNOCK_OUT: Trade = { ...COMMON, type: 'barrier', knock: 'out', option: 'call', strike: 1.3, lower: 1.2 };
const YEN = withMarket(FLAT, { underlying: 'USDJPY' });

interface Setting extends Partial<QuoteChoices>, Pick<QuoteParts, 'range'> {
  workspace?: Workspace;
  model?: 'bs' | 'lv';
}

/** A quote with a range that is given, so that no family of models is calibrated. */
function quoted(trade: Trade, { workspace = FLAT, model = 'bs', range, ...chosen }: Setting = {}): Required<Quote> {
  const context = createContext(workspace);
  const choices = { ...USUAL_CHOICES, ...chosen };
  const subject = { trade, model };
  const mid = finish(quoteMid(context, subject));
  const held = Math.sign(mid.notional) * mid.value;
  const parts = {
    mid,
    range: range ?? { low: held, high: held },
    hedges: finish(vanillaHedges(context, subject)),
    shifted: choices.shift ? finish(shiftBarriers(context, { ...subject, shift: choices.shift })) : undefined,
    now: finish(deltaNow(context, subject)),
    atBarriers: finish(unwindsAtBarriers(context, subject)),
  };
  return assembleQuote(parts, choices) as Required<Quote>;
}

const codesOf = ({ warnings }: Quote): string[] => warnings.map(({ code }) => code);
const expectNear = (value: number, expected: number, share = 1e-6): void =>
  expect(Math.abs(value / expected - 1)).toBeLessThan(share);

const callAt = (vol: number, spot = SPOT, time = 1, strike = 1.3): number =>
  MILLION * Math.exp(-DOMESTIC * time) * black(1, (forwardAt(time) * spot) / SPOT, strike, vol * vol * time);

const DRIFT = DOMESTIC - FOREIGN - (VOL * VOL) / 2;

/** By the reflection principle, for an upper barrier and a payment at expiry. */
function oneTouchAt(barrier: number, spot = SPOT, time = 1): number {
  const distance = Math.log(barrier / spot);
  const deviation = VOL * Math.sqrt(time);
  const reflected = Math.exp((2 * DRIFT * distance) / VOL ** 2) * normalCdf((-distance - DRIFT * time) / deviation);
  return MILLION * Math.exp(-DOMESTIC * time) * (normalCdf((DRIFT * time - distance) / deviation) + reflected);
}

/** Merton's down-and-out call, with its barrier below its strike. */
const knockOutAt = (barrier: number, spot = SPOT, time = 1): number =>
  callAt(VOL, spot, time) - (barrier / spot) ** ((2 * DRIFT) / VOL ** 2) * callAt(VOL, barrier ** 2 / spot, time);

const slopeOf = (value: (spot: number) => number, spot: number): number =>
  (value(spot + 1e-5) - value(spot - 1e-5)) / 2e-5;

describe('the vanillas’ spreads', () => {
  it('give a vanilla its prices at the bid and ask vols, from the market or typed', () => {
    const workspace = withMarket(FLAT, { quotes: [{ expiry: '2Y', atm: VOL, spreads: { atm: 0.004 } }] });
    const both = [quoted(CALL, { workspace, spread: 0.001 }), quoted(CALL, { spread: 0.004 })];
    expect(both.map(codesOf)).toEqual([['spread-unused'], []]);
    for (const made of both) {
      expectNear(made.bid, callAt(VOL - 0.002), 1e-5);
      expectNear(made.offer, callAt(VOL + 0.002), 1e-5);
    }
  });

  it('give a pillar its own spread, and a risk reversal its own', () => {
    const spreads = { atm: 0.004, rr25: 0.003, bf25: 0.002 };
    const workspace = withMarket(FLAT, { quotes: [{ expiry: 1, atm: VOL, rr25: 0, bf25: 0, spreads }] });
    // Both 25-delta options have this vega.
    const vega = MILLION * SPOT * Math.exp(-FOREIGN) * normalDensity(inverseNormal(0.25 * Math.exp(FOREIGN)));
    const call = { type: 'vanilla', option: 'call', strike: '25C' } as const;
    const put = { type: 'vanilla', option: 'put', strike: '25P', notional: -1 } as const;
    const widthOf = (trade: Trade): number => {
      const { bid, offer } = quoted(trade, { workspace, model: 'lv' });
      return (offer - bid) / vega;
    };
    expectNear(widthOf({ ...COMMON, ...call }), spreads.atm + spreads.bf25, 0.01);
    expectNear(widthOf({ ...COMMON, type: 'structure', legs: [call, put] }), spreads.rr25, 0.01);
  });

  it('are not assumed where the market has none', () => {
    const made = quoted(CALL);
    expect(made.offer).toBe(made.bid);
    expect(codesOf(made)).toEqual(['no-spread']);
    expect(quoteText(made)).toContain('the market has no bid and ask');
  });
});

describe('the range', () => {
  const value = callAt(VOL);

  it('widens each side by its own end, whichever way the trade is held', () => {
    const bought = quoted(CALL, { share: 0.25, range: { low: value - 400, high: value + 800 } });
    const sold = quoted(
      { ...CALL, notional: -MILLION },
      { share: 0.25, range: { low: -value - 800, high: 400 - value } },
    );
    for (const made of [bought, sold]) {
      expectNear(made.bid, value - 100);
      expectNear(made.offer, value + 200);
    }
    expect(quoteText(bought)).toMatch(/We buy at the bid, and pay [\d,]+ USD at spot\nHedge now +sell/);
    expect(quoteText(sold)).toMatch(/We sell at the offer, and receive [\d,]+ USD at spot\nHedge now +buy/);
  });

  it('never narrows a side when the price is outside it, and says so', () => {
    const made = quoted(CALL, { range: { low: value + 400, high: value + 800 } });
    expectNear(made.bid, value);
    expectNear(made.offer, value + 400);
    expect(codesOf(made)).toContain('outside-range');
    expect(codesOf(quoted(CALL, { range: {} }))).toContain('no-range');
  });

  it('leaves a touch between nothing and its payout', () => {
    const made = quoted(ONE_TOUCH, { share: 1, spread: 0.01, range: { low: 0, high: MILLION }, payment: 'delivery' });
    expect(made.bid).toBe(0);
    expectNear(made.offer, MILLION);
    expect(codesOf(made)).toEqual(['quote-bounded', 'quote-bounded']);
  });
});

describe('a barrier shift', () => {
  const shift = 0.002;

  it('moves a touch and a knock-out against the client, bought or sold', () => {
    for (const notional of [MILLION, -MILLION]) {
      const touch = quoted({ ...ONE_TOUCH, notional }, { shift });
      expectNear(touch.bid, oneTouchAt(1.4 + shift));
      expectNear(touch.offer, oneTouchAt(1.4 - shift));
    }
    const out = quoted(KNOCK_OUT, { shift });
    expectNear(out.bid, knockOutAt(1.2 + shift));
    expectNear(out.offer, knockOutAt(1.2 - shift));
    expectNear(quoted({ ...KNOCK_OUT, knock: 'in' }, { shift }).offer, callAt(VOL) - knockOutAt(1.2 + shift));
  });

  it('widens a double no-touch for the offer, and moves a level that legs share as one', () => {
    const range: Trade = { ...ONE_TOUCH, kind: 'no-touch', lower: 1.1 };
    expectNear(quoted(range, { shift }).offer, quoted({ ...range, lower: 1.1 - shift, upper: 1.4 + shift }).mid);
    const leg = { type: 'barrier', option: 'call', strike: 1.3, lower: 1.2 } as const;
    const legs = [{ ...leg, knock: 'in' } as const, { ...leg, knock: 'out' } as const];
    const both = quoted({ ...COMMON, type: 'structure', legs }, { shift });
    expectNear(both.bid, callAt(VOL));
    expectNear(both.offer, callAt(VOL));
    for (const { buy } of both.unwinds) expect(Math.abs(buy)).toBeLessThan(10);
  });

  it('does not undo a touch, and is refused where the barriers would cross', () => {
    const made = quoted({ ...ONE_TOUCH, upper: SPOT - 0.001 }, { shift });
    expectNear(made.bid, MILLION * Math.exp(-DOMESTIC));
    expect(made.unwinds).toEqual([]);
    expect(codesOf(made)).toEqual(['barrier-shift', 'touched']);
    expect(() => quoted({ ...ONE_TOUCH, lower: 1.24, upper: 1.26 }, { shift: 0.03 })).toThrow(/0.03 is too large/);
  });
});

describe('a trade that has expired', () => {
  it('has no spread, and no delivery after spot to pay on', () => {
    const workspace = withMarket(FLAT, { valuationDate: '2025-03-14' });
    const trade = { ...CALL, expiry: '2025-03-13', expirySpot: 1.35 };
    const made = quoted(trade, { workspace, spread: 0.004, payment: 'delivery' });
    expect([made.offer, made.spreads, made.payment]).toEqual([made.bid, 'unneeded', 'spot']);
  });
});

describe('the premium and its delta', () => {
  it('is in the usual currency, and a touch’s in that of its payout', () => {
    const currencyOn = (underlying: string, trade: Trade): string =>
      quoted(trade, { workspace: withMarket(FLAT, { underlying }) }).currency;
    expect(['EURUSD', 'USDJPY', 'EURJPY'].map((pair) => currencyOn(pair, CALL))).toEqual(['USD', 'USD', 'EUR']);
    expect(currencyOn('USDJPY', ONE_TOUCH)).toBe('JPY');
    expect(currencyOn('EURUSD', { ...ONE_TOUCH, payout: 'foreign' })).toBe('EUR');
    expect(quoted(CALL, { workspace: withMarket(YEN, { assetClass: 'equity' }) }).isPremiumAdjusted).toBe(false);
  });

  it('grows from spot to delivery at its own currency’s rate, and has the market’s spot delta', () => {
    // From Friday 14 March 2025, spot is 4 days off; this expiry is 88 days off, and its delivery 90.
    const dated = (workspace: Workspace): Workspace => withMarket(workspace, { valuationDate: '2025-03-14' });
    const trade = { ...CALL, expiry: '2025-06-10' };
    const lent = (90 - 4) / 365;
    const variance = (VOL * VOL * 88) / 365;
    const forward = forwardAt(lent);
    const atDelivery = MILLION * black(1, forward, 1.3, variance);
    const upper = Math.log(forward / 1.3) / Math.sqrt(variance) + Math.sqrt(variance) / 2;
    const plain = MILLION * Math.exp(-FOREIGN * lent) * normalCdf(upper);
    const adjusted = ((MILLION * Math.exp(-DOMESTIC * lent) * 1.3) / SPOT) * normalCdf(upper - Math.sqrt(variance));
    for (const [workspace, late, rate, delta] of [
      [FLAT, atDelivery, DOMESTIC, plain],
      [YEN, atDelivery / forward, FOREIGN, adjusted],
    ] as const) {
      const atSpot = quoted(trade, { workspace: dated(workspace) });
      const delivered = quoted(trade, { workspace: dated(workspace), payment: 'delivery' });
      expect([atSpot.paymentDate, delivered.paymentDate]).toEqual(['2025-03-18', '2025-06-12']);
      expectNear(delivered.mid, late);
      expectNear(atSpot.mid, late * Math.exp(-rate * lent));
      expectNear(atSpot.buyNow, -delta);
      expectNear(quoted({ ...trade, notional: -MILLION }, { workspace: dated(workspace) }).buyNow, delta);
    }
  });
});

describe('the delta to unwind', () => {
  it.each([
    ['bs', 1e-4],
    ['lv', 2e-3],
  ] as const)('is the slope at the barrier on each day, under %s', (model, tolerance) => {
    const { unwinds } = quoted(ONE_TOUCH, { model });
    expect(unwinds.map(({ days }) => days)).toEqual([0, 182, 328]);
    for (const { days, buy } of unwinds)
      expectNear(
        buy,
        slopeOf((spot) => oneTouchAt(1.4, spot, 1 - days / 365), 1.4),
        tolerance,
      );
  });

  it('is the opposite for a knock-in and for a sale', () => {
    const slope = slopeOf((spot) => knockOutAt(1.2, spot), 1.2);
    expectNear(quoted(KNOCK_OUT).unwinds[0].buy, slope, 1e-4);
    expectNear(quoted({ ...KNOCK_OUT, knock: 'in' }).unwinds[0].buy, -slope, 1e-4);
    expectNear(quoted({ ...KNOCK_OUT, notional: -MILLION }).unwinds[0].buy, -slope, 1e-4);
  });

  it('is given within a window, whatever windows closed before it', () => {
    const windows = [
      { to: 0.2, upper: 1.3 },
      { from: 0.2, upper: 1.4 },
    ];
    const later = quoted({ ...ONE_TOUCH, upper: undefined, windows }).unwinds.filter(({ barrier }) => barrier === 1.4);
    expect(later.map(({ days }) => days)).toEqual([73, 219, 335]);
    for (const { days, buy } of later)
      expectNear(
        buy,
        slopeOf((spot) => oneTouchAt(1.4, spot, 1 - days / 365), 1.4),
        5e-3,
      );
  });

  it('is given after a dividend is paid and a listed expiry has passed', () => {
    const workspace = withMarket(FLAT, {
      assetClass: 'equity',
      valuationDate: '2025-03-14',
      dividends: [{ at: '2025-05-02', cash: 0.05 }],
      quotes: ['2025-04-17', '2026-06-19'].map((expiry) => ({ expiry, atm: VOL })),
    });
    const [, ...later] = quoted({ ...ONE_TOUCH, expiry: '2026-03-13' }, { workspace }).unwinds;
    expect(later.map(({ date }) => date)).toEqual(['2025-09-12', '2026-02-04']);
    for (const { days, buy } of later)
      expectNear(
        buy,
        slopeOf((spot) => oneTouchAt(1.4, spot, (364 - days) / 365), 1.4),
        1e-4,
      );
  });

  it('is not given for a barrier that is seen only at expiry', () => {
    const made = quoted({ ...KNOCK_OUT, monitoring: 'expiry' }, { spread: 0 });
    expect(made.unwinds).toEqual([]);
    expect(codesOf(made)).toEqual(['no-unwind']);
  });
});

describe('the library', () => {
  const workspace = { ...FLAT, trades: [{ ...CALL, expiry: '2Y' }] };

  it('quotes a vanilla at its bid and ask vols, and says where the mixing came from', () => {
    const made = quote(workspace, { trade: 't', spread: 0.004 });
    expectNear(made.bid, callAt(VOL - 0.002, SPOT, 2), 1e-3);
    expectNear(made.offer, callAt(VOL + 0.002, SPOT, 2), 1e-3);
    expect(made.text).toContain('whose mixing is the default');
  });

  it('refuses a figure in the wrong units', () => {
    expect(() => quote(workspace, { trade: 't', share: 50 })).toThrow(/from 0 to 1/);
    expect(() => quote(workspace, { trade: 't', shift: 10 })).toThrow(/units of spot/);
    expect(() => quote(workspace, { trade: 't', spread: 0.3 })).toThrow(/0.3 vol is 0.003/);
  });
});
