import { expect, test } from 'vitest';
import { estimateMixing } from '../../src-worker/history/beta-curve.ts';
import { regressionsOf, standardErrorOf } from '../../src-worker/history/regression.ts';
import { range } from '../../src-worker/numerics/arrays.ts';
import { CONVEXITY, madeUp, type Recipe } from './made-up.ts';

const DRAWS = Number(process.env.HISTORY_DRAWS ?? 100);
const LOCAL_VOL = { '3M': 0.55, '1Y': 0.4 };
const curves = Object.values(LOCAL_VOL).map((beta) => (mixing: number) => beta * (1 - mixing ** 2));

const evidenceOf = (recipe: Recipe) =>
  regressionsOf(madeUp(recipe)).map(({ slope }, n) => ({
    beta: CONVEXITY * (slope?.value ?? NaN),
    errors: slope?.errors.map((error) => CONVEXITY * error) ?? [],
    localVolBeta: curves[n](0),
    lagged: slope?.lagged,
  }));

test.each([
  ['daily, with spot snapped early', { rows: 250, late: 0.3 }],
  ['weekly', { rows: 150, step: 7 }],
])('the interval covers the mixing about 19 times in 20, with a crash and stale runs: %s', (_, kind) => {
  const mixing = 0.7;
  const betas = { '3M': curves[0](mixing), '1Y': curves[1](mixing) };
  const covered = range(DRAWS).filter((seed) => {
    const found = estimateMixing(evidenceOf({ seed, betas, crash: true, stale: 0.1, ...kind }), curves);
    return found && found.low <= mixing && mixing <= found.high;
  });
  // Two binomial deviations, and two points for the fat tails.
  expect(Math.abs(covered.length / DRAWS - 0.95)).toBeLessThan(2 * Math.sqrt((0.95 * 0.05) / DRAWS) + 0.02);
  expect(covered.length, 'an interval that never misses is too wide').toBeLessThan(DRAWS);
});

test.each<[string, Partial<Recipe>]>([
  ['nothing', {}],
  ['a crash', { crash: true }],
  ['stale quotes on half the days', { stale: 0.5 }],
  ['a spot snapped half a day before the vols', { late: 0.5 }],
  ['a spot snapped a whole day before them', { late: 0.99 }],
  ['ticks as large as a day’s move', { tick: 0.002 }],
  ['a weekly spot snapped a day early', { step: 7, late: 0.2 }],
])('the beta is not bent by %s', (_, fault) => {
  const [{ beta, errors }] = evidenceOf({ seed: 1, rows: 2500, betas: { '3M': 0.3 }, noise: 0.1, ...fault });
  expect(Math.abs(beta - 0.3)).toBeLessThan(0.03);
  expect(standardErrorOf(errors)).toBeLessThan(0.02);
});

test('a late snap is noticed, with its share of the day', () => {
  const recipe = { seed: 2, rows: 2000, betas: { '3M': 0.3 }, noise: 0.1 };
  expect(evidenceOf(recipe)[0].lagged).toBeUndefined();
  expect(evidenceOf({ ...recipe, late: 0.4 })[0].lagged).toBeCloseTo(0.4, 1);
});

test('a tenor that is listed twice makes the mixing no surer', () => {
  const [tenor] = evidenceOf({ seed: 3, rows: 300, betas: { '3M': 0.3 } });
  expect(estimateMixing([tenor, tenor], [curves[0], curves[0]])).toEqual(estimateMixing([tenor], [curves[0]]));
});
