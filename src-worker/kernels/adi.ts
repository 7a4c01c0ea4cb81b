// One time step of the Modified Craig-Sneyd scheme, and its exact transpose. With A₀ the mixed terms, A₁ spot and A₂…
// the lane axes, P = Π (I − θΔAₖ) and B = A₀/2 + (1/2 − θ)(A − A₀):
//   backward   d = P⁻¹ ΔA v     v ← v + P⁻¹ (ΔA v + ΔB d)
//   forward    y = P⁻ᵀ p        y ← y + P⁻ᵀ ΔBᵀ y          p ← p + ΔAᵀ y
// The forward step runs the same sweeps on transposed bands. A₁ is never applied, as a solve gives its product:
// if x = (I − θΔA₁)⁻¹ b then θΔA₁ x = x − b.
import type { Bands } from '../numerics/bands.ts';
import { Arena } from './arena.ts';
import { spotStencil } from './spot-stencil.ts';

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

/**
 * "implicit" is of first order, but smooths a kink or a point mass. "quick" is Crank-Nicolson's single solve where there
 * are no mixed terms, which serves once the solution is smooth.
 */
export type Scheme = 'implicit' | 'standard' | 'quick';

const MAX_AXES = 3;
/** The layout that `assembly/sweeps.ts` describes. */
const MARGIN_ROWS = 8;
const WEIGHTS_A_ROW = 12;

export class AdiStepper {
  readonly rows: number;
  /** Lanes in a row, padded to an even number. */
  readonly width: number;
  /** Values when stepping backward, probability masses when stepping forward. */
  readonly state: Float64Array;
  /** Backward: the step's right side, to which a caller may add a change. Forward: the mid-step masses y. */
  readonly work: Float64Array;

  private readonly arena: Arena;
  private readonly at: Record<
    'state' | 'work' | 'half' | 'spare' | 'mixed' | 'lower' | 'upper' | 'stencil' | 'weights' | 'scratch',
    number
  >;
  private readonly local: Float64Array;
  private readonly variance: Float64Array;
  private readonly drift: Float64Array;
  private readonly axisArrays: Record<'bands' | 'factors' | 'withSpot', Float64Array>[];
  private readonly betweenArrays: Float64Array[];
  private readonly laneWeights: Float64Array;
  private readonly rowTotals: Float64Array;
  private readonly used: number;
  private readonly transposed: boolean;
  private lanes: Lanes = { variance: new Float64Array(), drift: new Float64Array(), axes: [] };
  private duration = 0;
  private theta = 0.5;
  private corrects = false;
  /** Forward: `half` holds this step's masses after the lane axes' solves, which do not depend on L. */
  private halfSolved = false;

  constructor(nodes: Float64Array, laneCount: number, direction: 'backward' | 'forward') {
    const rows = (this.rows = nodes.length);
    const width = (this.width = laneCount + (laneCount % 2));
    const arena = (this.arena = Arena.borrow(8 * (rows + 2 * MARGIN_ROWS) * width + 24 * rows + 48 * width));
    const field = (): Float64Array => arena.doubles(rows * width, MARGIN_ROWS * width);
    this.used = laneCount;
    this.transposed = direction === 'forward';
    this.state = field();
    this.work = field();
    const { diffusion, slope } = spotStencil(nodes);
    const stencil = arena.doubles(6 * rows);
    [diffusion.lower, diffusion.centre, diffusion.upper, slope.lower, slope.centre, slope.upper].forEach((band, k) => {
      for (let i = 0; i < rows; i++) stencil[6 * i + k] = band[i];
    });
    this.at = {
      state: this.state.byteOffset,
      work: this.work.byteOffset,
      spare: field().byteOffset,
      mixed: field().byteOffset,
      half: field().byteOffset,
      lower: arena.doubles(2 * rows * width).byteOffset,
      upper: field().byteOffset,
      stencil: stencil.byteOffset,
      weights: arena.doubles(WEIGHTS_A_ROW * rows, 2 * WEIGHTS_A_ROW).byteOffset,
      scratch: arena.doubles(8 * width).byteOffset,
    };
    this.local = arena.doubles(rows);
    this.variance = arena.doubles(width);
    this.drift = arena.doubles(width);
    const bands = (): Float64Array => arena.doubles(3 * width);
    this.axisArrays = Array.from({ length: MAX_AXES }, () => ({ bands: bands(), factors: bands(), withSpot: bands() }));
    this.betweenArrays = [bands(), bands()];
    this.laneWeights = arena.doubles(width);
    this.rowTotals = arena.doubles(rows);
  }

