// The WebAssembly sweeps against the Modified Craig-Sneyd scheme in dense matrices, in the stages that
// in 't Hout and Welfert give it, rather than the two-solve form that the kernel uses.
import { describe, expect, it } from 'vitest';
import { AdiStepper, type Scheme } from '../../src-worker/kernels/adi.ts';
import type { LaneAxis, Lanes } from '../../src-worker/kernels/lanes.ts';
import { spotStencil } from '../../src-worker/kernels/spot-stencil.ts';
import { dot, range, tabulate } from '../../src-worker/numerics/arrays.ts';
import { type Bands, emptyBands } from '../../src-worker/numerics/bands.ts';
import { solveDense } from '../../src-worker/numerics/linear-algebra.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';

type Matrix = number[][];

const NODES = Float64Array.of(-0.5, -0.28, -0.1, 0, 0.13, 0.3, 0.6);
const ROWS = NODES.length;
const LOCAL = NODES.map((x) => 0.3 - 0.2 * x);
const DURATION = 0.2;

/** Irregular but repeatable numbers in (0, 1). */
const noise = (n: number): number => Math.abs(Math.sin(12.9898 * (n + 1)) * 43758.5453) % 1;

/** Bands that differ in every lane, and do not reach past the ends of their axis. */
function axisBands(count: number, size: number, stride: number, seed: number, lowerSign: number): Bands {
  const bands = emptyBands(count);
  for (let m = 0; m < count; m++) {
    const j = Math.floor(m / stride) % size;
    bands.lower[m] = j > 0 ? lowerSign * noise(seed + m) : 0;
    bands.upper[m] = j < size - 1 ? noise(seed + 50 + m) : 0;
    bands.centre[m] = -bands.lower[m] - bands.upper[m];
  }
  return bands;
}

function makeLanes(sizes: number[], correlated: boolean): Lanes {
  const product = (list: number[]): number => list.reduce((a, b) => a * b, 1);
  const count = product(sizes);
  const axes = sizes.map((size, a): LaneAxis => {
    const stride = product(sizes.slice(a + 1));
    const withSpot = correlated ? axisBands(count, size, stride, 100 * a + 300, -1) : undefined;
    return { size, stride, bands: axisBands(count, size, stride, 100 * a, 1), withSpot, quanto: a === 1 };
  });
  // The two factors of a mixed term between axes must commute, so each varies only along its own axis.
  const [first, second] = axes.slice(-2).map(({ size, stride }, a) => {
    const alongAxis = axisBands(size, size, 1, 100 * a + 700, -1);
    const [lower, centre, upper] = [alongAxis.lower, alongAxis.centre, alongAxis.upper].map((band) =>
      tabulate(count, (m) => band[Math.floor(m / stride) % size]),
    );
    return { stride, bands: { lower, centre, upper } };
  });
  return {
    variance: tabulate(count, (m) => 0.5 + noise(m + 900)),
    drift: tabulate(count, (m) => 0.2 * noise(m + 950) - 0.1),
    axes,
    between: correlated && second ? [first, second] : undefined,
  };
}

const entry = ({ lower, centre, upper }: Bands, i: number, j: number, stride = 1): number =>
  ({ [i - stride]: lower[i], [i + stride]: upper[i], [i]: centre[i] })[j] ?? 0;

/** A₀, then A₁, A₂…, on unknowns ordered by spot row and then by lane. */
function denseOperators({ variance, drift, axes, between }: Lanes, first: number, end: number): Matrix[] {
  const count = variance.length;
  const { diffusion, slope } = spotStencil(NODES);
  const dense = (value: (i: number, j: number, m: number, n: number) => number): Matrix =>
    range(ROWS * count).map((r) =>
      range(ROWS * count).map((c) => value(Math.floor(r / count), Math.floor(c / count), r % count, c % count)),
    );
  const live = (i: number): boolean => i >= first && i <= end;
  const mixed = dense((i, j, m, n) => {
    let total = 0;
    for (const { withSpot, stride, quanto } of axes)
      if (withSpot && live(i) && i > 0 && i < ROWS - 1)
        total += LOCAL[i] * (entry(slope, i, j) - (quanto && i === j ? 1 : 0)) * entry(withSpot, m, n, stride);
    if (between && i === j)
      for (const k of range(count))
        total += entry(between[0].bands, m, k, between[0].stride) * entry(between[1].bands, k, n, between[1].stride);
    return total;
  });
  const spot = dense((i, j, m, n) =>
    m === n && live(i) ? LOCAL[i] ** 2 * variance[m] * entry(diffusion, i, j) + drift[m] * entry(slope, i, j) : 0,
  );
  const along = axes.map(({ bands, stride }) => dense((i, j, m, n) => (i === j ? entry(bands, m, n, stride) : 0)));
  return [mixed, spot, ...along];
}

