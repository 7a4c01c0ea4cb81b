import { describe, expect, it } from 'vitest';
import { book, price, solve, vol, type Workspace } from '../../src-worker/index.ts';
import { normalCdf } from '../../src-worker/numerics/normal.ts';
import { whatFloats } from '../../src-worker/products/floating.ts';
import { PRESETS } from '../../src/state/presets/index.ts';
import { TEMPLATES, tradeFrom } from '../../src/views/pricing/templates.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';
import { black, DOMESTIC, FLAT, FOREIGN, forwardAt, SPOT, VOL, withMarket } from '../support/flat.ts';
import { expectWithinError, simulated, warningCodes } from '../support/results.ts';
import { SKEWED, type Terms, values, withTrades } from '../support/workspaces.ts';

const DISCOUNT = Math.exp(-DOMESTIC);
const call = (strike: number): number => DISCOUNT * black(1, forwardAt(1), strike, VOL ** 2);
const above = (level: number): number => DISCOUNT * normalCdf(Math.log(forwardAt(1) / level) / VOL - VOL / 2);

describe('barriers', () => {
  const knockOut = { type: 'barrier', knock: 'out', option: 'call', strike: 1.25, upper: 1.45, expiry: 1 } as const;

  it.each(['analytic', 'pde', 'lattice'] as const)(
    'seen at expiry are a call spread less a digital, by %s',
    (engine) => {
      const expected = call(1.25) - call(1.45) - 0.2 * above(1.45);
      expectAllNear(values(FLAT, [{ ...knockOut, monitoring: 'expiry' }], 'bs', engine), [expected], 1e-4);
    },
  );

  // Quadrature of the Black-Scholes kernel, on a spot of 1.1309 with a vol of 9.19% and rates of 4% and 2%.
  it.each([
    [4, 0.654784109837],
    [12, 0.600290118356],
  ])('on %i fixings match quadrature', (count, expected) => {
    const market = withMarket(FLAT, { spot: 1.1309, domestic: 0.04, quotes: [{ expiry: '1Y', atm: 0.0919 }] });
    const monitoring = Array.from({ length: count }, (_, n) => (n + 1) / count);
    const range: Terms = { type: 'touch', kind: 'no-touch', expiry: 1, lower: 1.0178, upper: 1.262, monitoring };
    expectAllNear(values(market, [range], 'lv'), [expected], 5e-5);
    expectWithinError(simulated(market, [range], 'lv'), [expected], { mostError: 1.7e-3 });
  });

  it('on daily fixings are the continuous barrier, moved as Broadie, Glasserman and Kou (1997) say', () => {
    const moved = { ...knockOut, upper: 1.45 * Math.exp((0.5826 * VOL) / Math.sqrt(365)) };
    expectAllNear(
      values(FLAT, [{ ...knockOut, monitoring: { every: 'day' } }], 'bs'),
      values(FLAT, [moved], 'bs'),
      5e-5,
    );
  });

  it('in windows of one level are the whole barrier, and the tighter of two that overlap rules', () => {
    const windowed = { ...knockOut, upper: undefined };
    const halves = [
      { to: 0.4, upper: 1.45 },
      { from: 0.4, upper: 1.45 },
    ];
    const stepped = values(
      FLAT,
      [
        { ...windowed, windows: halves },
        { ...windowed, windows: [{ upper: 1.6 }, ...halves] },
      ],
      'bs',
    );
    expectAllNear(stepped, values(FLAT, [knockOut, knockOut], 'bs'), 1e-5);
  });

  it('pay a rebate at the hit as a one-touch does', () => {
    const touch: Terms = { type: 'touch', kind: 'one-touch', paid: 'hit', upper: 1.45, expiry: 1 };
    const [withRebate, without, touched] = values(
      SKEWED,
      [{ ...knockOut, rebate: 0.02, paid: 'hit' }, knockOut, touch],
      'slv',
    );
    expectNear(withRebate - without, 0.02 * touched, 1e-5);
  });

  it('that were touched are what is left to pay', () => {
    const trades: Terms[] = [
      { ...knockOut, knock: 'in' },
      { ...knockOut, rebate: 0.01 },
      { ...knockOut, rebate: 0.01, paid: 'hit' },
    ];
    expectAllNear(
      values(
        FLAT,
        trades.map((trade) => ({ ...trade, touched: true })),
        'bs',
      ),
      [call(1.25), 0.01 * DISCOUNT, 0],
      1e-12,
    );
  });
});

