// The states of everything but spot, and their operators as the kernels read them.
import type { Bands } from '../numerics/bands.ts';
import type { Arena } from './arena.ts';

/** An operator along one lane axis, with a row for every lane. */
export interface AxisOperator {
  stride: number;
  bands: Bands;
}

export interface LaneAxis extends AxisOperator {
  size: number;
  /** G in the mixed term L ∂ₓ G. */
  withSpot?: Bands;
  /** Adds the drift −L G, which a foreign rate has under the domestic measure. */
  quanto?: boolean;
}

/** The coefficients of everything but spot over one step, per unit time. */
export interface Lanes {
  /** Spot's variance is L² times this. */
  variance: Float64Array;
  /** Spot's growth rate. */
  drift: Float64Array;
  axes: LaneAxis[];
  /** A mixed term between two axes, as the product of two operators. */
  between?: [AxisOperator, AxisOperator];
}

/** Three runs of `width` doubles in an arena: lower weights, centres and upper weights. */
export class LaneBands {
  readonly address: number;
  private readonly lower: Float64Array;
  private readonly centre: Float64Array;
  private readonly upper: Float64Array;
  private readonly used: number;

  constructor(arena: Arena, width: number, used: number) {
    const all = arena.doubles(3 * width);
    this.address = all.byteOffset;
    this.lower = all.subarray(0, width);
    this.centre = all.subarray(width, 2 * width);
    this.upper = all.subarray(2 * width);
    this.used = used;
  }

  store({ lower, centre, upper }: Bands, stride: number, transposed: boolean): void {
    const { used } = this;
    this.centre.set(centre);
    if (!transposed) {
      this.lower.set(lower);
      this.upper.set(upper);
      return;
    }
    for (let m = 0; m < used; m++) {
      this.lower[m] = m >= stride ? upper[m - stride] : 0;
      this.upper[m] = m + stride < used ? lower[m + stride] : 0;
    }
  }

  /** Holds the factors of I − weight · A: scaled lower weights, inverse pivots and scaled upper weights. */
  factor(operator: LaneBands, stride: number, weight: number): void {
    const { lower, centre, upper, used } = this;
    for (let m = 0; m < used; m++) {
      const below = -weight * operator.lower[m];
      const eliminated = m >= stride ? below * upper[m - stride] : 0;
      const inverse = 1 / (1 - weight * operator.centre[m] - eliminated);
      lower[m] = below * inverse;
      centre[m] = inverse;
      upper[m] = -weight * operator.upper[m] * inverse;
    }
  }
}
