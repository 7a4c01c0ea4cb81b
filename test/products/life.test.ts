import fc from 'fast-check';
import { describe, test, expect } from 'vitest';
import { calmFaults, lifeDraws, livelyFaults, PRODUCTS } from '../support/lives.ts';

const names = Object.keys(PRODUCTS);
const numRuns = Math.ceil(Number(process.env.LIFE_DRAWS ?? 1) / names.length);

describe.each(names.map((name, seed) => ({ name, seed })))('the life of a $name', ({ name, seed }) => {
  const holds = (faultsOf: typeof calmFaults): void =>
    fc.assert(
      fc.property(lifeDraws, (draw) => void expect(faultsOf(name, draw)).toEqual([])),
      { seed, numRuns, endOnFailure: true },
    );

  test('with no vol, its value and its cash grow at the interest rate', () => holds(calmFaults), 3_600_000);
  test('its Greeks predict its price, and every day is explained', () => holds(livelyFaults), 3_600_000);
});
