/** A simulation is this many independent repeats, which are also its units of work for the pool. */
export const BATCHES = 16;

export interface Estimate {
  value: number;
  standardError: number;
}

/** The mean of independent estimates and its standard error. It holds for randomised Sobol points as for random ones. */
export function combineBatches(estimates: number[]): Estimate {
  const count = estimates.length;
  const value = estimates.reduce((total, estimate) => total + estimate, 0) / count;
  const squares = estimates.reduce((total, estimate) => total + (estimate - value) ** 2, 0);
  return { value, standardError: count > 1 ? Math.sqrt(squares / (count * (count - 1))) : 0 };
}

/** Student's t for 19 times in 20 at this many batches is 2.13. A little more allows for estimates that are not normal. */
const STANDARD_ERRORS = 2.4;

/** A bound on a simulated price's whole error, given one on what its steps and its calibration add. */
export const sampledUncertainty = (standardError: number, bias: number): number =>
  STANDARD_ERRORS * standardError + bias;

/** A simulated price from its batches' own. The engine and the page, which spreads the batches over its workers, both end here. */
export function priceFromBatches(
  estimates: number[],
  bias: number,
): { pv: number; standardError: number; uncertainty: number } {
  const { value, standardError } = combineBatches(estimates);
  return { pv: value, standardError, uncertainty: sampledUncertainty(standardError, bias) };
}

/** Not even its first digit means anything. */
export const isNoise = (value: number, uncertainty: number): boolean => uncertainty > Math.abs(value) / 2;
