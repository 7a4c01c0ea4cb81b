// Where the quotes do not fix Heston's ξ and ρ, a fit would invent a smile. These hold them at the least one.
import type { Warning } from '../../format/errors.ts';
import type { Market } from '../../market/market.ts';
import { INSTANT, last, sum } from '../../numerics/arrays.ts';
import type { HestonPeriodSpec } from '../../workspace/model-schema.ts';

/** A skew alone fixes only ρξ, and the least ξ goes with a large ρ. */
const SKEW_ONLY_RHO = 0.9;

const note = (message: string): Warning[] => [{ code: 'least-smile', message }];

/** The periods, which end at `ends`, with what the quotes leave open held. What the user holds stays. */
export function withLeastSmile(
  { expiries }: Market,
  given: HestonPeriodSpec[],
  ends: number[],
): { periods: HestonPeriodSpec[]; warnings: Warning[] } {
  const smiles = expiries.filter(({ points }) => points.length > 1);
  const lastSmile = smiles.at(-1);
  const isSkewOnly = smiles.length > 0 && smiles.every(({ points }) => points.length === 2);
  const skew = sum(smiles.map(({ points }) => last(points).vol - points[0].vol));
  // Periods beyond the last quote of all carry on from it.
  const isFlat = (p: number): boolean =>
    !lastSmile || (lastSmile !== last(expiries) && (ends[p - 1] ?? 0) > lastSmile.clock - INSTANT);
  const periods = given.map((period, p) => {
    if (isFlat(p)) return { ...period, xi: period.xi ?? 0, rho: period.rho ?? 0 };
    const isOpen = isSkewOnly && period.xi === undefined;
    return isOpen ? { ...period, rho: period.rho ?? (skew > 0 ? SKEW_ONLY_RHO : -SKEW_ONLY_RHO) } : period;
  });
  const held = (key: 'xi' | 'rho'): boolean => periods.some((period, p) => period[key] !== given[p][key]);
  if (held('xi')) {
    const where = lastSmile ? `after ${lastSmile.label}` : 'at any expiry';
    const message = `No smile is quoted ${where}, so Heston takes none there: its vol of vol is zero, and stochastic-local vol adds no randomness. Pin ξ and ρ to change that.`;
    return { periods, warnings: note(message) };
  }
  const message = `The quotes fix no correlation of their own, so Heston takes the one that gives the least smile. Pin ρ to change that.`;
  return { periods, warnings: held('rho') ? note(message) : [] };
}
