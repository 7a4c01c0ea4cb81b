// One time step of the Modified Craig-Sneyd scheme, and its exact transpose. With A₀ the mixed terms, A₁ spot and A₂…
// the lane axes, P = Π (I − θΔAₖ) and B = A₀/2 + (1/2 − θ)(A − A₀):
//   backward   d = P⁻¹ ΔA v     v ← v + P⁻¹ (ΔA v + ΔB d)
//   forward    y = P⁻ᵀ p        y ← y + P⁻ᵀ ΔBᵀ y          p ← p + ΔAᵀ y
// The forward step runs the same sweeps on transposed bands.
import { type Bands, emptyBands, setCentralRow, setRow } from '../numerics/bands.ts';
import { Arena } from './arena.ts';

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

/** ½S²∂² and S∂ on nodes of ln S, exact for 1, S and S², so that mass and the forward are kept. Ends are linear in S. */
export function spotStencil(nodes: Float64Array): { diffusion: Bands; slope: Bands } {
  const end = nodes.length - 1;
  const diffusion = emptyBands(end + 1);
  const slope = emptyBands(end + 1);
  for (let i = 1; i < end; i++) {
    const before = -Math.expm1(nodes[i - 1] - nodes[i]);
    const after = Math.expm1(nodes[i + 1] - nodes[i]);
    setCentralRow(diffusion, i, before, after, 0, 0.5);
    setCentralRow(slope, i, before, after, 1, 0);
  }
  setRow(slope, 0, 0, 1 / Math.expm1(nodes[1] - nodes[0]));
  setRow(slope, end, 1 / Math.expm1(nodes[end - 1] - nodes[end]), 0);
  return { diffusion, slope };
}

/**
 * "implicit" is of first order, but smooths a kink or a point mass. "quick" is Crank-Nicolson's single solve where there
 * are no mixed terms, which serves once the solution is smooth.
 */
export type Scheme = 'implicit' | 'standard' | 'quick';

const MAX_AXES = 3;

export class AdiStepper {
  readonly rows: number;
  /** Lanes in a row, padded to an even number. */
  readonly width: number;
  /** Values when stepping backward, probability masses when stepping forward. */
  readonly state: Float64Array;
  /** Backward: the explicit change ΔA v, which a caller may amend. Forward: the mid-step masses y. */
  readonly work: Float64Array;
  readonly stencil: ReturnType<typeof spotStencil>;

  private readonly arena: Arena;
  private readonly at: Record<'state' | 'work' | 'spare' | 'mixed' | 'zero' | 'lower' | 'pivot' | 'upper', number>;
  private readonly spot: Float64Array;
  private readonly spotMixed: Float64Array[];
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

  constructor(nodes: Float64Array, laneCount: number, direction: 'backward' | 'forward') {
    const rows = (this.rows = nodes.length);
    const width = (this.width = laneCount + (laneCount % 2));
    const arena = (this.arena = Arena.borrow(8 * (rows + 10) * width + 16 * rows + 40 * width));
    const field = (): Float64Array => arena.doubles(rows * width, 4 * width);
    this.used = laneCount;
    this.transposed = direction === 'forward';
    this.stencil = spotStencil(nodes);
    this.state = field();
    this.work = field();
    const [spare, mixed, zero, lower, pivot, upper] = Array.from({ length: 6 }, () => field().byteOffset);
    this.at = { state: this.state.byteOffset, work: this.work.byteOffset, spare, mixed, zero, lower, pivot, upper };
    this.spot = arena.doubles(6 * rows);
    this.spotMixed = [arena.doubles(3 * rows), arena.doubles(3 * rows)];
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
    this.corrects = scheme === 'standard' || (scheme === 'quick' && correlated);
    // With mixed terms 1/3 is the most accurate θ in two dimensions, and unstable in three at high correlation.
    // Without them 1 − √½ makes the step L-stable, so that nothing rings at a barrier.
    const standard = !correlated ? 1 - Math.SQRT1_2 : lanes.axes.length === 1 ? 1 / 3 : 1 / 2;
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
    const { spot, rows, at } = this;
    const { diffusion, slope } = this.stencil;
    const [plain, quanto] = this.spotMixed;
    // A transposed row takes its lower weight from the row before and its upper weight from the row after.
    const shift = this.transposed ? 1 : 0;
    for (let i = 0; i < rows; i++) {
      const live = i >= first && i <= end ? 1 : 0;
      const variance = live * local[i] * local[i];
      const vol = i > 0 && i < rows - 1 ? live * local[i] : 0;
      spot[6 * i + 1] = variance * diffusion.centre[i];
      spot[6 * i + 4] = live * slope.centre[i];
      plain[3 * i + 1] = vol * slope.centre[i];
      quanto[3 * i + 1] = vol * (slope.centre[i] - 1);
      if (i > 0) {
        const row = i - shift;
        spot[6 * row + 2 * shift] = variance * diffusion.lower[i];
        spot[6 * row + 2 * shift + 3] = live * slope.lower[i];
        plain[3 * row + 2 * shift] = quanto[3 * row + 2 * shift] = vol * slope.lower[i];
      }
      if (i < rows - 1) {
        const row = i + shift;
        spot[6 * row + 2 - 2 * shift] = variance * diffusion.upper[i];
        spot[6 * row + 5 - 2 * shift] = live * slope.upper[i];
        plain[3 * row + 2 - 2 * shift] = quanto[3 * row + 2 - 2 * shift] = vol * slope.upper[i];
      }
    }
    const weight = this.theta * this.duration;
    this.arena.kernels.factorSpot(
      rows,
      this.width,
      spot.byteOffset,
      this.variance.byteOffset,
      this.drift.byteOffset,
      weight,
      at.lower,
      at.pivot,
      at.upper,
    );
  }

