import { describe, expect, test } from 'vitest';
import { price, type Workspace } from '../../src-worker/index.ts';
import { descent } from '../../src-worker/methods/descent.ts';
import { dupireParts } from '../../src-worker/methods/dupire.ts';
import { forwardParts } from '../../src-worker/methods/fokker-planck.ts';
import { latticeErrors, latticeParts } from '../../src-worker/methods/lattice.ts';
import { bridgedPath, pathErrors, pointSets } from '../../src-worker/methods/monte-carlo.ts';
import { rollback } from '../../src-worker/methods/rollback.ts';
import { dot, last, sum } from '../../src-worker/numerics/arrays.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { PRESETS } from '../../src/state/presets/index.ts';
import { contextOf } from '../support/workspaces.ts';

const EURUSD = PRESETS['eurusd-2012'];
const YEAR = 5;
const market = contextOf(EURUSD);
const withQuotes = (...quotes: Workspace['market']['quotes']) =>
  contextOf({ format: 1, market: { underlying: 'EURUSD', spot: 1, domestic: 0, foreign: 0, quotes } });

describe('Dupire', () => {
  test('without a smile, the denominator is one and local vol is the forward vol', () => {
    const { denominator, readings } = dupireParts(withQuotes({ expiry: 1, atm: 0.1 }, { expiry: 2, atm: 0.2 }), {
      expiry: 1,
    });
    for (const ratio of denominator) expect(ratio).toBeCloseTo(1, 8);
    expect(readings.local).toBeCloseTo(Math.sqrt(2 * 0.04 - 0.01), 6);
  });

  // Before the first expiry the skew grows as 1/√t, where the ratio is 3/2 (Bourgey, De Marco, Friz and Pigato, 2023).
  test('at a short expiry local skew is one and a half times the implied', () => {
    const { readings } = dupireParts(withQuotes({ expiry: 0.02, atm: 0.1, rr25: -0.003, bf25: 0 }), { expiry: 0 });
    expect(readings.localSlope / readings.impliedSlope).toBeCloseTo(1.5, 1);
  });

  test('falling total variance leaves no local vol', () => {
    const { readings } = dupireParts(withQuotes({ expiry: 1, atm: 0.2 }, { expiry: 2, atm: 0.1 }), { expiry: 1 });
    expect(readings.leastNumerator).toBeCloseTo(-0.02, 6);
    expect(readings.failedShare).toBe(1);
  });
});

test('a lattice node’s weights keep its branches’ probability and first three moments', () => {
  const { layers, node, branches, weights, readings } = finish(
    latticeParts(withQuotes({ expiry: 1, atm: 0.1 }), { expiry: 0, halfWidth: 8, place: 0.25 }),
  );
  const logs = layers[node.layer + 1].spots.map(Math.log);
  for (const power of [0, 1, 2, 3])
    expect(
      dot(
        weights,
        logs.map((x) => x ** power),
      ),
    ).toBeCloseTo(sum(branches.map(({ spot, odds }) => odds * Math.log(spot) ** power)), 10);
  expect(readings.vol).toBeCloseTo(0.1, 4);
});

test('with nodes enough, the lattice converges to the forward equation', () => {
  const { readings } = finish(latticeErrors(market, { expiry: YEAR, halfWidth: 120 }));
  expect(readings.errorInFewSteps).toBeGreaterThan(readings.error);
  expect(readings.error).toBeGreaterThan(readings.errorInManySteps);
  expect(readings.errorInManySteps).toBeLessThan(1);
});

test('the sweeps keep probability and add up, and the density gives the leverage', () => {
  const { changes, readings } = finish(forwardParts(market, { expiry: YEAR, elapsed: 0.9 }));
  expect(readings.mass).toBeCloseTo(1, 9);
  expect(readings.massAfter).toBeCloseTo(1, 9);
  expect(changes.variance[12][20] + changes.spot[12][20] + changes.mixed[12][20]).toBeCloseTo(changes.whole[12][20], 9);
  expect((readings.leverage * readings.conditionalVol) / readings.localVol).toBeCloseTo(1, 1);
  expect(readings.correlation).toBeLessThan(0);
});

test.each(['far', 'high', 'near'] as const)(
  'from %s, only steps downhill are accepted, and they end at the lowest error',
  (start) => {
    const { trials, errors, readings } = finish(descent(market, { expiry: YEAR, start, damping: -5, shown: 40 }));
    let best = Infinity;
    for (const { error, isAccepted } of trials) {
      expect(isAccepted).toBe(error < best);
      best = Math.min(best, error);
    }
    expect(readings.error).toBeLessThan(Math.min(...errors.flat()) + 0.05);
  },
);

describe('Monte Carlo', () => {
  test('Sobol’s first two coordinates fill every cell, and random points leave 1/e of them empty', () => {
    const { readings } = pointSets(market, { side: 32, first: 1 });
    expect(readings.emptySobol).toBe(0);
    expect(readings.emptyRandom).toBeCloseTo(1 / Math.E, 1);
  });

  test('a path’s end holds two thirds of its variance', () => {
    expect(bridgedPath(market, { level: 0 }).readings.explained).toBeCloseTo(2 / 3, 1);
    expect(bridgedPath(market, { level: 6 }).readings.explained).toBe(1);
  });

  test('random errors follow the square-root law, and the bridge beats them', () => {
    const { errors } = finish(pathErrors(market, { expiry: YEAR, most: 16_384 }));
    expect(Math.log2(errors.random[0] / last(errors.random))).toBeCloseTo(3, -0.3);
    expect(last(errors.bridged)).toBeLessThan(last(errors.random) / 4);
  });
});

test.each(['range', 'call'] as const)('run back to today, a %s is worth its price', (product) => {
  const { lv, slv, lower, upper } = finish(rollback(market, { expiry: YEAR, product, distance: 1, back: 1 })).readings;
  const { spot } = EURUSD.market;
  const terms =
    product === 'range'
      ? { type: 'touch', kind: 'no-touch', lower }
      : { type: 'barrier', knock: 'out', option: 'call', strike: spot, notional: 1 / spot };
  const trades = [{ id: product, expiry: '1Y', upper, ...terms }] as Workspace['trades'];
  const { results } = price({ ...EURUSD, trades }, { models: ['lv', 'slv'] });
  for (const [m, value] of [lv, slv].entries()) expect(value / (results[m].pv ?? 0)).toBeCloseTo(1, 2);
});
