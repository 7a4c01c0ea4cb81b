import { describe, expect, it } from 'vitest';
import { linspace } from '../../src-worker/numerics/arrays.ts';
import { focusedNodes } from '../../src-worker/numerics/grids.ts';
import {
  cubicAt,
  lagrangeStencil,
  naturalSpline,
  positiveCubic,
  readStencil,
  sampleCubic,
} from '../../src-worker/numerics/interpolation.ts';
import { levenbergMarquardt, solveLeastSquares } from '../../src-worker/numerics/least-squares.ts';
import { cholesky, choleskySolve, solveDense } from '../../src-worker/numerics/linear-algebra.ts';
import { integrate } from '../../src-worker/numerics/quadrature.ts';
import { findRoot, findRootNear } from '../../src-worker/numerics/roots.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';

describe('roots', () => {
  it.each<[string, (x: number) => number, number]>([
    ['smooth', (x) => x * x - 2, Math.SQRT2],
    ['flat', (x) => (x - 1) ** 9, 1],
    ['steep', (x) => Math.exp(40 * x) - 2, Math.LN2 / 40],
    ['discontinuous', (x) => (x < 0.3 ? -1 : 1), 0.3],
  ])('finds the root of a %s function from either end', (_, f, root) => {
    expectNear(findRoot(f, 0, 5), root, 1e-12);
    expectNear(findRoot(f, 5, 0), root, 1e-12);
  });

  it('grows a bracket from a guess', () => {
    const root = findRootNear((x) => Math.atan(x - 300), 0, 0.1);
    expectNear(root, 300, 1e-10);
  });

  it('says when there is none', () => {
    expect(findRoot(Math.cosh, -1, 1)).toBeUndefined();
    expect(findRoot(() => NaN, -1, 1)).toBeUndefined();
    expect(findRootNear((x) => x * x + 1, 0, 1)).toBeUndefined();
  });
});

describe('interpolation', () => {
  const flat = (): number => 0;

  it('recovers a natural spline from its values on uneven nodes', () => {
    // The truncated cubes' weights, and their first moments, sum to zero: so it is straight beyond both ends.
    const cube = (x: number): number => Math.max(0, x) ** 3;
    const exact = (x: number): number => 1 - x + 2 * cube(x) - 3 * cube(x - 1) + cube(x - 3);
    const nodes = [0, 0.4, 1, 2.5, 3];
    const spline = naturalSpline(nodes, nodes.map(exact));
    for (const x of linspace(-1, 4, 41))
      expectNear(
        cubicAt(spline, x, (distance, slope) => distance * slope),
        exact(x),
        1e-12,
      );
  });

  it('keeps a positive cubic positive beside a spike, however it is read', () => {
    const cubic = positiveCubic(Float64Array.of(0, 1, 1.1, 3, 4), Float64Array.of(1e-3, 1e-3, 50, 1e-3, 1));
    const points = linspace(-1, 5, 301);
    const sampled = sampleCubic(cubic, points, 0.05, new Float64Array(points.length));
    const read = points.map((x) => cubicAt(cubic, x + 0.05, flat));
    expect(Math.min(...sampled)).toBeGreaterThan(0);
    expectAllNear(sampled, read, 1e-12);
  });

  it('reads a quintic exactly from six nodes', () => {
    const nodes = [-2, -1.1, -0.3, 0, 0.5, 1.4, 2, 3];
    const quintic = (x: number): number => x ** 5 - 2 * x * x + 1;
    for (const x of [-1.9, 0.2, 2.9])
      expectNear(readStencil(lagrangeStencil(nodes, x, 6), nodes.map(quintic)), quintic(x), 1e-11);
  });

  it('puts a node on each pin, and nests a grid in its subdivision', () => {
    const pins = [-1, 0.123, 2];
    const foci = [{ at: 0, width: 0.1, weight: 1 }];
    const coarse = focusedNodes(pins, foci, 20);
    const everyOther = focusedNodes(pins, foci, 20, 2).filter((_, i) => i % 2 === 0);
    expect([...coarse]).toEqual(expect.arrayContaining(pins));
    expectAllNear(everyOther, coarse, 1e-9);
  });

  it('integrates degree nine exactly', () => {
    const integral = integrate((x) => x ** 9, 0, 2);
    expectNear(integral, 102.4, 1e-12);
  });
});

describe('linear systems', () => {
  it('are solved by Cholesky when positive definite, and refused when not', () => {
    const matrix = Float64Array.of(4, 2, 1, 2, 5, 3, 1, 3, 6);
    const b = Float64Array.of(3, 1, 13);
    expect(cholesky(matrix, 3)).toBe(true);
    choleskySolve(matrix, b);
    expectAllNear(b, [1, -2, 3], 1e-14);
    expect(cholesky(Float64Array.of(1, 2, 2, 1), 2)).toBe(false);
  });

  it('are solved by elimination past a zero pivot', () => {
    const matrix = [
      [0, 2, 1],
      [1, 0, 0],
      [3, 1, 4],
    ];
    expectAllNear(solveDense(matrix, [-1, 1, 13]), [1, -2, 3], 1e-14);
  });
});

describe('least squares', () => {
  const rosenbrock = {
    start: [-1.2, 1],
    residuals: ([x, y]: Float64Array) => Float64Array.of(10 * (y - x * x), 1 - x),
  };

  it("goes down Rosenbrock's valley, never uphill and never past its longest step", () => {
    const path = [...levenbergMarquardt({ ...rosenbrock, maxStep: 0.25 })];
    expectAllNear(path[path.length - 1].x, [1, 1], 1e-7);
    path.slice(1).forEach(({ cost, x }, n) => {
      expect(cost).toBeLessThan(path[n].cost);
      expectAllNear(x, path[n].x, 0.25 + 1e-12);
    });
  });

  it('finds the best point on a bound', () => {
    const jacobian = ([x]: Float64Array): Float64Array => Float64Array.of(-20 * x, 10, -1, 0);
    for (const given of [{}, { jacobian }])
      expectAllNear(solveLeastSquares({ ...rosenbrock, ...given, upper: [0.5, 2] }).x, [0.5, 0.25], 1e-5);
  });

  it('leaves alone a parameter that nothing depends on, and steps back from NaN', () => {
    const { x } = solveLeastSquares({ start: [10, 7], residuals: ([a]) => Float64Array.of(Math.log(a)) });
    expectAllNear(x, [1, 7], 1e-7);
  });
});
