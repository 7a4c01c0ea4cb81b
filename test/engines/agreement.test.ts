import { describe, it } from 'vitest';
import { pillars, type Workspace } from '../../src-worker/index.ts';
import { normalDensity } from '../../src-worker/numerics/normal.ts';
import { integrate } from '../../src-worker/numerics/quadrature.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';
import { black, withMarket } from '../support/flat.ts';
import { expectWithinError, simulated } from '../support/results.ts';
import { SKEWED, type Terms, values } from '../support/workspaces.ts';

const expiry = '1Y';
const EUROPEANS: Terms[] = [
  { type: 'vanilla', option: 'put', strike: 1.15, expiry },
  { type: 'vanilla', option: 'call', strike: 1.3, expiry: '7M' },
  { type: 'custom', payoff: 'min(abs(S - 1.25), 0.1)', expiry },
];
const BARRIERS: Terms[] = [
  { type: 'touch', kind: 'no-touch', lower: 1.12, upper: 1.4, expiry },
  {
    type: 'touch',
    kind: 'one-touch',
    upper: 1.24,
    paid: 'hit',
    payout: 'foreign',
    window: { from: '3M', to: '6M' },
    expiry,
  },
  { type: 'barrier', knock: 'in', option: 'put', strike: 1.25, lower: 1.15, rebate: 0.02, expiry },
];

describe('on a smiled market with a calendar', () => {
  const dated = withMarket(SKEWED, { valuationDate: '2025-03-06' });

  it('the lattice agrees with the PDE', () => {
    const trades: Terms[] = [
      ...EUROPEANS,
      { type: 'vanilla', option: 'put', strike: 1.3, exercise: 'american', expiry },
    ];
    expectAllNear(values(dated, trades, 'lv', 'lattice'), values(dated, trades, 'lv', 'pde'), 1e-4 * dated.market.spot);
  });

  it.each(['lv', 'slv', 'slv-ou', 'slv-chain', 'slv-mixed'] as const)('paths agree with the PDE under %s', (model) => {
    expectWithinError(simulated(dated, EUROPEANS, model), values(dated, EUROPEANS, model, 'pde'), {
      mostError: 3.6e-4,
      bias: 3e-5,
    });
    expectWithinError(simulated(dated, BARRIERS, model), values(dated, BARRIERS, model, 'pde'), {
      mostError: 3.9e-3,
      bias: 3e-4,
    });
  });
});

describe('foreign-domestic symmetry', () => {
  const { expiries } = pillars(SKEWED);
  const inverted = withMarket(SKEWED, {
    underlying: 'USDEUR',
    spot: 1 / 1.25,
    domestic: 0.01,
    foreign: 0.03,
    quotes: expiries.map(({ time, pillars: quoted }) => ({
      expiry: time,
      strikes: quoted.map(({ strike }) => 1 / strike).reverse(),
      vols: quoted.map(({ vol }) => vol).reverse(),
    })),
  });

  it.each(['pde', 'lattice'] as const)('makes an American put a call on the inverse, by %s', (engine) => {
    const terms = { type: 'vanilla', exercise: 'american', expiry } as const;
    const [put] = values(SKEWED, [{ ...terms, option: 'put', strike: 1.3 }], 'lv', engine);
    const [call] = values(inverted, [{ ...terms, option: 'call', strike: 1 / 1.3 }], 'lv', engine);
    expectNear(1.25 * 1.3 * call, put, 2e-5);
  });

  it('makes a touch paid in one currency a touch paid in the other', () => {
    const terms = { type: 'touch', kind: 'one-touch', paid: 'hit', expiry } as const;
    const [priced] = values(SKEWED, [{ ...terms, lower: 1.15 }], 'lv');
    const [other] = values(inverted, [{ ...terms, upper: 1 / 1.15, payout: 'foreign' }], 'lv');
    expectNear(1.25 * other, priced, 3e-4);
  });
});

describe('dividends', () => {
  it('give every engine the price of a share that drops by cash (Haug, Haug and Lewis, 2003)', () => {
    const rate = 0.04;
    const vol = 0.25;
    const cash = 4;
    const kept = 0.98;
    // The call after the cash dividend, averaged over the share's price just before it.
    const call = (strike: number): number =>
      Math.exp(-rate) *
      integrate(
        (z) => {
          const before = 100 * Math.exp((rate - vol ** 2 / 2) / 2 + vol * Math.SQRT1_2 * z);
          return normalDensity(z) * black(1, (before - cash) * kept * Math.exp(rate / 2), strike, vol ** 2 / 2);
        },
        -8,
        8,
        16,
      );
    const forward = (100 * Math.exp(rate / 2) - cash) * kept * Math.exp(rate / 2);
    const implied = (strike: number): number => {
      let low = 0.1;
      let high = 0.5;
      for (let n = 0; n < 40; n++) {
        const middle = (low + high) / 2;
        if (Math.exp(-rate) * black(1, forward, strike, middle ** 2) > call(strike)) high = middle;
        else low = middle;
      }
      return low;
    };
    const strikes = [60, 75, 90, 100, 115, 135, 160];
    const share: Workspace = {
      format: 1,
      market: {
        underlying: 'Share',
        assetClass: 'equity',
        spot: 100,
        domestic: rate,
        dividends: [
          { at: 0.5, cash },
          { at: 0.75, proportion: 1 - kept },
        ],
        quotes: [
          { expiry: 0.4, atm: vol },
          { expiry: 1, strikes, vols: strikes.map(implied) },
        ],
      },
    };
    // Neither trade is quoted. The second expires between the dividends, so it tells a drop from a smile.
    const trades: Terms[] = [
      { type: 'vanilla', option: 'call', strike: 107, expiry: 1 },
      { type: 'vanilla', option: 'call', strike: 95, expiry: 0.5 },
    ];
    const expected = [call(107), Math.exp(-rate / 2) * black(1, 100 * Math.exp(rate / 2), 95 + cash, vol ** 2 / 2)];
    for (const engine of ['pde', 'lattice'] as const)
      expectAllNear(values(share, trades, 'lv', engine), expected, 3e-3);
    expectWithinError(simulated(share, trades, 'lv'), expected, { mostError: 3.9e-3, bias: 2e-3 });
  });
});
