import { describe, expect, it } from 'vitest';
import { sliceValue } from '../../src-worker/engines/dynamics.ts';
import { periodAt } from '../../src-worker/engines/periods.ts';
import { calibrate, type Workspace } from '../../src-worker/index.ts';
import { calibrateByParticles } from '../../src-worker/models/leverage/particles.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { forwardSmile } from '../../src-worker/pictures/smile-dynamics.ts';
import { calibrateWhole } from '../../src-worker/pricing/calibration.ts';
import { PRESETS } from '../../src/state/presets/index.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';
import { withMarket } from '../support/flat.ts';
import { contextOf, SKEWED, type Terms, values } from '../support/workspaces.ts';

const RANGES = [
  { type: 'touch', kind: 'no-touch', lower: 1.19, upper: 1.31, expiry: '3M' },
  { type: 'touch', kind: 'no-touch', lower: 1.12, upper: 1.4, expiry: '1Y' },
] satisfies Terms[];

describe('the stochastic-local family', () => {
  it.each(['slv', 'slv-ou', 'slv-chain', 'slv-mixed'] as const)('%s reprices EURUSD 2012 within 1 bp', (model) => {
    expect(calibrate(PRESETS['eurusd-2012'], { model }).fit.maxBp).toBeLessThan(1);
  });

  it('slv-chain approaches uncorrelated slv-ou as its states grow', () => {
    const factor = { mixing: 1, meanReversion: 1, volOfVol: 0.5 };
    const [limit] = values({ ...SKEWED, models: { 'slv-ou': { ...factor, correlation: 0 } } }, [RANGES[1]], 'slv-ou');
    const gaps = [5, 11, 31].map((states) =>
      Math.abs(
        values({ ...SKEWED, models: { 'slv-chain': { ...factor, states } } }, [RANGES[1]], 'slv-chain')[0] - limit,
      ),
    );
    expect(gaps[1]).toBeLessThan(0.7 * gaps[0]);
    expect(gaps[2]).toBeLessThan(Math.min(0.6 * gaps[1], 2e-3));
  });

  it.each(['slv', 'slv-ou'] as const)('particles find the leverage of the PDE under %s', (model) => {
    const context = contextOf(SKEWED);
    const { dynamics } = finish(calibrateWhole(context, model));
    const particles = finish(calibrateByParticles(context, dynamics, 1)).value;
    for (const time of [0.2, 0.6, 0.9])
      for (const x of [-1, 0, 1].map((z) => 0.1 * z * Math.sqrt(time)))
        expectNear(sliceValue(periodAt(particles, time), x) / sliceValue(periodAt(dynamics.local, time), x), 1, 0.03);
  });

  it('the forward smile flattens under lv, and less under slv', () => {
    const context = contextOf(PRESETS['eurusd-2012']);
    const [lv, slv] = (['lv', 'slv'] as const).map((model) =>
      finish(forwardSmile(context, { model, start: 1, tenor: 0.25 })),
    );
    const skew = (vols: (number | null)[]): number => (vols[2] ?? NaN) - (vols[10] ?? NaN);
    expect(skew(lv.vols)).toBeLessThan(0.7 * skew(lv.today));
    expect(skew(slv.vols)).toBeGreaterThan(skew(lv.vols));
  });
});

describe('a fitted mixing', () => {
  const quoted = (prices: number[], models: Workspace['models']): Workspace => ({
    ...withMarket(SKEWED, { exotics: prices.map((price, n) => ({ ...RANGES[n], id: `range ${n}`, price })) }),
    models,
  });

  it.each(['slv', 'slv-chain'] as const)('is the term structure that made the quotes, under %s', (model) => {
    const mixing = [
      { until: '3M', value: 0.35 },
      { until: '1Y', value: 0.7 },
    ];
    const prices = values({ ...SKEWED, models: { [model]: { mixing } } }, RANGES, model);
    const found = calibrate(quoted(prices, { [model]: { mixing: 'fit' } }), { model }).parameters[model]?.mixing;
    expectAllNear(Array.isArray(found) ? found.map(({ value }) => value) : [], [0.35, 0.7], 0.005);
  });

  it('names a quote that it cannot reach', () => {
    const { warnings } = calibrate(quoted([0.9], { 'slv-mixed': { mixing: 'fit' } }), { model: 'slv-mixed' });
    expect(warnings.find(({ code }) => code === 'out-of-reach')?.message).toContain('"range 0"');
  });
});
