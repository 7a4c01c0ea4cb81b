import { describe, expect, it } from 'vitest';
import { PRESETS } from '../../src/state/presets/index.ts';
import { runBatches } from '../../src-worker/pricing/simulation.ts';
import { pillars } from '../../src-worker/index.ts';
import { range, rootMeanSquare } from '../../src-worker/numerics/arrays.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { expectNear } from '../support/assert.ts';
import { black, DOMESTIC, FLAT, forwardAt, SPOT, VOL } from '../support/flat.ts';
import { expectWithinError, simulated } from '../support/results.ts';
import { contextOf, SKEWED, type Terms } from '../support/workspaces.ts';

const CALL = { type: 'vanilla', option: 'call', strike: 1.3, expiry: 1 } satisfies Terms;
const CALL_VALUE = Math.exp(-DOMESTIC) * black(1, forwardAt(1), 1.3, VOL ** 2);

describe('Monte Carlo', () => {
  it.each([
    ['slv', 'sobol'],
    ['slv-chain', 'sobol'],
    ['lv', 'mersenne'],
  ] as const)('gives the same batch of %s on %s however batches are grouped', (model, generator) => {
    const context = contextOf({ ...SKEWED, settings: { mc: { paths: 9000, generator } } });
    const trade = { id: 'range', type: 'touch', kind: 'no-touch', lower: 1.15, upper: 1.35, expiry: '3M' } as const;
    const run = (batches: number[]): number[] =>
      finish(runBatches(context, { trade, model, batches, refinement: 1 })).values;
    const together = run([0, 1, 2]);
    expect([...run([2, 0]), ...run([1])]).toEqual([together[2], together[0], together[1]]);
    expect(new Set(together).size).toBe(3);
  });

  it.each([
    { generator: 'sobol' },
    { generator: 'sobol', antithetic: true },
    { generator: 'mersenne' },
    { generator: 'mersenne', antithetic: true },
    { generator: 'mersenne', forwardMatching: true },
  ] as const)('states an honest standard error with %j', (settings) => {
    const results = range(80).map((seed) => simulated(FLAT, [CALL], 'bs', { ...settings, seed, paths: 4096 })[0]);
    const actual = rootMeanSquare(results.map(({ pv = NaN }) => pv - CALL_VALUE));
    expectNear(actual / rootMeanSquare(results.map(({ standardError = NaN }) => standardError)), 1, 0.3);
  });

  it('prices the log contract exactly with antithetics', () => {
    const [{ pv }] = simulated(FLAT, [{ type: 'custom', payoff: 'log(S)', expiry: 1 }], 'bs', {
      generator: 'mersenne',
      antithetic: true,
      paths: 64,
    });
    expectNear(pv, Math.exp(-DOMESTIC) * (Math.log(forwardAt(1)) - VOL ** 2 / 2), 1e-12);
  });

  it('prices the forward exactly with forward matching', () => {
    const [{ pv }] = simulated(SKEWED, [{ type: 'custom', payoff: 'S', expiry: 1 }], 'lv', {
      generator: 'mersenne',
      forwardMatching: true,
      paths: 256,
    });
    expectNear(pv, SPOT * Math.exp(-0.01), 1e-12);
  });

  it('prices a two-year at-the-money call on EURUSD 2012 within 1 bp of notional at 32,767 paths', () => {
    const workspace = PRESETS['eurusd-2012'];
    const quote = pillars(workspace)
      .expiries.find(({ expiry }) => expiry === '2Y')
      ?.pillars.find(({ label }) => label === 'ATM');
    for (const model of ['lv', 'lv-dupire'] as const) {
      const results = simulated(workspace, [{ ...CALL, strike: 'ATM', expiry: '2Y' }], model, { paths: 32_767 });
      expectNear(results[0].pv, quote?.premium ?? NaN, 1e-4 * workspace.market.spot);
      expectWithinError(results, [quote?.premium ?? NaN], { mostError: 3.2e-5, bias: 2e-5 });
    }
  });
});
