import { describe, expect, it } from 'vitest';
import type { Workspace } from '../../src-worker/index.ts';
import { StageCache } from '../../src-worker/models/stages.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { calibrateWhole } from '../../src-worker/pricing/calibration.ts';
import { priceWorkspace } from '../../src-worker/reports/prices.ts';
import { withValueAt } from '../../src-worker/workspace/parse.ts';
import { contextOf, SKEWED, withTrades } from '../support/workspaces.ts';

const BASE = withTrades({ ...SKEWED, settings: { pde: { preset: 'fast' } } }, [
  { type: 'touch', kind: 'no-touch', expiry: '1Y', lower: 1.12, upper: 1.4 },
]);

const edited = (path: (string | number)[], value: unknown): Workspace => withValueAt(BASE, path, value);

const prices = (workspace: Workspace, cache?: StageCache): unknown =>
  finish(priceWorkspace(contextOf(workspace, cache), { models: ['lv', 'heston', 'slv'] }));

/** The stages that calibrating the workspace has to compute. */
function computed(workspace: Workspace, cache: StageCache): string[] {
  const names: string[] = [];
  cache.onComputed = (_, { name }) => names.push(name);
  for (const model of ['lv', 'heston', 'slv'] as const) finish(calibrateWhole(contextOf(workspace, cache), model));
  return names;
}

describe('the stage cache', () => {
  it('recomputes only what an edit outdates', () => {
    const cache = new StageCache();
    expect(computed(BASE, cache)).toEqual(['localVol', 'heston', 'leverage']);
    expect(computed(edited(['models'], { slv: { mixing: 0.3 } }), cache)).toEqual(['leverage']);
    expect(computed(edited(['models'], { heston: { v0: 0.01 } }), cache)).toEqual(['heston', 'leverage']);
    const other = withTrades(BASE, [{ type: 'vanilla', option: 'put', strike: 1.2, expiry: '2M' }]);
    expect(computed(other, cache)).toEqual([]);
  });

  it('gives the same results after any history of edits as from a fresh start', () => {
    const cache = new StageCache();
    const stepped = [
      { until: '3M', value: 0.6 },
      { until: '1Y', value: 0.2 },
    ];
    const history = [
      BASE,
      edited(['market', 'quotes', 2, 'atm'], 0.11),
      edited(['market', 'quotes', 0, 'rr25'], -0.005),
      edited(['market', 'quotes'], BASE.market.quotes.toSpliced(1, 1)),
      edited(['market', 'spot'], 1.27),
      edited(['market', 'domestic'], 0.05),
      edited(['market', 'conventions'], { premiumAdjusted: true }),
      edited(['models'], { slv: { mixing: stepped } }),
      edited(['models'], { slv: { mixCorrelation: false } }),
      edited(['settings', 'pde', 'factorNodes'], 12),
      edited(['trades', 0, 'expiry'], '3Y'),
      BASE,
    ];
    for (const workspace of history) expect(prices(workspace, cache)).toEqual(prices(workspace));
  });

  it('is unharmed by a calibration that is abandoned part of the way', () => {
    const cache = new StageCache();
    for (const stage of ['localVol', 'heston', 'leverage']) {
      const task = calibrateWhole(contextOf(BASE, cache), 'slv');
      let step = task.next();
      while (!step.done && step.value?.stage !== stage) step = task.next();
      expect(task.next().done).toBe(false);
      task.return(undefined as never);
    }
    expect(prices(BASE, cache)).toEqual(prices(BASE));
  });

  it('takes over the stages that another worker computed', () => {
    const first = new StageCache();
    const second = new StageCache();
    first.onComputed = (key, stage) => second.adopt(key, structuredClone(stage));
    const expected = prices(BASE, first);
    expect(computed(BASE, second)).toEqual([]);
    expect(prices(BASE, second)).toEqual(expected);
  });
});
