import { describe, expect, it } from 'vitest';
import { DupireSolver } from '../../src-worker/kernels/dupire.ts';
import { tabulate } from '../../src-worker/numerics/arrays.ts';
import { blackPrice, outOfMoneyPrice } from '../../src-worker/numerics/black.ts';
import { sinhNodes } from '../../src-worker/numerics/grids.ts';
import { readStencil } from '../../src-worker/numerics/interpolation.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';

const STRIKES = [-0.3, -0.11, -0.004, 0, 0.07, 0.25];
const solverWith = (step: number): DupireSolver => new DupireSolver(sinhNodes(0.1, step, -1.5, 1.5));

function priceAt(solver: DupireSolver, state: Float64Array, x: number, sign?: number): number {
  const reader = solver.reader(x, sign);
  return reader.offset + readStencil(reader, state);
}

describe("Dupire's equation", () => {
  // S + shift is lognormal, which gives a skewed local vol with a closed form.
  it.each([0, 0.5])('converges at fourth order to a diffusion displaced by %d', (shift) => {
    const vol = 0.15 / (1 + shift);
    const exact = (x: number): number =>
      (1 + shift) * outOfMoneyPrice(Math.log((Math.exp(x) + shift) / (1 + shift)), vol);
    const [coarse, fine] = [0.1, 0.05].map((step) => {
      const solver = solverWith(step);
      const variance = solver.nodes.map((x) => (vol * (1 + shift * Math.exp(-x))) ** 2);
      const state = solver.evolve(solver.start(), variance, 1, 32);
      return Math.max(...STRIKES.map((x) => Math.abs(priceAt(solver, state, x) - exact(x))));
    });
    expect(fine).toBeLessThan(5e-8);
    expectNear(Math.log2(coarse / fine), 4, 0.5, 'order');
  });

  it('adds up variance over intervals, and reads calls and puts on either side', () => {
    const solver = solverWith(0.04);
    const flat = (vol: number): Float64Array => solver.nodes.map(() => vol * vol);
    const state = solver.evolve(solver.evolve(solver.start(), flat(0.3), 0.01, 28), flat(0.1), 2, 28);
    for (const x of [...STRIKES, -3, 3])
      for (const sign of [1, -1])
        expectNear(priceAt(solver, state, x, sign), blackPrice(sign, x, Math.sqrt(0.0209)), 2e-8);
  });

  it('carries tangents that equal bumps, through two intervals and a dividend', () => {
    const solver = solverWith(0.1);
    const { nodes } = solver;
    const shapes = [() => 1, (x: number) => Math.tanh(5 * x)];
    const lanes = 1 + shapes.length;
    const run = (start: Float64Array, bump: (x: number) => number, shocks?: Float64Array): Float64Array => {
      const variance = nodes.map((x) => 0.02 * Math.exp(bump(x) - x));
      const early = solver.evolve(start, variance, 0.3, 20, shocks);
      return solver.evolve(solver.payDividend(early, 0.02, shocks ? lanes : 1), variance, 0.7, 20, shocks);
    };
    const interleave = (lane: (k: number, i: number) => number): Float64Array =>
      tabulate(lanes * nodes.length, (at) => lane(at % lanes, Math.floor(at / lanes)));
    const start = solver.start();
    const carried = run(
      interleave((k, i) => (k ? 0 : start[i])),
      () => 0,
      interleave((k, i) => (k ? shapes[k - 1](nodes[i]) : 0)),
    );
    shapes.forEach((shape, k) => {
      const [up, down] = [1e-4, -1e-4].map((size) => run(start, (x) => size * shape(x)));
      expectAllNear(
        carried.filter((_, at) => at % lanes === k + 1),
        up.map((value, i) => (value - down[i]) / 2e-4),
        1e-9,
      );
    });
  });
});