describe('structures, accumulators and swaps', () => {
  const fixings = [0.25, 0.5, 0.75, 1];

  it('a bought call and a sold put are a forward, in value and in every Greek', () => {
    const legs = [
      { type: 'vanilla', option: 'call', strike: 1.3 },
      { type: 'vanilla', option: 'put', strike: 1.3, notional: -1 },
    ] as const;
    const trades: Terms[] = [
      { type: 'structure', expiry: 1, notional: 3, legs: [...legs] },
      { type: 'forward', expiry: 1, notional: 3, strike: 1.3 },
    ];
    const [pair, forward] = price(withTrades(FLAT, trades), { models: ['bs'], greeks: true }).results;
    expectNear(forward.pv, 3 * DISCOUNT * (forwardAt(1) - 1.3), 1e-12);
    expectNear(forward.greeks?.delta, 3 * Math.exp(-FOREIGN), 1e-8);
    expectAllNear(
      [pair.pv ?? NaN, ...Object.values(pair.greeks ?? {})],
      [forward.pv ?? NaN, ...Object.values(forward.greeks ?? {})],
      1e-4,
    );
  });

  it('an accumulator with no barrier is a strip of calls less geared puts', () => {
    const option = (sign: number, time: number): number =>
      Math.exp(-DOMESTIC * time) * black(sign, forwardAt(time), 1.22, VOL ** 2 * time);
    const expected = fixings.reduce((total, time) => total + option(1, time) - 2 * option(-1, time), 0);
    expectWithinError(
      simulated(FLAT, [{ type: 'accumulator', option: 'call', strike: 1.22, gearing: 2, fixings, expiry: 1 }], 'bs'),
      [expected],
      { mostError: 9e-5 },
    );
  });

  it('a variance swap on a flat market is worth the variance and the squared drift', () => {
    const drift = DOMESTIC - FOREIGN - VOL ** 2 / 2;
    const swap: Terms = { type: 'variance-swap', strike: 0.1, fixings, annualisation: 4, expiry: 1 };
    expectWithinError(simulated(FLAT, [swap], 'bs'), [DISCOUNT * (VOL ** 2 + drift ** 2 / 4 - 0.01)], {
      mostError: 7e-6,
    });
  });

  it('LV and SLV agree on a variance swap, and not on a volatility swap', () => {
    const swap = { strike: 0, fixings: { every: 'week' }, annualisation: 52, expiry: 1 } as const;
    const swaps: Terms[] = [
      { ...swap, type: 'variance-swap' },
      { ...swap, type: 'volatility-swap' },
    ];
    const [local, levered] = (['lv', 'slv'] as const).map((model) =>
      simulated(SKEWED, swaps, model).map(({ pv = NaN }) => pv),
    );
    expectNear(levered[0] / local[0], 1, 0.01);
    expect(levered[1] / local[1]).toBeLessThan(0.985);
  });
});

describe('running trades', () => {
  // A Wednesday. Spot settles on the Friday.
  const dated = withMarket(FLAT, { valuationDate: '2027-03-10' });
  const discount = (days: number): number => Math.exp((-DOMESTIC * days) / 365);
  const past = (...spots: number[]) => spots.map((spot, n) => ({ at: ['2027-03-02', '2027-03-09'][n], spot }));
  const strip = {
    option: 'call',
    strike: 1.2,
    fixings: ['2027-03-02', '2027-03-09', '2027-03-16'],
    expiry: '2027-03-16',
  } as const;
  const running = { ...strip, fixings: [...strip.fixings] };

  it('a vanilla exercised yesterday is an exchange tomorrow, and nothing once it has settled', () => {
    const option = { type: 'vanilla', option: 'call', strike: 1.2, expiry: '2027-03-09' } as const;
    const forward = SPOT * Math.exp((FOREIGN - DOMESTIC) / 365);
    const trades = [
      { ...option, expirySpot: 1.24 },
      { ...option, expirySpot: 1.19 },
      { ...option, expiry: '2027-03-05', expirySpot: 1.24 },
      option,
    ];
    expectAllNear(values(dated, trades, 'lv'), [discount(1) * (forward - 1.2), 0, 0, 0], 1e-12);
    expect(price(withTrades(dated, [option]), { models: ['bs'] }).warnings[0].message).toContain('give its expirySpot');
  });

  it('a TARF that reached its target yesterday owes only that last payment', () => {
    const tarf: Terms = { ...running, type: 'tarf', target: 0.08, pastFixings: past(1.25, 1.26) };
    expectAllNear(values(dated, [tarf], 'lv'), [0.03 * discount(1)], 1e-12);
    expect(warningCodes(dated, tarf, 'bs')).toContain('ended');
  });

  it('an accumulator keeps yesterday’s unpaid fixing, and ends at one beyond its barrier', () => {
    const accumulator = { ...running, type: 'accumulator', upper: 1.4 } as const;
    const [live, fresh, ended] = values(
      dated,
      [
        { ...accumulator, pastFixings: past(1.25, 1.26) },
        { ...accumulator, fixings: ['2027-03-16'] },
        { ...accumulator, pastFixings: past(1.41, 1.26) },
      ],
      'bs',
    );
    expectNear(live - fresh, 0.06 * discount(1), 1e-12);
    expect(ended).toBe(0);
  });

  it('a variance swap counts the returns that are known', () => {
    const swap: Terms = {
      type: 'variance-swap',
      strike: 0,
      annualisation: 52,
      fixings: ['2027-03-02', '2027-03-09'],
      expiry: '2027-03-09',
      pastFixings: past(1.2, 1.26),
    };
    expectAllNear(values(dated, [swap], 'bs'), [52 * Math.log(1.05) ** 2 * discount(1)], 1e-12);
  });

  it('names a past date that has no spot', () => {
    expect(() => values(dated, [{ ...running, type: 'asian', pastFixings: past(1.25) }], 'bs')).toThrow(
      'no spot for 2027-03-09',
    );
  });
});

