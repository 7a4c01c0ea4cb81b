// The adjoint of a grid price: how it moves with the local function L at every step and node, from one backward solve
// and its transpose. With y a step's mid-step masses, v its mid-step values and A its operator,
//   ∂value/∂ln L² = Δt Σ y · (∂A/∂ln L²) v,     ∂A/∂ln L² = L² u · ½S²∂² + ½ L · (the mixed term).
import type { Contract } from '../../../contracts/contract.ts';
import { spotStencil } from '../../../kernels/spot-stencil.ts';
import type { Task } from '../../../numerics/task.ts';
import { isAmerican } from '../../../products/terms/terms.ts';
import type { PdeSettings } from '../../../workspace/settings.ts';
import type { Dynamics } from '../../dynamics.ts';
import { behaviourOf, type Factor } from '../../factors/registry.ts';
import { runBackward, type Watch } from '../backward.ts';
import type { Claim, Resolution } from '../claim-grid.ts';
import { ClaimScheme, type ClaimStep } from '../claim-scheme.ts';
import { claimResolution, claimsOf } from '../price.ts';
import { FactorExposure } from './factor-exposure.ts';
import { survivingMasses } from './surviving.ts';

/** Takes one step's ∂value/∂ln L² at each node. A node stands at x = node + shift − growth · (t − from). */
export type ExposureSink = (step: ClaimStep, nodes: Float64Array, exposure: Float64Array) => void;

/** Whether a contract's price has an adjoint here. A free boundary has none, nor have the terms of random rates. */
export const hasAdjoint = ({ rates }: Dynamics, { terms }: Contract): boolean =>
  !rates && terms.kind !== 'path' && !isAmerican(terms);

function* midStepValues(scheme: ClaimScheme, claim: Claim): Task<Float64Array[]> {
  const all: Float64Array[] = [];
  let late = new Float64Array();
  const watch: Watch = (values, end) => {
    if (end === 'late') {
      if (late.length !== values.length) late = new Float64Array(values.length);
      return late.set(values);
    }
    // An implicit step's operator acts on the values that it gives.
    const share = scheme.steps[all.length].damped ? 0 : 0.5;
    const middle = new Float64Array(values.length);
    for (let i = 0; i < middle.length; i++) middle[i] = values[i] + share * (late[i] - values[i]);
    all.push(middle);
  };
  yield* runBackward(scheme, claim, { watch });
  return all;
}

/** Where the exposure to L goes, and any factors close to the model's own whose effect is wanted too. */
export interface Exposed {
  sink: ExposureSink;
  factors?: Factor[];
}

function* exposeClaim(
  dynamics: Dynamics,
  claim: Claim,
  resolution: Resolution,
  weight: number,
  { sink, factors = [] }: Exposed,
): Task<number[]> {
  const scheme = new ClaimScheme(dynamics, claim, resolution);
  const ofFactor = behaviourOf(dynamics.factor).grid(claim.expiry, resolution.factor);
  const changes = factors.map(() => 0);
  const { nodes } = scheme.grid;
  const { count } = scheme.lanes;
  const { diffusion, slope } = spotStencil(nodes);
  const values = yield* midStepValues(scheme, claim);
  const exposure = new Float64Array(nodes.length);
  const bends = new Float64Array(count);
  const slopes = new Float64Array(count + 2);
  yield* survivingMasses(scheme, (step, { work: masses, width }) => {
    const v = values.pop() as Float64Array;
    const { variance, axes } = scheme.coefficients;
    const mixed = axes.at(0)?.withSpot;
    const end = Math.min(nodes.length - 2, step.live?.end ?? Infinity);
    const toFactor = factors.length ? new FactorExposure(count) : undefined;
    exposure.fill(0);
    for (let row = Math.max(1, step.live?.first ?? 0); row <= end; row++) {
      const at = row * width;
      let bent = 0;
      let tilted = 0;
      for (let m = 0; m < count; m++) {
        const down = v[at + m - width] - v[at + m];
        const up = v[at + m + width] - v[at + m];
        bends[m] = diffusion.lower[row] * down + diffusion.upper[row] * up;
        bent += masses[at + m] * variance[m] * bends[m];
        slopes[m + 1] = slope.lower[row] * down + slope.upper[row] * up;
      }
      for (let m = 0; mixed && m < count; m++)
        tilted +=
          masses[at + m] *
          (mixed.lower[m] * slopes[m] + mixed.centre[m] * slopes[m + 1] + mixed.upper[m] * slopes[m + 2]);
      const local = scheme.local[row];
      exposure[row] = weight * (step.to - step.from) * local * (local * bent + tilted / 2);
      toFactor?.addRow(masses, v, { at, local, bends, slopes });
    }
    sink(step, nodes, exposure);
    for (const [f, change] of toFactor?.changes(ofFactor, step, factors).entries() ?? []) changes[f] += weight * change;
  });
  return changes;
}

/**
 * Gives the sink the exposure of `notional` units, and returns the change in their value under each of the other factors.
 * Both are extrapolated from two grids, as the price is, if the settings say so.
 */
export function* exposeContract(
  dynamics: Dynamics,
  contract: Contract,
  settings: PdeSettings,
  notional: number,
  exposed: Exposed,
): Task<number[]> {
  const changes = exposed.factors?.map(() => 0) ?? [];
  const grids = settings.extrapolation
    ? [
        { subdivisions: 1, weight: -1 / 3 },
        { subdivisions: 2, weight: 4 / 3 },
      ]
    : [{ subdivisions: 2, weight: 1 }];
  for (const claim of claimsOf(dynamics, contract, settings.width).claims) {
    for (const { subdivisions, weight } of grids) {
      const resolution = claimResolution(dynamics, claim, settings, subdivisions, subdivisions);
      const ofGrid = yield* exposeClaim(dynamics, claim, resolution, weight * notional, exposed);
      for (const [f, change] of ofGrid.entries()) changes[f] += change;
    }
  }
  return changes;
}
