// L at one time, from the masses on a spot grid. By Gyöngy's theorem the model has the local vol's marginals when
//   L² E[u | x] = σ² − (the rates' share),
// and the rates' share is what their drift and discounting add to the price of the option struck at x.
import { linearFlat } from '../../numerics/interpolation.ts';

/** Sums over the lanes of each spot row. */
export interface RowSums {
  mass: Float64Array;
  /** Σ |mass|, and Σ u |mass|. */
  weight: Float64Array;
  variance: Float64Array;
  /** Σ (r_d − r_f) mass and Σ r_d mass, with each rate taken above its forward. */
  rates?: { growth: Float64Array; discount: Float64Array };
}

/** A row with less mass than this leans on its inner neighbour. */
export const THIN_ROW = 1e-9;
/** E[u | x] is kept above this, so that L stays finite where the variance is absorbed at zero. */
const LEAST_MEAN = 1e-3;
/** The rates may take up to this much of the local variance. */
const MOST_RATES_SHARE = 0.98;

/** Fills `out` with top/bottom, outward from the fullest row, where a thin row takes after the one inside it. */
function leaningRatio(top: Float64Array, bottom: Float64Array, thin: number, out: Float64Array): void {
  let mode = 0;
  for (let i = 1; i < bottom.length; i++) if (bottom[i] > bottom[mode]) mode = i;
  out[mode] = top[mode] / bottom[mode];
  for (let i = mode + 1; i < out.length; i++)
    out[i] = bottom[i] > 0 ? (top[i] + thin * out[i - 1]) / (bottom[i] + thin) : out[i - 1];
  for (let i = mode - 1; i >= 0; i--)
    out[i] = bottom[i] > 0 ? (top[i] + thin * out[i + 1]) / (bottom[i] + thin) : out[i + 1];
}

/** The rates' share times the mass, by the same differences as the solver's: from puts below the forward and calls above. */
function ratesShare(nodes: Float64Array, { growth, discount }: NonNullable<RowSums['rates']>): Float64Array {
  const end = nodes.length - 1;
  const share = new Float64Array(end + 1);
  for (const side of [-1, 1]) {
    let net = 0;
    let cash = 0;
    for (let i = side < 0 ? 1 : end - 1; side < 0 ? nodes[i] < 0 : nodes[i] >= 0; i -= side) {
      const outer = i + side;
      net += Math.exp(nodes[outer]) * (growth[outer] - discount[outer]);
      cash += discount[outer];
      const before = -Math.expm1(nodes[i - 1] - nodes[i]);
      const after = Math.expm1(nodes[i + 1] - nodes[i]);
      const reach = side > 0 ? before : -after;
      share[i] = side * (before + after) * (net * Math.exp(-nodes[i]) + cash) + reach * growth[i];
    }
  }
  return share;
}

/** Keeps the conditional means from one step to the next. */
export class LeverageRow {
  readonly nodes: Float64Array;
  /** E[u | x]. */
  readonly mean: Float64Array;
  /** The rates' share of the local variance. */
  readonly share: Float64Array;

  constructor(nodes: Float64Array) {
    this.nodes = nodes;
    this.mean = new Float64Array(nodes.length).fill(1);
    this.share = new Float64Array(nodes.length);
  }

  update({ mass, weight, variance, rates }: RowSums, thin = THIN_ROW): void {
    leaningRatio(variance, weight, thin, this.mean);
    // The share is a ratio of two vanishing tails (Xiong, 2024, §6.5), so it leans on its neighbour sooner.
    if (rates) leaningRatio(ratesShare(this.nodes, rates), mass, Math.max(thin, 1e-5), this.share);
  }

  /** The same means on other nodes, flat beyond these. */
  resampled(nodes: Float64Array): LeverageRow {
    const row = new LeverageRow(nodes);
    for (const key of ['mean', 'share'] as const)
      if (this.nodes.length) row[key].set(nodes.map((x) => linearFlat(this.nodes, this[key], x)));
    return row;
  }

  /** L for the given local vol. */
  leverage(localVol: Float64Array, out: Float64Array = new Float64Array(localVol.length)): Float64Array {
    const { mean, share } = this;
    for (let i = 0; i < out.length; i++) {
      const variance = localVol[i] * localVol[i];
      out[i] = Math.sqrt((variance - Math.min(share[i], MOST_RATES_SHARE * variance)) / Math.max(mean[i], LEAST_MEAN));
    }
    return out;
  }

  /** The range of x, among rows of more than `least` mass, in which L had to be bounded. */
  boundedRange(
    localVol: Float64Array,
    mass: Float64Array,
    least: number,
  ): { from: number; to: number; byRates: boolean } | undefined {
    let found: ReturnType<LeverageRow['boundedRange']>;
    for (let i = 0; i < mass.length; i++) {
      const byRates = this.share[i] > MOST_RATES_SHARE * localVol[i] ** 2;
      if (mass[i] > least && (byRates || this.mean[i] < LEAST_MEAN))
        found = { from: found?.from ?? this.nodes[i], to: this.nodes[i], byRates };
    }
    return found;
  }
}