function denseStep([mixed, ...pure]: Matrix[], v: number[], theta: number, corrects: boolean): number[] {
  const plus = (base: number[], weight: number, matrix: Matrix, field: number[]): number[] =>
    base.map((value, r) => value + weight * DURATION * dot(matrix[r], field));
  const plusAll = (base: number[], weight: number, field: number[]): number[] =>
    [mixed, ...pure].reduce((total, matrix) => plus(total, weight, matrix, field), base);
  // Yⱼ = Yⱼ₋₁ + θΔAⱼ (Yⱼ − v).
  const sweep = (start: number[]): number[] =>
    pure.reduce(
      (y, matrix) =>
        solveDense(
          matrix.map((row, r) => row.map((value, c) => Number(r === c) - theta * DURATION * value)),
          plus(y, -theta, matrix, v),
        ),
      start,
    );
  const explicit = plusAll(v, 1, v);
  const predicted = sweep(explicit);
  if (!corrects) return predicted;
  const change = predicted.map((value, r) => value - v[r]);
  return sweep(plusAll(plus(explicit, theta, mixed, change), 0.5 - theta, change));
}

function kernelStep(
  direction: 'backward' | 'forward',
  lanes: Lanes,
  scheme: Scheme,
  field: number[],
  [first, end]: number[],
): number[] {
  const count = lanes.variance.length;
  const stepper = new AdiStepper(NODES, count, direction);
  const at = (r: number): number => Math.floor(r / count) * stepper.width + (r % count);
  for (const [r, value] of field.entries()) stepper.state[at(r)] = value;
  stepper.setLanes(lanes, DURATION, scheme);
  stepper.setLocal(LOCAL, first, end);
  if (direction === 'backward') stepper.stepBackward();
  else {
    stepper.findMidpoint();
    stepper.advance();
  }
  const result = field.map((_, r) => stepper.state[at(r)]);
  stepper.release();
  return result;
}

const L_STABLE = 1 - Math.SQRT1_2;

describe.each([
  { sizes: [], correlated: false, theta: L_STABLE },
  { sizes: [4], correlated: false, theta: L_STABLE },
  { sizes: [5], correlated: true, theta: 1 / 3 },
  { sizes: [4, 3], correlated: true, theta: 1 / 2 },
  { sizes: [3, 5], correlated: true, theta: 1 / 2 },
  { sizes: [2, 3, 3], correlated: true, theta: 1 / 2 },
])('a step on lane axes $sizes, correlated $correlated', ({ sizes, correlated, theta }) => {
  const lanes = makeLanes(sizes, correlated);
  const size = ROWS * lanes.variance.length;
  const v = range(size).map((r) => noise(r + 2000));
  const schemes: [Scheme, number, boolean][] = [
    ['implicit', 1, false],
    ['standard', theta, true],
    ['quick', correlated ? theta : 1 / 2, correlated],
  ];
  const liveRows = [
    [0, ROWS - 1],
    [2, ROWS - 2],
  ];

  it.each(schemes)('equals the dense %s scheme, with and without barriers', (scheme, weight, corrects) => {
    for (const [first, end] of liveRows)
      expectAllNear(
        kernelStep('backward', lanes, scheme, v, [first, end]),
        denseStep(denseOperators(lanes, first, end), v, weight, corrects),
        1e-12,
      );
  });

  it.each(schemes)('forward is the exact transpose of backward, when %s', (scheme) => {
    const units = range(size).map((r) => range(size).map((c) => Number(r === c)));
    for (const [first, end] of liveRows) {
      const [columns, rows] = (['backward', 'forward'] as const).map((direction) =>
        units.map((unit) => kernelStep(direction, lanes, scheme, unit, [first, end])),
      );
      const gaps = rows.flatMap((row, r) => row.map((value, c) => Math.abs(value - columns[c][r])));
      expect(Math.max(...gaps)).toBeLessThan(1e-13);
    }
  });
});

it('has a spot stencil that is exact for 1, S and S²', () => {
  const { diffusion, slope } = spotStencil(NODES);
  for (const power of [0, 1, 2]) {
    const f = NODES.map((x) => Math.exp(power * x));
    for (let i = 1; i < ROWS - 1; i++) {
      const apply = (bands: Bands): number => f.reduce((total, value, j) => total + entry(bands, i, j) * value, 0);
      expectNear(apply(diffusion), (power * (power - 1) * f[i]) / 2, 1e-12);
      expectNear(apply(slope), power * f[i], 1e-12);
    }
  }
});
