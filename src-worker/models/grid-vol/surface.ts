// Wu's local vol surface (Wu, Zhang and Lin, 2023, §3): bilinear in time and in s = Φ(x / (1.3 c₀ √(t + 1/365.25))).
import { makeSlice, type Slice } from '../../engines/dynamics.ts';
import { atmVariance, type Market } from '../../market/market.ts';
import { distinctTimes, last, minimumBy, range, tabulate, thin } from '../../numerics/arrays.ts';
import { locate } from '../../numerics/interpolation.ts';
import { normalCdf } from '../../numerics/normal.ts';

/** Φ at even steps, read by straight lines: it is wanted at every node of every step. */
const CDF_REACH = 6;
const CDF_DENSITY = 256;
const CDF = tabulate(2 * CDF_REACH * CDF_DENSITY + 2, (i) => normalCdf(i / CDF_DENSITY - CDF_REACH));

/** Zero, every expiry, and then the middles of the gaps where the forward vol changes most. */
function timeNodes(market: Market, count: number): number[] {
  const expiries = market.expiries.map(({ clock }) => clock);
  const nodes = [0, ...(count === 2 ? [last(expiries)] : thin(expiries, count - 1))];
  const forwardVol = (n: number): number =>
    Math.sqrt(
      Math.max(1e-12, (atmVariance(market, nodes[n + 1]) - atmVariance(market, nodes[n])) / (nodes[n + 1] - nodes[n])),
    );
  const gaps = range(nodes.length - 1).map((n) => {
    const changes = [n - 1, n + 1]
      .filter((other) => other >= 0 && other < nodes.length - 1)
      .map((other) => Math.abs(Math.log(forwardVol(other) / forwardVol(n))));
    return { from: nodes[n], to: nodes[n + 1], cuts: 0, need: 0.05 + changes.reduce((a, b) => a + b, 0) };
  });
  for (let extra = nodes.length; extra < count; extra++) minimumBy(gaps, ({ need, cuts }) => -need / 4 ** cuts).cuts++;
  return distinctTimes([
    ...nodes,
    ...gaps.flatMap(({ from, to, cuts }) => range(cuts).map((k) => from + ((to - from) * (k + 1)) / (cuts + 1))),
  ]);
}

/** The surface at one time: it lies between the rows that start at `row` and `row + states`. */
export interface SurfaceTime {
  row: number;
  late: number;
  /** 1 / (1.3 c₀ √(t + 1/365.25)). */
  scale: number;
}

export class GridSurface {
  readonly times: number[];
  readonly states: number;
  /** After `volAt`: the parameter to the left in the earlier row, the share of the one to its right, and ∂σ/∂x. */
  cell = 0;
  right = 0;
  slope = 0;
  private readonly referenceVol: number;

  constructor(market: Market, timeCount: number, states: number) {
    this.times = timeNodes(market, timeCount);
    this.states = states;
    const reference = Math.min(1, last(market.expiries).clock);
    this.referenceVol = Math.sqrt(atmVariance(market, reference) / reference);
  }

  at(time: number): SurfaceTime {
    const n = locate(this.times, time);
    const late = Math.min(1, (time - this.times[n]) / (this.times[n + 1] - this.times[n]));
    return { row: n * this.states, late, scale: 1 / (1.3 * this.referenceVol * Math.sqrt(time + 1 / 365.25)) };
  }

  volAt(vols: Float64Array, { row, late, scale }: SurfaceTime, x: number): number {
    const { states } = this;
    const place = (Math.min(CDF_REACH, Math.max(-CDF_REACH, x * scale)) + CDF_REACH) * CDF_DENSITY;
    const i = Math.floor(place);
    const rise = CDF[i + 1] - CDF[i];
    const state = (CDF[i] + (place - i) * rise) * (states - 1);
    const j = Math.min(states - 2, Math.floor(state));
    const cell = row + j;
    this.cell = cell;
    const left = vols[cell] + late * (vols[cell + states] - vols[cell]);
    const gap = vols[cell + 1] + late * (vols[cell + states + 1] - vols[cell + 1]) - left;
    this.right = state - j;
    this.slope = gap * (states - 1) * rise * CDF_DENSITY * scale;
    return left + this.right * gap;
  }

  /** Adds `amount` times the last `volAt`'s derivative by each parameter to the row of `out` that starts at `offset`. */
  spread(out: Float64Array, offset: number, { late }: SurfaceTime, amount: number): void {
    const { right, states } = this;
    const at = offset + this.cell;
    out[at] += amount * (1 - late) * (1 - right);
    out[at + 1] += amount * (1 - late) * right;
    out[at + states] += amount * late * (1 - right);
    out[at + states + 1] += amount * late * right;
  }

  /** The surface as the other engines take it: constant over each step, at its middle. */
  slices(vols: Float64Array, times: number[]): Slice[] {
    return times.slice(1).map((to, n) => {
      const time = this.at((times[n] + to) / 2);
      const nodes = tabulate(121, (i) => Math.sinh((i - 60) / 28) / time.scale);
      return makeSlice(
        to,
        nodes,
        nodes.map((x) => this.volAt(vols, time, x)),
      );
    });
  }
}
