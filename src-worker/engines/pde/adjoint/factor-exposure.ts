// How a grid price moves with the vol factor, while L stays: Δt Σ y · δA v, where δA is the change in the factor's own
// coefficients on the same nodes.
import { dot } from '../../../numerics/arrays.ts';
import { type Bands, emptyBands } from '../../../numerics/bands.ts';
import type { FactorGrid, FactorStep } from '../../factors/kind.ts';
import type { Factor } from '../../factors/registry.ts';
import type { ClaimStep } from '../claim-scheme.ts';

/** One spot row of a step. Each array has an entry for each lane. */
export interface RowTerms {
  /** Where the row starts in the masses and the values. */
  at: number;
  local: number;
  /** ½S²∂²v. */
  bends: Float64Array;
  /** S∂v, with a zero before the first lane and after the last. */
  slopes: Float64Array;
}

const dotBands = (exposure: Bands, bands?: Bands): number =>
  bands ? dot(exposure.lower, bands.lower) + dot(exposure.centre, bands.centre) + dot(exposure.upper, bands.upper) : 0;

/** The exposure to each coefficient in each lane, over one step. */
export class FactorExposure {
  private readonly variance: Float64Array;
  private readonly generator: Bands;
  private readonly withSpot: Bands;

  constructor(count: number) {
    this.variance = new Float64Array(count);
    this.generator = emptyBands(count);
    this.withSpot = emptyBands(count);
  }

  addRow(masses: Float64Array, values: Float64Array, { at, local, bends, slopes }: RowTerms): void {
    const { variance, generator, withSpot } = this;
    const end = variance.length - 1;
    for (let m = 0; m <= end; m++) {
      const mass = masses[at + m];
      const tilt = mass * local;
      variance[m] += tilt * local * bends[m];
      // A generator's rows add up to zero, so its centre drops out against differences.
      if (m > 0) generator.lower[m] += mass * (values[at + m - 1] - values[at + m]);
      if (m < end) generator.upper[m] += mass * (values[at + m + 1] - values[at + m]);
      withSpot.lower[m] += tilt * slopes[m];
      withSpot.centre[m] += tilt * slopes[m + 1];
      withSpot.upper[m] += tilt * slopes[m + 2];
    }
  }

  /** What the step adds to the value under each of `factors`, less what it adds under the grid's own. */
  changes(grid: FactorGrid<Factor>, { from, to }: ClaimStep, factors: Factor[]): number[] {
    const worth = ({ variance, generator, withSpot }: FactorStep): number =>
      (to - from) *
      (dot(this.variance, variance) + dotBands(this.generator, generator) + dotBands(this.withSpot, withSpot));
    const unmoved = worth(grid.step(from, to));
    return factors.map((factor) => worth(grid.step(from, to, factor)) - unmoved);
  }
}
