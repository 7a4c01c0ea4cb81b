// Heston's parameters as one list: v₀, and then κ, θ, ξ and ρ for each period.
import type { Heston } from '../../engines/factors/square-root.ts';

export const PERIOD_KEYS = ['kappa', 'theta', 'xi', 'rho'] as const;
export type ParameterKey = 'v0' | (typeof PERIOD_KEYS)[number];

export const SYMBOLS: Record<ParameterKey, string> = { v0: 'v₀', kappa: 'κ', theta: 'θ', xi: 'ξ', rho: 'ρ' };

export const keyAt = (index: number): ParameterKey => (index === 0 ? 'v0' : PERIOD_KEYS[(index - 1) % 4]);

/** v₀ has none, and gives −1. */
export const periodOf = (index: number): number => Math.floor((index - 1) / 4);

export const indexOf = (key: ParameterKey, period: number): number =>
  key === 'v0' ? 0 : 1 + 4 * period + PERIOD_KEYS.indexOf(key);

/** The fit runs in ρ, and in the logarithm of every other parameter. */
export const toFit = (index: number, value: number): number =>
  keyAt(index) === 'rho' ? value : Math.log(Math.max(value, 1e-8));

export const fromFit = (index: number, x: number): number => (keyAt(index) === 'rho' ? x : Math.exp(x));

/** `vol` is the market's typical one. */
export function boundsOf(index: number, vol: number): [low: number, high: number] {
  switch (keyAt(index)) {
    case 'kappa':
      return [0.05, 40];
    case 'xi':
      return [0.01 * vol, 16 * vol];
    case 'rho':
      return [-0.95, 0.95];
    default:
      return [(vol / 12) ** 2, (8 * vol) ** 2];
  }
}

export function assembleHeston(values: number[], ends: number[]): Heston {
  const periods = ends.map((until, period) => ({
    until,
    kappa: values[indexOf('kappa', period)],
    theta: values[indexOf('theta', period)],
    xi: values[indexOf('xi', period)],
    rho: values[indexOf('rho', period)],
  }));
  return { v0: values[0], periods };
}

/** Which parameters are fitted, and which of them move as one. */
export interface Unknowns {
  ends: number[];
  /** Each parameter's value where it is held. */
  held: (number | undefined)[];
  /** The unknown that each parameter follows; −1 where it is held. */
  unknownOf: number[];
  /** The first parameter that follows each unknown. */
  leaders: number[];
}

/** With `shared`, each key has one unknown for all the periods. */
export function chooseUnknowns(ends: number[], held: Unknowns['held'], shared: boolean): Unknowns {
  const leaders: number[] = [];
  const unknownOf = held.map(() => -1);
  for (const [index, value] of held.entries()) {
    if (value !== undefined) continue;
    const twin = shared ? leaders.findIndex((leader) => keyAt(leader) === keyAt(index)) : -1;
    if (twin < 0) leaders.push(index);
    unknownOf[index] = twin < 0 ? leaders.length - 1 : twin;
  }
  return { ends, held, unknownOf, leaders };
}
