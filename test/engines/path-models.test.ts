import { describe, expect, it } from 'vitest';
import { behaviourOf, type Factor } from '../../src-worker/engines/factors/registry.ts';
import { probeRuns } from '../../src-worker/engines/monte-carlo/bias.ts';
import { halvedTimes } from '../../src-worker/engines/monte-carlo/steps/path-times.ts';
import { PathBlock } from '../../src-worker/engines/monte-carlo/path-block.ts';
import type { Arena } from '../../src-worker/kernels/arena.ts';
import { BLOCK, type Paths } from '../../src-worker/engines/monte-carlo/paths.ts';
import { batchMeans, type Run, samplingOf, unshared } from '../../src-worker/engines/monte-carlo/runs.ts';
import { dot, linspace, mean, range } from '../../src-worker/numerics/arrays.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { resolveSettings } from '../../src-worker/workspace/settings.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';

const SETTINGS = { ...resolveSettings().mc, paths: 16_384 };
const TIMES = linspace(0, 1, 9);
const VOL_OF_VOL = [{ until: Infinity, value: 0.5 }];

const FACTORS: Factor[] = [
  { kind: 'none' },
  { kind: 'square-root', v0: 0.01, periods: [{ until: Infinity, kappa: 1.5, theta: 0.02, xi: 0.25, rho: -0.4 }] },
  { kind: 'lognormal', meanReversion: 1, volOfVol: VOL_OF_VOL, correlation: -0.4 },
  { kind: 'chain', meanReversion: 1, volOfVol: VOL_OF_VOL, states: 5 },
  { kind: 'states', dispersion: 0.3, states: 3 },
];

/** The factor alone as a path model, which pays ∫u dt. */
function integralOf(factor: Factor): Run<Paths> {
  const moves = behaviourOf(factor).paths();
  const total = new Float64Array(BLOCK);
  const open = (arena: Arena): Paths => {
    const [level, memory, variance, expected, noise] = range(5).map(() => arena.doubles(BLOCK));
    const paths = { count: 0, logs: [], level, memory, variance, expected, noise };
    return Object.assign(paths, {
      start(count, { single, random }) {
        paths.count = count;
        total.fill(0);
        moves.start(paths, single, random);
      },
      makeNoise: ({ from, to }, normals, random) => moves.step(from, to, arena).advance(paths, normals(0), random),
      diffuse: () => total.set(total.map((soFar, p) => soFar + variance[p])),
    } satisfies Partial<Paths>);
  };
  return {
    model: { times: TIMES, drivers: 1, usesSingle: true, usesStream: true, doubles: PathBlock.doublesFor(BLOCK), open },
    observer: {
      outputs: 1,
      pay({ count }, tally) {
        tally.addPaths(count);
        for (let p = 0; p < count; p++) tally.pay(0, total[p]);
      },
    },
  };
}

describe.each(FACTORS)('the $kind factor', (factor) => {
  it('starts with mean one on its grid', () => {
    const grid = behaviourOf(factor).grid(1, { intervals: 20, subdivisions: 1 });
    expectNear(dot(grid.start, grid.step(0, 1e-9).variance), 1, 1e-8);
  });

  it('keeps mean one along paths', () => {
    const batches = finish(batchMeans(integralOf(factor), samplingOf(SETTINGS)));
    expectNear(mean(batches.map(([integral]) => integral)), 1, 4e-3);
  });
});

it('refuses an unknown kind of factor', () => {
  expect(() => behaviourOf({ kind: 'rough' } as unknown as Factor)).toThrow('no kind of factor "rough"');
});

/** Three independent Brownian motions, each of which pays its square at the end. */
function squares(times: number[]): Run<Paths> {
  const paths: Paths = {
    count: 0,
    logs: range(3).map(() => new Float64Array(BLOCK)),
    start(count) {
      paths.count = count;
      for (const row of paths.logs) row.fill(0);
    },
    diffuse({ from, to }, normals) {
      for (const [asset, row] of paths.logs.entries())
        for (let p = 0; p < paths.count; p++) row[p] += Math.sqrt(to - from) * normals(asset)[p];
    },
  };
  return {
    model: { times, drivers: 3, doubles: 0, open: () => paths },
    observer: {
      outputs: 3,
      pay({ count, logs }, tally) {
        tally.addPaths(count);
        for (const [asset, row] of logs.entries()) for (let p = 0; p < count; p++) tally.pay(asset, row[p] ** 2);
      },
    },
  };
}

it('probes any model on one Brownian motion, so that an exact scheme shows no bias', () => {
  const [[fine], [coarse]] = finish(
    probeRuns(unshared(squares(halvedTimes(TIMES))), [unshared(squares(TIMES))], SETTINGS),
  );
  fine.forEach((outputs, batch) => expectAllNear(outputs, coarse[batch], 1e-12));
  for (const asset of range(3)) expectNear(mean(fine.map((outputs) => outputs[asset])), 1, 0.02);
});