  release(): void {
    this.arena.release();
  }

  /** Begins a step. */
  setLanes(lanes: Lanes, duration: number, scheme: Scheme): void {
    const correlated = lanes.axes.some((axis) => axis.withSpot);
    this.lanes = lanes;
    this.duration = duration;
    this.halfSolved = false;
    this.corrects = scheme === 'standard' || (scheme === 'quick' && correlated);
    // With mixed terms 1/3 is the most accurate θ in two dimensions, and unstable in three at high correlation.
    // Without them 1 − √½ makes the step L-stable, so that nothing rings at a barrier.
    const standard = lanes.axes.length > 1 ? 1 / 2 : correlated ? 1 / 3 : 1 - Math.SQRT1_2;
    this.theta = scheme === 'implicit' ? 1 : this.corrects ? standard : 1 / 2;
    this.variance.set(lanes.variance);
    this.drift.set(lanes.drift);
    lanes.axes.forEach(({ bands, withSpot, stride }, a) => {
      const arrays = this.axisArrays[a];
      this.storeBands(bands, stride, arrays.bands);
      if (withSpot) this.storeBands(withSpot, stride, arrays.withSpot);
      this.factorAxis(arrays.bands, stride, arrays.factors);
    });
    lanes.between?.forEach(({ bands, stride }, k) => this.storeBands(bands, stride, this.betweenArrays[k]));
  }

  /** Sets the local function L at each spot node. Rows outside `first` to `end` do not move: they lie beyond a barrier. */
  setLocal(local: Float64Array, first = 0, end = this.rows - 1): void {
    const { rows, width, at, variance, drift } = this;
    const { kernels } = this.arena;
    const weight = this.theta * this.duration;
    this.local.set(local);
    kernels.weighSpot(rows, first, end, +this.transposed, at.stencil, this.local.byteOffset, at.weights);
    kernels.factorSpot(rows, width, at.weights, variance.byteOffset, drift.byteOffset, weight, at.lower, at.upper);
  }

  /** Steps values back. `amend` may add to `work`, for early exercise, or call `moveRow`. */
  stepBackward(amend?: () => void): void {
    const { state, work, half, spare } = this.at;
    this.applyLanes(0, 1 / this.theta, 1, 1, state, state, work);
    amend?.();
    this.solveSpot(work, half);
    this.addScaled(-1 / this.theta, state, half, half);
    this.solveAxes(half, work);
    if (this.corrects) {
      this.correct();
      this.solveAxes(spare, work);
    }
    this.addScaled(1, work, state, state);
  }

  /** While a backward step is being amended: makes a row beyond a barrier move to `value`. */
  moveRow(row: number, value: number): void {
    const at = row * this.width;
    this.work.fill(value + this.state[at] * (1 / this.theta - 1), at, at + this.used);
  }

  /** The first half of a forward step: leaves the mid-step masses y in `work`, and may be repeated with another L. */
  findMidpoint(): void {
    const { state, work, half, spare } = this.at;
    if (!this.halfSolved) this.solveAxes(state, half);
    this.halfSolved = true;
    this.solveSpot(half, work);
    if (!this.corrects) return;
    this.correct();
    this.solveSpot(spare, work);
  }

  /** The second half of a forward step. */
  advance(): void {
    const { state, work, half, spare } = this.at;
    this.addScaled(-1 / this.theta, this.corrects ? spare : half, state, state);
    this.applyLanes(1, 1 / this.theta, 1, 1, work, state, state);
  }

  /** Fills `out` with Σ weights · field over each row's lanes (all ones without weights), or with |field|. */
  sumLanes(field: Float64Array, out: Float64Array, weights?: Float64Array, absolute = false): Float64Array {
    if (weights) this.laneWeights.set(weights);
    else this.laneWeights.fill(1, 0, this.used);
    this.arena.kernels.sumLanes(
      this.rows,
      this.width,
      this.laneWeights.byteOffset,
      +absolute,
      field.byteOffset,
      this.rowTotals.byteOffset,
    );
    out.set(this.rowTotals);
    return out;
  }

