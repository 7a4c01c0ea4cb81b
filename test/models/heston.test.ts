import { describe, expect, it } from 'vitest';
import { fourierSums, hestonPrices } from '../../src-worker/engines/analytic/heston.ts';
import type { Heston } from '../../src-worker/engines/factors/square-root.ts';
import { calibrate, type Workspace } from '../../src-worker/index.ts';
import { linspace } from '../../src-worker/numerics/arrays.ts';
import { outOfMoneyPrice } from '../../src-worker/numerics/black.ts';
import { EURUSD_2012 } from '../../src/state/presets/eurusd-2012.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';
import { hestonMarket, MILD } from '../support/heston.ts';
import { SKEWED, type Terms, values } from '../support/workspaces.ts';

const STEPPED: Heston = {
  v0: 0.0151,
  periods: [
    { until: 0.25, kappa: 0.913, theta: 0.0141, xi: 0.7728, rho: -0.0626 },
    { until: 1, kappa: 1.2686, theta: 0.0345, xi: 0.6294, rho: 0.279 },
    { until: 10, kappa: 0.8068, theta: 0.0266, xi: 0.5902, rho: -0.4114 },
  ],
};

const FELLER_VIOLATED: Heston = {
  v0: 0.0117,
  periods: [{ until: 10, kappa: 0.9519, theta: 0.0216, xi: 0.4298, rho: -0.5447 }],
};

const holding = (heston: Heston): Workspace => ({
  format: 1,
  market: { underlying: 'EURUSD', spot: 1.0514, domestic: 0.025, foreign: 0.012, quotes: [{ expiry: 10, atm: 0.1 }] },
  models: { heston },
});

/** Days, option, strike and value, from the Fourier integrals of QuantLib 1.29. */
const QUANTLIB: [string, Heston, [number, 'call' | 'put', number, number][]][] = [
  [
    'a violated Feller condition',
    FELLER_VIOLATED,
    [
      [3, 'put', 1.02588, 4.93735345966e-5],
      [3, 'call', 1.05309, 0.00333012889352],
      [91, 'put', 0.920743, 0.00147134519137],
      [91, 'call', 1.15964, 0.000499278416351],
      [365, 'put', 0.811292, 0.00446808028431],
      [365, 'call', 1.08288, 0.0321285014832],
    ],
  ],
  [
    'a term structure',
    STEPPED,
    [
      [30, 'call', 1.0562, 0.0113183821165],
      [200, 'put', 0.9268, 0.0048717034837],
      [730, 'call', 1.3919, 0.0160749727779],
      [3650, 'put', 0.6777, 0.0281661124231],
      [3650, 'call', 2.1156, 0.0222218238767],
    ],
  ],
];

describe.each(QUANTLIB)('Heston with %s', (_, heston, rows) => {
  const trades = rows.map(([days, option, strike]): Terms => ({ type: 'vanilla', expiry: days / 365, option, strike }));
  const expected = rows.map((row) => row[3]);

  it('matches QuantLib by Fourier', () =>
    expectAllNear(values(holding(heston), trades, 'heston', 'analytic'), expected, 1e-9));

  it('matches QuantLib on the grid, to 1 bp of vol at the money', () =>
    values(holding(heston), trades, 'heston', 'pde').forEach((value, n) =>
      expectNear(value, expected[n], 0.4e-4 * Math.sqrt(rows[n][0] / 365), `row ${n}`),
    ));
});

describe('Heston', () => {
  it('is Black at the mean variance when it has no vol of vol', () => {
    const strikes = [-0.3, 0, 0.2];
    const { prices } = hestonPrices(
      { v0: 0.04, periods: [{ until: 1, kappa: 2, theta: 0.01, xi: 0, rho: 0 }] },
      1,
      strikes,
    );
    const deviation = Math.sqrt(0.01 + (0.03 * (1 - Math.exp(-2))) / 2);
    strikes.forEach((x, k) => expectNear(prices[k], outOfMoneyPrice(x, deviation), 1e-10));
  });

  it('prices a digital as the slope of its calls', () => {
    const call = { expiry: 0.5, option: 'call' } as const;
    const [digital, low, high] = values(
      holding(STEPPED),
      [
        { ...call, type: 'digital', strike: 1.1 },
        { ...call, type: 'vanilla', strike: 1.0999 },
        { ...call, type: 'vanilla', strike: 1.1001 },
      ],
      'heston',
    );
    expectNear(digital, (low - high) / 2e-4, 1e-6);
  });

  it('has a gradient that equals bumps in every parameter', () => {
    const strikes = [-0.3, 0.01, 0.25];
    const rule = { deviation: 0.2, period: 12, tolerance: 1e-12, maxNodes: 2 ** 14 };
    const { gradients } = fourierSums(STEPPED, 2, strikes, rule, true);
    const bumps = [
      (size: number): Heston => ({ ...STEPPED, v0: STEPPED.v0 + size }),
      ...STEPPED.periods.flatMap((period, p) =>
        (['kappa', 'theta', 'xi', 'rho'] as const).map((key) => (size: number): Heston => ({
          ...STEPPED,
          periods: STEPPED.periods.with(p, { ...period, [key]: period[key] + size }),
        })),
      ),
    ];
    bumps.forEach((bump, j) => {
      const [up, down] = [1e-6, -1e-6].map((size) => fourierSums(bump(size), 2, strikes, rule).excess);
      strikes.forEach((_, k) =>
        expectNear(gradients[k * bumps.length + j], (up[k] - down[k]) / 2e-6, 1e-7, `parameter ${j}`),
      );
    });
  });

  it('finds again the parameters that made a surface', () => {
    const { parameters, fit } = calibrate(
      { ...hestonMarket(MILD, [0.1, 0.25, 0.5, 1, 2]), models: { heston: { termStructure: false } } },
      { model: 'heston' },
    );
    expect(fit.maxBp).toBeLessThan(0.5);
    expectNear(parameters.heston?.v0, MILD.v0, 0.01 * MILD.v0);
    for (const key of ['kappa', 'theta', 'xi', 'rho'] as const)
      expectNear(
        parameters.heston?.periods?.[0][key],
        MILD.periods[0][key],
        0.03 * Math.abs(MILD.periods[0][key]),
        key,
      );
  });
});

it('prices a barrier alike when a period is cut in two, long after the variance has settled', () => {
  const period = { kappa: 40, theta: 0.01, xi: 0.3, rho: -0.3 };
  const [whole, cut] = [[period], [{ ...period, until: 1 }, period]].map((periods) =>
    values(
      { ...SKEWED, models: { heston: { v0: 0.01, periods } } },
      [{ type: 'touch', kind: 'one-touch', expiry: 2, upper: 1.4 }],
      'heston',
    ),
  );
  expectAllNear(cut, whole, 2e-5);
});

it('moves a barrier price smoothly as a quote is dragged and the fit is repeated', () => {
  const { market } = EURUSD_2012;
  const prices = linspace(0.1116, 0.1134, 10).map((atm) => {
    const quotes = market.quotes.map((row) => (row.expiry === '1Y' ? { ...row, atm } : row));
    const touch: Terms = { type: 'touch', kind: 'one-touch', expiry: '1Y', lower: 1.1 };
    return values({ format: 1, market: { ...market, quotes } }, [touch], 'heston')[0];
  });
  const bends = prices.slice(2).map((price, k) => Math.abs(price - 2 * prices[k + 1] + prices[k]));
  expect(Math.max(...bends)).toBeLessThan(5e-5);
});
