import { describe, expect, it } from 'vitest';
import { range, sum } from '../../src-worker/numerics/arrays.ts';
import { normalCdf, normalDensity } from '../../src-worker/numerics/normal.ts';
import { integrate } from '../../src-worker/numerics/quadrature.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';
import { black, DOMESTIC, FLAT, FOREIGN, forwardAt, SPOT, VOL, withMarket } from '../support/flat.ts';
import { expectWithinError, simulated } from '../support/results.ts';
import { type Terms, values } from '../support/workspaces.ts';

const DISCOUNT = Math.exp(-DOMESTIC);
const DATED = withMarket(FLAT, { valuationDate: '2025-03-03' });
const QUARTERS = [0.25, 0.5, 0.75, 1];

describe('an American put', () => {
  /** The tree of Cox, Ross and Rubinstein (1979). */
  function tree(strike: number, from: number, steps: number): number {
    const up = Math.exp(VOL / Math.sqrt(steps));
    const chance = (Math.exp((DOMESTIC - FOREIGN) / steps) - 1 / up) / (up - 1 / up);
    const payoffs = Float64Array.from(range(2 * steps + 1), (k) => Math.max(0, strike - SPOT * up ** (k - steps)));
    const worth = Float64Array.from(range(steps + 1), (i) => payoffs[2 * i]);
    const discount = DISCOUNT ** (1 / steps);
    for (let n = steps - 1; n >= 0; n--)
      for (let i = 0; i <= n; i++)
        worth[i] = Math.max(
          discount * (chance * worth[i + 1] + (1 - chance) * worth[i]),
          n >= from * steps ? payoffs[steps - n + 2 * i] : 0,
        );
    return worth[0];
  }

  it.each([0, 0.6])('exercisable from %f years matches a binomial tree', (exerciseFrom) => {
    const expected = (tree(1.3, exerciseFrom, 3000) + tree(1.3, exerciseFrom, 3001)) / 2;
    const put: Terms = { type: 'vanilla', option: 'put', strike: 1.3, exercise: 'american', exerciseFrom, expiry: 1 };
    expectNear(values(FLAT, [put], 'bs', 'pde')[0], expected, 2e-5);
    expectNear(values(FLAT, [put], 'bs', 'lattice')[0], expected, 1e-4);
  });
});

describe('a window barrier', () => {
  it('matches the reflection principle, integrated over spot when the window opens', () => {
    const from = 0.3;
    const length = 0.4;
    const drift = DOMESTIC - FOREIGN - VOL ** 2 / 2;
    const level = Math.log(1.33 / SPOT);
    const s = VOL * Math.sqrt(length);
    const clear = (gap: number): number =>
      normalCdf((gap - drift * length) / s) -
      Math.exp((2 * drift * gap) / VOL ** 2) * normalCdf((-gap - drift * length) / s);
    const spread = VOL * Math.sqrt(from);
    const edge = (level - drift * from) / spread;
    const expected = DISCOUNT * integrate((z) => normalDensity(z) * clear(spread * (edge - z)), -8, edge, 16);
    const trade: Terms = {
      type: 'touch',
      kind: 'no-touch',
      upper: 1.33,
      window: { from, to: from + length },
      expiry: 1,
    };
    expectNear(values(FLAT, [trade], 'bs', 'pde')[0], expected, 5e-5);
    expectWithinError(simulated(FLAT, [trade], 'bs'), [expected], { mostError: 1.7e-3 });
  });

  it('may not end in the past and start in the future', () => {
    const window = { from: '3M', to: '2025-01-03' };
    expect(() => values(DATED, [{ type: 'touch', kind: 'no-touch', upper: 1.3, window, expiry: '1Y' }], 'bs')).toThrow(
      /must end after/,
    );
  });
});

