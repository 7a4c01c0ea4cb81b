import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { Arena } from '../../src-worker/kernels/arena.ts';
import { clamp, range } from '../../src-worker/numerics/arrays.ts';
import { MersenneTwister } from '../../src-worker/numerics/random/mersenne.ts';
import { inverseNormal } from '../../src-worker/numerics/normal.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';

const COUNT = 400;
let arena: Arena;
let random: MersenneTwister;

function drawn(low: number, high: number, length = COUNT): Float64Array {
  const values = arena.doubles(length);
  values.set(range(length).map(() => low + (high - low) * random.uniform()));
  return values;
}

describe('the path kernels', () => {
  beforeEach(() => {
    arena = Arena.borrow(10_000);
    random = new MersenneTwister(3);
  });
  afterEach(() => arena.release());

  it('turn words into normals, out to the last word of each tail', () => {
    const space = arena.doubles(COUNT);
    const out = arena.doubles(COUNT);
    const words = new Uint32Array(space.buffer, space.byteOffset, COUNT);
    words.set(range(COUNT).map(() => random.word()));
    words.set([0, 2 ** 32 - 1, 2 ** 31, 1e5, 104_152_956, 104_152_958]);
    arena.kernels.toNormals(COUNT, words.byteOffset, out.byteOffset);
    words.forEach((word, p) => expectNear(out[p], inverseNormal((word + 0.5) / 2 ** 32), 1e-8));
  });

  it('blend three rows, in place', () => {
    const a = drawn(-1, 1);
    const b = drawn(-1, 1);
    const c = drawn(-1, 1);
    const expected = a.map((_, p) => 2 * a[p] - 0.5 * b[p] + 3 * c[p]);
    arena.kernels.blend(COUNT, 2, a.byteOffset, -0.5, b.byteOffset, 3, c.byteOffset, c.byteOffset);
    expectAllNear(c, expected, 1e-15);
  });

  it('step spot by the weak second-order scheme of Kloeden and Platen (1992), §14.2', () => {
    const size = 9;
    const origin = -0.4;
    const density = 10;
    const core = 0.7;
    const table = drawn(0.1, 0.5, 4 * size);
    const noise = drawn(-0.3, 0.3);
    const variance = drawn(0.005, 0.02);
    const x = drawn(-0.6, 0.6);
    const vols = drawn(0, 0);
    const read = (at: number, column: number): number => {
      const place = clamp((at / (Math.abs(at) + core) - origin) * density, 0, size - 1);
      const cell = Math.min(size - 2, Math.floor(place));
      return (cell + 1 - place) * table[4 * cell + column] + (place - cell) * table[4 * cell + 4 + column];
    };
    const expectedVols = x.map((at) => read(at, 0));
    const expected = x.map((at, p) => {
      const [b, b1, b2] = range(3).map((column) => read(at, column));
      const a = (-b * b) / 2;
      const a1 = -b * b1;
      const a2 = -b1 * b1 - b * b2;
      const z = noise[p];
      const dt = variance[p];
      const first = a * dt + b * z + (b * b1 * (z * z - dt)) / 2;
      return at + first + ((a1 * b + a * b1 + (b * b * b2) / 2) * z * dt + (a * a1 + (b * b * a2) / 2) * dt * dt) / 2;
    });
    const rows = [noise, variance, variance, x, vols].map(({ byteOffset }) => byteOffset);
    arena.kernels.stepSpot(COUNT, table.byteOffset, size, origin, density, core, ...rows);
    expectAllNear(x, expected, 1e-6);
    expectAllNear(vols, expectedVols, 1e-6);

    // A path whose variance is too long for the table stays, and is marked.
    const before = x.slice();
    variance[7] = 0.6;
    expect(arena.kernels.stepSpot(COUNT, table.byteOffset, size, origin, density, core, ...rows)).toBe(1);
    expect(range(COUNT).filter((p) => vols[p] < 0)).toEqual([7]);
    expect(range(COUNT).filter((p) => x[p] === before[p])).toEqual([7]);
  });
});
