// A caller's choice of Monte Carlo's tolerance and paths, over the workspace's own.
import { InputError } from '../format/errors.ts';
import { parseWorkspace } from '../workspace/parse.ts';
import type { Workspace } from '../workspace/schema.ts';
import { type MonteCarloSettings, settingsSchema } from '../workspace/settings.ts';
import { LIMITS } from '../format/limits.ts';

type Sampling = Partial<Pick<MonteCarloSettings, 'tolerance' | 'paths'>>;

const ALLOWED = {
  tolerance: 'a share of the payout or notional from 1e-7 to 0.1, where 0.001 is 10 bp',
  paths: `a whole number from 64 to ${LIMITS.paths}`,
};

/** `prefix` goes before an option's name in an error. */
export function withSampling(given: Workspace | string, options: Sampling, prefix = ''): Workspace | string {
  const chosen: Sampling = {};
  for (const key of ['tolerance', 'paths'] as const) {
    const value = options[key];
    if (value === undefined) continue;
    if (!settingsSchema.safeParse({ mc: { [key]: value } }).success)
      throw new InputError(
        `${prefix}${key} must be ${ALLOWED[key]}, not ${typeof value === 'number' ? value : JSON.stringify(value)}.`,
      );
    chosen[key] = value;
  }
  if (!Object.keys(chosen).length) return given;
  const workspace = parseWorkspace(given);
  return { ...workspace, settings: { ...workspace.settings, mc: { ...workspace.settings?.mc, ...chosen } } };
}
