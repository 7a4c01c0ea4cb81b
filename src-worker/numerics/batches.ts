/** A simulation is this many independent repeats, which are also its units of work for the pool. */
export const BATCHES = 16;

/** The mean of independent estimates and its standard error. It holds for randomised Sobol points as for random ones. */
export function combineBatches(estimates: number[]): { value: number; standardError: number } {
  const count = estimates.length;
  const value = estimates.reduce((total, estimate) => total + estimate, 0) / count;
  const squares = estimates.reduce((total, estimate) => total + (estimate - value) ** 2, 0);
  return { value, standardError: count > 1 ? Math.sqrt(squares / (count * (count - 1))) : 0 };
}