describe('an Asian', () => {
  const asian = { type: 'asian', option: 'call', fixings: { every: 'quarter' }, expiry: 1 } as const;

  /** The geometric average is lognormal (Kemna and Vorst, 1990). `shared` is its log's covariance with the final spot's. */
  function geometric(past: number[]): { mean: number; variance: number; shared: number } {
    const count = QUARTERS.length + past.length;
    const logs = [...past.map(Math.log), ...QUARTERS.map((time) => Math.log(forwardAt(time)) - (VOL ** 2 * time) / 2)];
    const variance = (VOL / count) ** 2 * sum(QUARTERS.flatMap((s) => QUARTERS.map((t) => Math.min(s, t))));
    return { mean: Math.exp(sum(logs) / count + variance / 2), variance, shared: (VOL ** 2 * sum(QUARTERS)) / count };
  }

  it.each([[[]], [[1.2, 1.22]]])('on a geometric average after the fixings %j has its closed forms', (pastFixings) => {
    const { mean, variance, shared } = geometric(pastFixings);
    const terms = { ...asian, average: 'geometric', pastFixings } as const;
    expectWithinError(
      simulated(FLAT, [{ ...terms, strike: 1.25 }, terms], 'bs'),
      [
        DISCOUNT * black(1, mean, 1.25, variance),
        DISCOUNT * black(1, forwardAt(1), mean, VOL ** 2 + variance - 2 * shared),
      ],
      { mostError: 2.3e-5 },
    );
  });

  it('on an arithmetic average keeps put-call parity', () => {
    const terms = { ...asian, strike: 1.25, pastFixings: [1.2] };
    const [call, put] = values(FLAT, [terms, { ...terms, option: 'put' }], 'bs');
    expectNear(call - put, DISCOUNT * ((1.2 + sum(QUARTERS.map(forwardAt))) / 5 - 1.25), 1e-5);
  });

  it('counts a schedule back from expiry, on business days, from today on', () => {
    const terms = { ...asian, strike: 1.2, expiry: '2025-06-03', pastFixings: [1.22] };
    const [scheduled, listed] = values(
      DATED,
      [
        { ...terms, fixings: { every: 'month', from: '2025-02-03' } },
        { ...terms, fixings: ['2025-03-03', '2025-04-03', '2025-05-02', '2025-06-03'] },
      ],
      'bs',
    );
    expect(scheduled).toBe(listed);
  });

  it.each(['day', 'month'] as const)('fixing each %s takes its last fixing on its expiry date', (every) => {
    const terms = { ...asian, strike: 1.2, pastFixings: [1.3], fixings: { every } };
    expectNear(values(DATED, [{ ...terms, expiry: '2025-03-03' }], 'bs')[0], 0.075 * DISCOUNT ** (2 / 365), 1e-12);
  });
});

describe('a forward start', () => {
  it('matches Rubinstein (1991)', () => {
    const expected = DISCOUNT * black(-1, forwardAt(1), 1.02 * forwardAt(0.25), 0.75 * VOL ** 2);
    const trade: Terms = { type: 'forward-start', option: 'put', start: 0.25, moneyness: 1.02, expiry: 1 };
    expectWithinError(simulated(FLAT, [trade], 'bs'), [expected], { mostError: 1.7e-5 });
  });
});

describe('a target redemption forward', () => {
  const tarf = { type: 'tarf', option: 'call', fixings: QUARTERS, expiry: 1 } as const;

  it('with a target out of reach is a strip of calls less geared puts', () => {
    const leg = (sign: number, time: number): number =>
      DISCOUNT ** time * black(sign, forwardAt(time), 1.24, VOL ** 2 * time);
    expectWithinError(
      simulated(FLAT, [{ ...tarf, strike: 1.24, target: 99, gearing: 2 }], 'bs'),
      [sum(QUARTERS.map((time) => leg(1, time) - 2 * leg(-1, time)))],
      { mostError: 7.5e-5 },
    );
  });

  it('sure to end at its second fixing pays what its last payment says', () => {
    const [first, second] = [0.25, 0.5].map((time) => forwardAt(time) - 0.01);
    const trades = (['full', 'capped', 'none'] as const).map((lastPayment) => ({
      ...tarf,
      strike: 0.01,
      target: 1.8,
      lastPayment,
    }));
    const expected = [second, 1.8 - first, 0].map((last) => DISCOUNT ** 0.25 * first + DISCOUNT ** 0.5 * last);
    expectAllNear(values(FLAT, trades, 'bs'), expected, 2e-5);
  });
});

describe('a power reverse dual currency note', () => {
  const note = {
    type: 'prdc',
    fixings: { every: 'half-year' },
    foreignCoupon: 0.12,
    domesticCoupon: 0.08,
    expiry: 2,
  } as const;
  const fixed = { ...note, floor: 0.05, cap: 0.05, principal: false };

  it('is a bond and a strip of call spreads', () => {
    const call = (level: number, time: number): number =>
      black(1, (0.12 * forwardAt(time)) / SPOT, level, VOL ** 2 * time);
    const coupons = [0.5, 1, 1.5, 2].map((time) => (DISCOUNT ** time * (call(0.08, time) - call(0.13, time))) / 2);
    expectWithinError(simulated(FLAT, [{ ...note, cap: 0.05 }], 'bs'), [DISCOUNT ** 2 + sum(coupons)], {
      mostError: 3.2e-6,
    });
  });

  it('is redeemed with the coupon that knocks it out', () => {
    expectNear(values(FLAT, [{ ...fixed, principal: true, knockOut: 0.1 }], 'bs')[0], 1.025 * DISCOUNT ** 0.5, 1e-12);
  });

  it('earns nothing before a start in the future', () => {
    const [value] = values(FLAT, [{ ...fixed, fixings: { every: 'half-year', from: 1 } }], 'bs');
    expectNear(value, 0.025 * (DISCOUNT ** 1.5 + DISCOUNT ** 2), 1e-12);
  });

  it('pays a whole coupon for a period that began in the past', () => {
    const [value] = values(
      DATED,
      [{ ...fixed, fixings: { every: 'year', from: '2022-06-03' }, expiry: '2025-06-03' }],
      'bs',
    );
    expectNear(value, 0.05 * DISCOUNT ** (94 / 365), 1e-12);
  });
});
