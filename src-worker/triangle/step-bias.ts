// What the length of the steps adds to a price. Some paths are run twice on one Brownian motion, once with every step halved.
import { clearOfNoise, PROBED_SHARE, probeRuns, shiftBetween } from '../engines/monte-carlo/bias.ts';
import { unshared } from '../engines/monte-carlo/runs.ts';
import { combineBatches } from '../numerics/random/batches.ts';
import type { Task } from '../numerics/task.ts';
import type { MonteCarloSettings } from '../workspace/settings.ts';
import { CapCount } from './caps.ts';
import { type Claim, claimsRun } from './claim.ts';
import { halved, type JointDynamics } from './dynamics.ts';
import { needsFit } from './term-correlation.ts';

export interface StepBias {
  /** A bound on it. */
  bias: number;
  /** It stands above the noise of the price, so shorter steps would pay. */
  matters: boolean;
}

/** The correlation is held over a step, so the scheme is of first order, and halving shows half of the bias. */
const SAFETY = 2.2;

/** A correlation that is fitted on paths carries their noise, which is about twice the price's own. */
const FIT_NOISE = 2;

export function* probeSteps(
  dynamics: JointDynamics,
  settings: MonteCarloSettings,
  claims: Claim[],
): Task<{ biases: StepBias[]; caps: CapCount }> {
  const caps = new CapCount(dynamics);
  const run = claimsRun(dynamics, claims);
  const counted = { ...run, observer: { ...run.observer, afterNoise: caps.add.bind(caps) } };
  const means = yield* probeRuns(unshared(claimsRun(halved(dynamics), claims)), [unshared(counted)], settings);
  const biases = claims.map((_, output) => {
    const [fine, asPriced] = means.map(([batches]) => batches.map((outputs) => outputs[output]));
    const change = shiftBetween(asPriced, fine);
    const noise = Math.sqrt(PROBED_SHARE) * combineBatches(asPriced).standardError;
    const matters = Math.abs(change.value) > Math.max(2 * noise, 3 * change.standardError);
    return { bias: SAFETY * clearOfNoise(change) + (needsFit(dynamics) ? FIT_NOISE * noise : 0), matters };
  });
  return { biases, caps };
}