  private storeBands({ lower, centre, upper }: Bands, stride: number, out: Float64Array): void {
    const { used, width, transposed } = this;
    for (let m = 0; m < used; m++) {
      out[m] = !transposed ? lower[m] : m >= stride ? upper[m - stride] : 0;
      out[width + m] = centre[m];
      out[2 * width + m] = !transposed ? upper[m] : m + stride < used ? lower[m + stride] : 0;
    }
  }

  private factorAxis(bands: Float64Array, stride: number, out: Float64Array): void {
    const { used, width } = this;
    const weight = -this.theta * this.duration;
    for (let m = 0; m < used; m++) {
      const below = weight * bands[m];
      const inverse = 1 / (1 + weight * bands[width + m] - (m >= stride ? below * out[2 * width + m - stride] : 0));
      out[m] = below * inverse;
      out[width + m] = inverse;
      out[2 * width + m] = weight * bands[2 * width + m] * inverse;
    }
  }

  /**
   * With P = F Z, h = F⁻¹ r in `half` and d = Z⁻¹ h in `work`, leaves F⁻¹ (r + ΔB d) in `spare`. With k = 1/(2θ) − 1
   * that is h − k d + F⁻¹ (ΔA₀ d/2 + 2k d − k h). With several axes the identity fails, but there k is zero.
   */
  private correct(): void {
    const { work, half, spare } = this.at;
    const k = 0.5 / this.theta - 1;
    this.applyLanes(-k, 2 * k, 0, 0.5, work, half, spare);
    if (this.transposed) this.solveAxes(spare, spare);
    else this.solveSpot(spare, spare);
    this.arena.kernels.blend(this.rows * this.width, 1, spare, 1, half, -k, work, spare);
  }

  private addScaled(share: number, field: number, base: number, out: number): void {
    this.arena.kernels.blend(this.rows * this.width, 1, base, share, field, 0, field, out);
  }

  /** out = baseShare · base + (fieldShare + axisShare · Δ(A − A₀ − A₁) + mixedShare · ΔA₀) field. */
  private applyLanes(
    baseShare: number,
    fieldShare: number,
    axisShare: number,
    mixedShare: number,
    field: number,
    base: number,
    out: number,
  ): void {
    const { rows, width, at, duration } = this;
    const { axes, between } = this.lanes;
    const { applyAxis } = this.arena.kernels;
    const { weights, scratch, mixed } = at;
    for (let a = 0; a === 0 || a < axes.length; a++, base = out, baseShare = 1, fieldShare = 0) {
      const axis = axes.at(a);
      const { bands, withSpot } = this.axisArrays[a];
      const along = axis ? axisShare * duration : 0;
      const across = axis?.withSpot ? mixedShare * duration : 0;
      // prettier-ignore
      applyAxis(rows, width, axis?.stride ?? 0, axis?.quanto ? 1 : 0, weights, bands.byteOffset, withSpot.byteOffset,
        scratch, baseShare, fieldShare, along, across, field, base, out);
    }
    if (!between) return;
    const [first, second] = this.betweenArrays.map(({ byteOffset }) => byteOffset);
    const share = mixedShare * duration;
    applyAxis(rows, width, between[0].stride, 0, weights, first, first, scratch, 0, 0, 1, 0, field, field, mixed);
    applyAxis(rows, width, between[1].stride, 0, weights, second, second, scratch, 1, 0, share, 0, mixed, out, out);
  }

  private solveSpot(source: number, out: number): void {
    this.arena.kernels.solveSpot(this.rows, this.width, this.at.lower, this.at.upper, source, out);
  }

  /** The lane axes' solves, in the opposite order when transposed. */
  private solveAxes(source: number, out: number): void {
    const { rows, width, used, at } = this;
    const { axes } = this.lanes;
    if (!axes.length) this.addScaled(0, source, source, out);
    for (let k = 0; k < axes.length; k++, source = out) {
      const a = this.transposed ? axes.length - 1 - k : k;
      const factors = this.axisArrays[a].factors.byteOffset;
      this.arena.kernels.solveAxis(rows, width, used, axes[a].size, axes[a].stride, factors, at.scratch, source, out);
    }
  }
}