describe('booking', () => {
  const { market } = PRESETS['dated-pair'];
  const trades = Object.keys(TEMPLATES).map((name) =>
    tradeFrom(name, [], market, { when: '6M', time: 0.5, atmVol: 0.08 }),
  );
  const floating: Workspace = { format: 1, market, trades, settings: { mc: { paths: 512 } } };
  const { workspace: booked } = book(floating);

  it('leaves every kind of trade at its price, with nothing floating', () => {
    const [before, after] = [floating, booked].map((workspace) =>
      price(workspace, { models: ['lv'] }).results.map(({ pv = NaN }) => pv),
    );
    expectAllNear(after, before, 1e-3);
    expect(trades.filter((trade) => !whatFloats(trade, true).length)).toEqual([]);
    expect(booked.trades?.filter((trade) => whatFloats(trade, true).length)).toEqual([]);
  });

  it('makes a trade gain as spot moves, where a floating one is struck again', () => {
    const gain = (workspace: Workspace): number => {
      const only = { ...workspace, trades: workspace.trades?.slice(0, 1) };
      const [before, after] = [1, 1.01].map(
        (move) => price(withMarket(only, { spot: move * market.spot }), { models: ['bs'] }).results[0].pv ?? NaN,
      );
      return after / before - 1;
    };
    expectNear(gain(floating), 0.01, 1e-9);
    expect(gain(booked)).toBeGreaterThan(0.15);
  });
});

describe('solve and vol', () => {
  const solved = (trade: Terms, path: string, target: number) =>
    solve(withTrades(FLAT, [trade]), { trade: 'trade 0', for: path, target, model: 'lv' });

  it('find the forward, a call’s strike from a delta, and a swap’s fair vol', () => {
    expectNear(solved({ type: 'forward', strike: 1, expiry: 1 }, 'strike', 0).value, forwardAt(1), 1e-8);
    expectNear(
      solved({ type: 'vanilla', option: 'call', strike: '25C', expiry: 1 }, 'strike', call(1.1)).value,
      1.1,
      1e-5,
    );
    const swap: Terms = { type: 'variance-swap', strike: 0.3, fixings: [0.5, 1], annualisation: 2, expiry: 1 };
    expectNear(
      solved(swap, 'strike', 0).value,
      Math.sqrt(VOL ** 2 + (DOMESTIC - FOREIGN - VOL ** 2 / 2) ** 2 / 2),
      1e-4,
    );
  });

  it('keep a barrier on its side of spot, and say when no level will do', () => {
    const touch: Terms = { type: 'touch', kind: 'one-touch', upper: 1.6, expiry: 1 };
    const { value } = solved(touch, 'upper', 0.94);
    expectAllNear(values(FLAT, [{ ...touch, upper: value }], 'bs'), [0.94], 1e-5);
    expect(() => solved(touch, 'upper', 0.97)).toThrow(/^No value of upper .* its price runs from .* to 0\.95/);
    expect(() => solved(touch, 'kind', 0.5)).toThrow('no level or amount at "kind"');
  });

  it('read a quoted pillar, and flat forward variance between expiries', () => {
    expectNear(vol(SKEWED, { expiry: '3M', strike: '25C' }).vol, 0.095 + 0.0028 - 0.006, 1e-6);
    const term = withMarket(FLAT, {
      quotes: [
        { expiry: 1, atm: 0.1 },
        { expiry: 2, atm: 0.2 },
      ],
    });
    expectNear(vol(term, { expiry: 1.5, strike: 1.4 }).vol, Math.sqrt(0.045 / 1.5), 1e-9);
    expect(vol(SKEWED, { expiry: '3Y', strike: 9 }).warnings.map(({ code }) => code)).toEqual([
      'extrapolated',
      'extrapolated',
    ]);
  });
});
