// One time step of the Modified Craig-Sneyd scheme, and its exact transpose. With A₀ the mixed terms, A₁ spot and A₂…
// the lane axes, P = Π (I − θΔAₖ) and B = A₀/2 + (1/2 − θ)(A − A₀):
//   backward   d = P⁻¹ ΔA v     v ← v + P⁻¹ (ΔA v + ΔB d)
//   forward    y = P⁻ᵀ p        y ← y + P⁻ᵀ ΔBᵀ y          p ← p + ΔAᵀ y
// The forward step runs the same sweeps on transposed bands. A₁ is never applied, as a solve gives its product:
// if x = (I − θΔA₁)⁻¹ b then θΔA₁ x = x − b.
import { Arena } from './arena.ts';
import { type AxisOperator, LaneBands, type Lanes } from './lanes.ts';
import { spotStencil } from './spot-stencil.ts';

/**
 * "implicit" is of first order, but smooths a kink or a point mass. "quick" is Crank-Nicolson's single solve where there
 * are no mixed terms, which serves once the solution is smooth. "stiff" smooths a jump and is still of second order.
 */
export type Scheme = 'implicit' | 'standard' | 'quick' | 'stiff';

/**
 * Near 1 − √½, which leaves nothing of the sharpest waves. There a one-year EURUSD range with daily fixings is 0.29 bp
 * out after extrapolation, and here 0.14.
 */
const STIFF_THETA = 0.283;
/** In two dimensions a step is stable while |ρ| ≤ 6θ − 1 (in 't Hout and Mishra). */
export const MOST_STIFF_CORRELATION = 6 * STIFF_THETA - 1;

/** The layout that `assembly/sweeps.ts` describes. */
const MARGIN_ROWS = 8;
const WEIGHTS_A_ROW = 12;

/** The weights of base, field, the lane axes' terms and the mixed terms in one pass. */
type Shares = Record<'base' | 'field' | 'axes' | 'mixed', number>;

/**
 * With mixed terms 1/3 is the most accurate θ in two dimensions, and unstable in three at high correlation.
 * Without them 1 − √½ makes the step L-stable, so that nothing rings at a barrier.
 */
function thetaOf(scheme: Scheme, axes: number, correlated: boolean): number {
  if (scheme === 'implicit') return 1;
  if (axes > 1) return 1 / 2;
  if (scheme === 'stiff') return STIFF_THETA;
  if (correlated) return 1 / 3;
  return scheme === 'quick' ? 1 / 2 : 1 - Math.SQRT1_2;
}

/** Six doubles a row: the diffusion's triple, then the slope's. */
function packedStencil(nodes: Float64Array): Float64Array {
  const { diffusion, slope } = spotStencil(nodes);
  const bands = [diffusion.lower, diffusion.centre, diffusion.upper, slope.lower, slope.centre, slope.upper];
  const packed = new Float64Array(bands.length * nodes.length);
  bands.forEach((band, k) => {
    for (let row = 0; row < band.length; row++) packed[bands.length * row + k] = band[row];
  });
  return packed;
}

export class AdiStepper {
  readonly rows: number;
  /** Lanes in a row, padded to an even number. */
  readonly width: number;
  /** Values when stepping backward, probability masses when stepping forward. */
  readonly state: Float64Array;
  /** Backward: the step's right side, to which a caller may add a change. Forward: the mid-step masses y. */
  readonly work: Float64Array;

