import { expect } from 'vitest';

/** Fails on NaN too. */
export function expectNear(actual: number | undefined, expected: number, tolerance: number, what = 'value'): void {
  expect(Math.abs((actual ?? NaN) - expected), `${what}: ${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

export function expectAllNear(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance: number): void {
  expect(actual.length).toBe(expected.length);
  for (let i = 0; i < actual.length; i++) expectNear(actual[i], expected[i], tolerance, `entry ${i}`);
}