  /** Steps values back. `amend` may change the explicit increment in `work`: a moving boundary, or early exercise. */
  stepBackward(amend?: () => void): void {
    const { at } = this;
    this.apply(1, 1, at.state, at.zero, at.work);
    amend?.();
    if (this.corrects) {
      this.solve(at.work, at.spare);
      this.apply(0.5, 0.5 - this.theta, at.spare, at.work, at.work);
    }
    this.solve(at.work, at.work);
    this.arena.kernels.accumulate(this.rows, this.width, at.work, at.state);
  }

  /** The first half of a forward step: leaves the mid-step masses y in `work`, and may be repeated with another L. */
  findMidpoint(): void {
    const { at } = this;
    this.solve(at.state, at.work);
    if (!this.corrects) return;
    this.apply(0.5, 0.5 - this.theta, at.work, at.zero, at.spare);
    this.solve(at.spare, at.spare);
    this.arena.kernels.accumulate(this.rows, this.width, at.spare, at.work);
  }

  /** The second half of a forward step. */
  advance(): void {
    this.apply(1, 1, this.at.work, this.at.state, this.at.state);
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

  /** out = base + Δ (mixedShare · A₀ + pureShare · (A − A₀)) field. */
  private apply(mixedShare: number, pureShare: number, field: number, base: number, out: number): void {
    const { rows, width, at, lanes } = this;
    const { kernels } = this.arena;
    const [mixed, pure] = [mixedShare * this.duration, pureShare * this.duration];
    kernels.applySpot(
      rows,
      width,
      this.spot.byteOffset,
      this.variance.byteOffset,
      this.drift.byteOffset,
      pure,
      field,
      base,
      out,
    );
    for (let a = 0; a < lanes.axes.length; a++) {
      const { stride, withSpot, quanto } = lanes.axes[a];
      const arrays = this.axisArrays[a];
      if (pure !== 0) kernels.applyAxis(rows, width, stride, arrays.bands.byteOffset, pure, field, out, out);
      if (!withSpot) continue;
      kernels.applyAxis(rows, width, stride, arrays.withSpot.byteOffset, 1, field, at.zero, at.mixed);
      kernels.applyRows(rows, width, this.spotMixed[quanto ? 1 : 0].byteOffset, mixed, at.mixed, out);
    }
    if (!lanes.between) return;
    const [first, second] = lanes.between;
    kernels.applyAxis(rows, width, first.stride, this.betweenArrays[0].byteOffset, 1, field, at.zero, at.mixed);
    kernels.applyAxis(rows, width, second.stride, this.betweenArrays[1].byteOffset, mixed, at.mixed, out, out);
  }

  /** out = P⁻¹ source, or P⁻ᵀ source: the same solves in the opposite order. */
  private solve(source: number, out: number): void {
    const { rows, width, at } = this;
    const { kernels } = this.arena;
    const { axes } = this.lanes;
    for (let k = 0; k <= axes.length; k++, source = out) {
      const a = (this.transposed ? axes.length - k : k) - 1;
      if (a < 0) kernels.solveSpot(rows, width, at.lower, at.pivot, at.upper, source, out);
      else
        kernels.solveAxis(
          rows,
          width,
          this.used,
          axes[a].size,
          axes[a].stride,
          this.axisArrays[a].factors.byteOffset,
          source,
          out,
        );
    }
  }
}
