import type { Contract } from '../../contracts/contract.ts';
import { INSTANT } from '../../numerics/arrays.ts';
import { sampleCubic } from '../../numerics/interpolation.ts';
import type { Task } from '../../numerics/task.ts';
import { payoffAt } from '../../products/terms/payoff.ts';
import type { Terminal } from '../../products/terms/terms.ts';
import type { LatticeSettings } from '../../workspace/settings.ts';
import { type Dynamics, hasOneFactor, knotsOf, reachOf } from '../dynamics.ts';
import type { ExercisePoint } from '../pde/exercise.ts';
import { periodAt } from '../periods.ts';
import { Unsupported, type Valuation } from '../valuation.ts';
import { buildLattice, latticeTimes, type Layer, nodesOf, payoffOnLayer, stepBack } from './krasker.ts';

/** In deviations. At 2, a one-year 10-delta put on EURUSD 2012 is out by 80 times as much. */
const LATTICE_WIDTH = 4;

/** The scheme is of first order in time, so even a short trade gets this many steps. */
const LEAST_STEPS = 240;
const MOST_NODES = 6e6;

export function latticeOf({ local, marginal, dividends }: Dynamics, times: number[], halfWidth: number): Layer[] {
  let widest = 0;
  const widths = times.map((time) => {
    const { low, high } = time ? reachOf(marginal, time, LATTICE_WIDTH) : { low: 0, high: 0 };
    widest = Math.max(widest, -low, high);
    return widest;
  });
  return buildLattice({ times, widths, halfWidth, dividends }, (n, nodes) =>
    sampleCubic(periodAt(local, times[n + 1]), nodes, 0, new Float64Array(nodes.length)),
  );
}

function* solve(
  dynamics: Dynamics,
  { payoff, exerciseFrom = Infinity }: Terminal,
  { carry, maturity }: Contract,
  { halfWidth, stepDays }: LatticeSettings,
  steps: number,
): Task<Valuation> {
  const expiry = maturity.clock;
  const drops = carry.drops.map(({ clock }) => clock);
  // A call may be exercised in the instant before a dividend, so a layer stands there.
  const knots = [...knotsOf(dynamics), exerciseFrom, ...drops, ...drops.map((time) => time - 10 * INSTANT)];
  const times = latticeTimes(expiry, knots, Math.min(stepDays, (365 * expiry) / steps), steps / 2, () => expiry);
  if (times.length * halfWidth > MOST_NODES)
    throw new Unsupported(
      `its lattice would be past the limit of ${2 * MOST_NODES} nodes; lengthen settings.lattice.stepDays`,
    );
  const layers = latticeOf(dynamics, times, halfWidth);
  const boundary: ExercisePoint[] = [];
  let values: Float64Array = payoffOnLayer(payoff, layers[layers.length - 1], carry.forward(expiry)).map(
    (value) => value * carry.discount(expiry),
  );
  for (let n = layers.length - 2; n >= 0; n--) {
    values = stepBack(layers[n + 1], values, 1);
    if (n % 32 === 0) yield;
    if (times[n] < exerciseFrom - INSTANT) continue;
    const forward = carry.forward(times[n]);
    const discount = carry.discount(times[n]);
    let least: number = Infinity;
    let spot: number | null = null;
    nodesOf(layers[n]).forEach((x, i) => {
      const reward = discount * payoffAt(payoff, forward * Math.exp(x));
      if (reward <= values[i] || reward <= 0) return;
      values[i] = reward;
      if (reward < least) {
        least = reward;
        spot = forward * Math.exp(x);
      }
    });
    boundary.unshift({ time: times[n], spot });
  }
  return { value: values[0], boundary };
}

export function* priceByLattice(dynamics: Dynamics, contract: Contract, settings: LatticeSettings): Task<Valuation> {
  const { terms } = contract;
  if (!hasOneFactor(dynamics)) throw new Unsupported('the lattice has one factor; use the pde or mc engine');
  if (terms.kind !== 'terminal')
    throw new Unsupported(
      `the lattice takes European and American payoffs; use the ${terms.kind === 'path' ? 'mc' : 'pde'} engine`,
    );
  const fine = yield* solve(dynamics, terms, contract, settings, LEAST_STEPS);
  const coarse = yield* solve(
    dynamics,
    terms,
    contract,
    { ...settings, stepDays: 2 * settings.stepDays },
    LEAST_STEPS / 2,
  );
  return { ...fine, gridError: Math.abs(fine.value - coarse.value), estimates: [coarse.value, fine.value] };
}
