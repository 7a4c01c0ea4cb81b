// A trade's exposure, and a recalibration's change, both on the nodes of the model's own slices. A bucket is then their
// dot product.
import type { Slice } from '../../engines/dynamics.ts';
import type { ExposureSink } from '../../engines/pde/adjoint/exposure.ts';
import { overlaps, periodAt } from '../../engines/periods.ts';
import { sampleCubic } from '../../numerics/interpolation.ts';

export class SliceTable {
  private readonly slices: Slice[];
  private readonly offsets = new Map<Slice, number>();
  private size = 0;

  /** It holds the slices up to the one in force at `horizon`. */
  constructor(local: Slice[], horizon: number) {
    this.slices = local.slice(0, local.indexOf(periodAt(local, horizon)) + 1);
    for (const slice of this.slices) {
      this.offsets.set(slice, this.size);
      this.size += slice.x.length;
    }
  }

  /** The change in ln L² at every node, for a unit of the quote that was moved by `step`. */
  changeTo(bumped: Slice[], step: number): Float32Array {
    const change = new Float32Array(this.size);
    for (const [n, slice] of this.slices.entries()) {
      const from = this.slices[n - 1]?.until ?? 0;
      const to = Number.isFinite(slice.until) ? slice.until : from + 1;
      const offset = this.offsets.get(slice) ?? 0;
      const sample = new Float64Array(slice.x.length);
      const squares = new Float64Array(slice.x.length);
      for (const { period, duration } of overlaps(bumped, from, to)) {
        sampleCubic(period, slice.x, 0, sample);
        for (let i = 0; i < sample.length; i++) squares[i] += (sample[i] ** 2 * duration) / (to - from);
      }
      for (let i = 0; i < sample.length; i++) change[offset + i] = Math.log(squares[i] / slice.values[i] ** 2) / step;
    }
    return change;
  }

  /** An empty exposure, and the sink that fills it. */
  collector(): { exposure: Float64Array; sink: ExposureSink } {
    const exposure = new Float64Array(this.size);
    const sink: ExposureSink = ({ from, to, shift, growth }, nodes, amounts) => {
      for (const { period, duration, end } of overlaps(this.slices, from, to)) {
        const offset = this.offsets.get(period) ?? 0;
        const place = { shift: shift - growth * (end - duration / 2 - from), share: duration / (to - from) };
        spread(period.x, exposure.subarray(offset, offset + period.x.length), { nodes, amounts }, place);
      }
    };
    return { exposure, sink };
  }
}

/**
 * A node stands for the mean under its hat function. Its own place and the middles of its two cells, with a third each,
 * have the hat's mean and variance. Each such point goes to the nearest four of `x`, as the transpose of interpolation.
 */
function spread(
  x: Float64Array,
  out: Float64Array,
  { nodes, amounts }: { nodes: Float64Array; amounts: Float64Array },
  { shift, share }: { shift: number; share: number },
): void {
  const end = x.length - 1;
  let cell = 1;
  for (let half = 1; half < 2 * nodes.length - 2; half++) {
    const below = half >> 1;
    const above = (half + 1) >> 1;
    const amount = (share * (below === above ? amounts[below] : amounts[below] + amounts[above])) / 3;
    const point = (nodes[below] + nodes[above]) / 2 + shift;
    if (amount === 0) continue;
    if (end < 3 || point <= x[0] || point >= x[end]) {
      out[point < x[end] ? 0 : end] += amount;
      continue;
    }
    while (cell < end - 2 && x[cell + 1] < point) cell++;
    const a = point - x[cell - 1];
    const b = point - x[cell];
    const c = point - x[cell + 1];
    const d = point - x[cell + 2];
    out[cell - 1] += (amount * b * c * d) / ((b - a) * (c - a) * (d - a));
    out[cell] += (amount * a * c * d) / ((a - b) * (c - b) * (d - b));
    out[cell + 1] += (amount * a * b * d) / ((a - c) * (b - c) * (d - c));
    out[cell + 2] += (amount * a * b * c) / ((a - d) * (b - d) * (c - d));
  }
}