  private readonly arena: Arena;
  /** Addresses in the arena. */
  private readonly at: Record<'state' | 'work' | 'half' | 'spare' | 'mixed' | 'stencil', number>;
  private readonly local: Float64Array;
  private readonly variance: Float64Array;
  private readonly drift: Float64Array;
  private readonly axisArrays: Record<'bands' | 'factors' | 'withSpot', LaneBands>[] = [];
  private readonly betweenArrays: LaneBands[] = [];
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
    const rows = nodes.length;
    const width = laneCount + (laneCount % 2);
    const arena = Arena.borrow(8 * (rows + 2 * MARGIN_ROWS) * width + 24 * rows + 48 * width + 256);
    const field = (): Float64Array => arena.doubles(rows * width, MARGIN_ROWS * width);
    this.rows = rows;
    this.width = width;
    this.arena = arena;
    this.used = laneCount;
    this.transposed = direction === 'forward';
    this.state = field();
    this.work = field();
    this.at = {
      state: this.state.byteOffset,
      work: this.work.byteOffset,
      spare: field().byteOffset,
      mixed: field().byteOffset,
      half: field().byteOffset,
      stencil: arena.place(packedStencil(nodes)),
    };
    const weights = arena.doubles(WEIGHTS_A_ROW * rows, 2 * WEIGHTS_A_ROW);
    const lower = arena.doubles(2 * rows * width);
    const scratch = arena.doubles(8 * width);
    arena.kernels.setShape(rows, width, laneCount);
    arena.kernels.setStorage(weights.byteOffset, lower.byteOffset, field().byteOffset, scratch.byteOffset);
    this.local = arena.doubles(rows);
    this.variance = arena.doubles(width);
    this.drift = arena.doubles(width);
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
    this.corrects = scheme === 'quick' ? correlated : scheme !== 'implicit';
    this.theta = thetaOf(scheme, lanes.axes.length, correlated);
    this.variance.set(lanes.variance);
    this.drift.set(lanes.drift);
    lanes.axes.forEach(({ bands, withSpot, stride }, a) => {
      this.axisArrays[a] ??= { bands: this.newBands(), factors: this.newBands(), withSpot: this.newBands() };
      const arrays = this.axisArrays[a];
      arrays.bands.store(bands, stride, this.transposed);
      if (withSpot) arrays.withSpot.store(withSpot, stride, this.transposed);
      arrays.factors.factor(arrays.bands, stride, this.theta * duration);
    });
    lanes.between?.forEach(({ bands, stride }, k) => {
      this.betweenArrays[k] ??= this.newBands();
      this.betweenArrays[k].store(bands, stride, this.transposed);
    });
  }

  /** Begins a step with the last one's coefficients, and so with its factors. */
  repeatStep(): void {
    this.halfSolved = false;
  }

  /** Sets the local function L at each spot node. Rows outside `first` to `end` do not move: they lie beyond a barrier. */
  setLocal(local: Float64Array, first = 0, end = this.rows - 1): void {
    const { kernels } = this.arena;
    this.local.set(local);
    kernels.weighSpot(first, end, this.transposed ? 1 : 0, this.at.stencil, this.local.byteOffset);
    kernels.factorSpot(this.variance.byteOffset, this.drift.byteOffset, this.theta * this.duration);
  }

  /** Steps values back. `amend` may add to `work`, for early exercise, or call `moveRow`. */
  stepBackward(amend?: () => void): void {
    const { state, work, half, spare } = this.at;
    this.applyLanes({ base: 0, field: 1 / this.theta, axes: 1, mixed: 1 }, state, state, work);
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
    this.applyLanes({ base: 1, field: 1 / this.theta, axes: 1, mixed: 1 }, work, state, state);
  }

  /** Fills `out` with Σ weights · field over each row's lanes (all ones without weights), or with |field|. */
  sumLanes(field: Float64Array, out: Float64Array, weights?: Float64Array, absolute = false): Float64Array {
    if (weights) this.laneWeights.set(weights);
    else this.laneWeights.fill(1, 0, this.used);
    this.arena.kernels.sumLanes(
      this.laneWeights.byteOffset,
      absolute ? 1 : 0,
      field.byteOffset,
      this.rowTotals.byteOffset,
    );
    out.set(this.rowTotals);
    return out;
  }

  /**
   * With P = F Z, h = F⁻¹ r in `half` and d = Z⁻¹ h in `work`, leaves F⁻¹ (r + ΔB d) in `spare`. With k = 1/(2θ) − 1
   * that is h − k d + F⁻¹ (ΔA₀ d/2 + 2k d − k h). With several axes the identity fails, but there k is zero.
   */
  private correct(): void {
    const { work, half, spare } = this.at;
    const k = 0.5 / this.theta - 1;
    this.applyLanes({ base: -k, field: 2 * k, axes: 0, mixed: 0.5 }, work, half, spare);
    if (this.transposed) this.solveAxes(spare, spare);
    else this.solveSpot(spare, spare);
    this.arena.kernels.blend(this.rows * this.width, 1, spare, 1, half, -k, work, spare);
  }

  /** Made when first needed: most solves have one axis or none. The arena has room for three, and a term between two. */
  private newBands(): LaneBands {
    return new LaneBands(this.arena, this.width, this.used);
  }

  private addScaled(share: number, field: number, base: number, out: number): void {
    this.arena.kernels.blend(this.rows * this.width, 1, base, share, field, 0, field, out);
  }

  /** out = shares.base · base + (shares.field + shares.axes · Δ(A − A₀ − A₁) + shares.mixed · ΔA₀) field. */
  private applyLanes(shares: Shares, field: number, base: number, out: number): void {
    const { axes, between } = this.lanes;
    if (axes.length) this.applyAxis(0, shares, field, base, out);
    else this.arena.kernels.blend(this.rows * this.width, shares.field, field, shares.base, base, 0, base, out);
    // The first axis has taken in `base` and `field` themselves, so each further one only adds its own terms.
    for (let a = 1; a < axes.length; a++) this.applyAxis(a, { ...shares, base: 1, field: 0 }, field, out, out);
    if (between) this.addBetween(between, shares.mixed * this.duration, field, out);
  }

  private applyAxis(a: number, shares: Shares, field: number, base: number, out: number): void {
    const { kernels } = this.arena;
    const axis = this.lanes.axes[a];
    const { bands, withSpot } = this.axisArrays[a];
    const mixed = axis.withSpot ? shares.mixed * this.duration : 0;
    kernels.loadAxis(bands.address, withSpot.address, shares.field, shares.axes * this.duration, mixed);
    kernels.applyAxis(axis.stride, axis.quanto ? 1 : 0, shares.base, field, base, out);
  }

  /** out += share · (the second operator) (the first) field. */
  private addBetween(operators: AxisOperator[], share: number, field: number, out: number): void {
    const { kernels } = this.arena;
    const [first, second] = this.betweenArrays;
    kernels.loadAxis(first.address, first.address, 0, 1, 0);
    kernels.applyAxis(operators[0].stride, 0, 0, field, field, this.at.mixed);
    kernels.loadAxis(second.address, second.address, 0, share, 0);
    kernels.applyAxis(operators[1].stride, 0, 1, this.at.mixed, out, out);
  }

  private solveSpot(source: number, out: number): void {
    this.arena.kernels.solveSpot(source, out);
  }

  /** The lane axes' solves, in the opposite order when transposed. */
  private solveAxes(source: number, out: number): void {
    const { axes } = this.lanes;
    if (!axes.length) this.addScaled(0, source, source, out);
    for (let k = 0; k < axes.length; k++) {
      const a = this.transposed ? axes.length - 1 - k : k;
      const { size, stride } = axes[a];
      this.arena.kernels.solveAxis(size, stride, this.axisArrays[a].factors.address, k === 0 ? source : out, out);
    }
  }
}
