import { describe, expect, it } from 'vitest';
import { calibrateWhole } from '../../src-worker/pricing/calibration.ts';
import { pictureDensities } from '../../src-worker/pictures/densities.ts';
import { checkingGrid, distributionsAt } from '../../src-worker/engines/pde/forward-prices.ts';
import { spotMasses } from '../../src-worker/engines/pde/forward.ts';
import { payoffOnGrid } from '../../src-worker/engines/pde/payoff-grid.ts';
import type { Workspace } from '../../src-worker/index.ts';
import { dot, sum } from '../../src-worker/numerics/arrays.ts';
import { normalDensity } from '../../src-worker/numerics/normal.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { vanillaPayoff } from '../../src-worker/products/terms/payoff.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';
import { MILD } from '../support/heston.ts';
import { contextOf, SKEWED, type Terms, values } from '../support/workspaces.ts';

const FLAT: Workspace = { ...SKEWED, market: { ...SKEWED.market, quotes: [{ expiry: '1Y', atm: 0.1 }] } };
const forwardAt = (time: number): number => 1.25 * Math.exp(0.02 * time);

describe.each(['lv', 'heston', 'slv'] as const)('the forward solve of %s', (model) => {
  const { dynamics } = finish(calibrateWhole(contextOf(SKEWED), model));

  it('keeps mass and the forward', () => {
    for (const distribution of finish(distributionsAt(dynamics, [0.05, 0.4, 1], checkingGrid(dynamics, 0.05)))) {
      const masses = spotMasses(distribution);
      expectNear(sum(masses), 1, 1e-11, 'mass');
      expectNear(dot(masses, distribution.nodes.map(Math.exp)), 1, 1e-11, 'forward');
    }
  });

  it('agrees with the backward solve between the quotes', () => {
    const clock = 0.6;
    const logStrikes = [-0.15, -0.04, 0.02, 0.12];
    const [distribution] = finish(distributionsAt(dynamics, [clock], checkingGrid(dynamics, 0.05)));
    const prices = logStrikes.map((x) =>
      dot(
        spotMasses(distribution),
        payoffOnGrid(vanillaPayoff(Math.sign(x), Math.exp(x)), distribution.nodes, 1, true),
      ),
    );
    const trades = logStrikes.map((x): Terms => ({
      type: 'vanilla',
      option: x < 0 ? 'put' : 'call',
      strike: forwardAt(clock) * Math.exp(x),
      expiry: clock,
    }));
    const discounted = prices.map((price) => price * forwardAt(clock) * Math.exp(-0.03 * clock));
    expectAllNear(values(SKEWED, trades, model, 'pde'), discounted, 2e-5);
  });
});

describe('the backward solve converges at second order', () => {
  const expiry = '1Y';
  it.each<[string, 'bs' | 'heston', Terms]>([
    ['a vanilla', 'bs', { type: 'vanilla', option: 'call', strike: 1.31, expiry }],
    ['a digital', 'bs', { type: 'digital', option: 'put', strike: 1.17, expiry }],
    ['a double no-touch', 'bs', { type: 'touch', kind: 'no-touch', lower: 1.1, upper: 1.4, expiry }],
    ['a knock-out', 'bs', { type: 'barrier', knock: 'out', option: 'call', strike: 1.2, upper: 1.45, expiry }],
    ['a vanilla in two factors', 'heston', { type: 'vanilla', option: 'call', strike: 1.31, expiry }],
  ])('for %s', (_, model, trade) => {
    const workspace = { ...FLAT, models: { heston: MILD } };
    const [exact] = values(workspace, [trade], model, 'analytic');
    const [coarse, fine] = [1, 4].map((scale) => {
      const pde = { spotNodes: 60 * scale, timeSteps: 24 * scale, factorNodes: 16 * scale + 1, extrapolation: false };
      return values({ ...workspace, settings: { pde } }, [trade], model, 'pde')[0] - exact;
    });
    expectNear(Math.log2(coarse / fine) / 2, 2, 0.25, 'order');
  });
});

describe('one-factor densities', () => {
  it('are lognormal at a flat vol, with no ringing where the point mass began', () => {
    const { times, spots, marginals } = finish(pictureDensities(contextOf(FLAT), { model: 'lv', expiry: 0 }));
    times.forEach((time, n) => {
      const s = 0.1 * Math.sqrt(time);
      const exact = spots.map((spot) => normalDensity(Math.log(spot / forwardAt(time)) / s + s / 2) / (spot * s));
      expectAllNear(marginals[n], exact, 0.005 * Math.max(...exact));
    });
  });

  it('have one peak and no negative mass under a smile', () => {
    const { dynamics } = finish(calibrateWhole(contextOf(SKEWED), 'lv'));
    for (const { nodes, masses } of finish(distributionsAt(dynamics, [0.02, 0.08, 1], checkingGrid(dynamics, 0.02)))) {
      const density = masses.slice(1, -1).map((mass, i) => mass / (nodes[i + 2] - nodes[i]));
      const peaks = density.filter((value, i) => value > 1e-6 && value > density[i - 1] && value > density[i + 1]);
      expect(peaks).toHaveLength(1);
      expect(Math.min(...masses)).toBeGreaterThan(-1e-12);
    }
  });
});
