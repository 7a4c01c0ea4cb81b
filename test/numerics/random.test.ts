import { describe, expect, it } from 'vitest';
import { dot, range } from '../../src-worker/numerics/arrays.ts';
import { bridgeSteps } from '../../src-worker/numerics/random/brownian-bridge.ts';
import { MersenneTwister } from '../../src-worker/numerics/random/mersenne.ts';
import { ScrambledSobol, SOBOL_DIMENSIONS } from '../../src-worker/numerics/random/sobol.ts';
import { expectNear } from '../support/assert.ts';

describe('the Mersenne Twister', () => {
  it('gives the outputs of the reference code, and the 10,000th that the C++ standard requires', () => {
    const random = new MersenneTwister(5489);
    const words = range(10_000).map(() => random.word());
    expect(words.slice(0, 5)).toEqual([3499211612, 581869302, 3890346734, 3586334585, 545404204]);
    expect(words[9999]).toBe(4123659995);
  });

  it('gives the same stream in bulk', () => {
    const bulk = new MersenneTwister(7);
    const single = new MersenneTwister(7);
    const words = new Int32Array(500);
    for (const count of [500, 124, 1, 500, 500]) {
      bulk.fill(words, count);
      expect([...words.subarray(0, count)]).toEqual(range(count).map(() => single.word() | 0));
    }
  });
});

describe('Sobol points', () => {
  function points(dimension: number, first: number, count: number): number[] {
    const words = new Int32Array(count);
    new ScrambledSobol(dimension, new MersenneTwister(dimension + 1)).fill(words, first, count);
    return Array.from(words, (word) => (word >>> 0) / 2 ** 32);
  }

  it('put one of each 1,024 in each 1,024th of every dimension', () => {
    for (const dimension of range(SOBOL_DIMENSIONS))
      for (const first of [0, 3072])
        expect(new Set(points(dimension, first, 1024).map((u) => Math.floor(1024 * u))).size).toBe(1024);
  });

  it('put one point in every dyadic box of the first two dimensions', () => {
    const across = points(0, 0, 256);
    const up = points(1, 0, 256);
    for (const columns of range(9).map((bits) => 2 ** bits)) {
      const boxes = across.map((u, n) => Math.floor(u * columns) + columns * Math.floor((up[n] * 256) / columns));
      expect(new Set(boxes).size).toBe(256);
    }
  });

  it('can start from any index', () => {
    expect(points(9, 77, 100)).toEqual(points(9, 0, 177).slice(77));
  });
});

describe('the Brownian bridge', () => {
  it.each([[[0, 1]], [[0, 0.001, 0.002, 0.3, 0.31, 1, 4, 4.5]]])('has the covariance min(s, t) on %j', (times) => {
    // Each point as its weights on the independent normals.
    const weights = times.map(() => times.map(() => 0));
    bridgeSteps(times).forEach(({ point, left, right, leftWeight, rightWeight, deviation }, index) => {
      weights[point] = times.map(
        (_, k) => leftWeight * weights[left][k] + rightWeight * weights[right][k] + (k === index ? deviation : 0),
      );
    });
    times.forEach((s, i) => times.forEach((t, j) => expectNear(dot(weights[i], weights[j]), Math.min(s, t), 1e-14)));
  });
});
