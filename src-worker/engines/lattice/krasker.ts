// Krasker's lattice (Wu, Zhang and Lin, 2023, §4). Each node branches four ways, and each branch is shared among the
// four nearest nodes of the next layer by cubic interpolation. The paper takes three, but then a price jumps whenever
// a branch changes its nearest node, which stalls a fit and spoils Greeks. The branches are centred at −σ²Δt/2, which
// the paper leaves out: without it spot is no martingale where vol varies with spot.
import { distinctTimes, INSTANT, linspace, tabulate } from '../../numerics/arrays.ts';
import type { Payoff } from '../../products/terms/payoff.ts';
import type { CashDividend } from '../dynamics.ts';
import { payoffOnGrid } from '../pde/payoff-grid.ts';

export const BRANCHES = [-Math.sqrt(3), -Math.sqrt(1 / 3), Math.sqrt(1 / 3), Math.sqrt(3)];
export const ODDS = [1 / 8, 3 / 8, 3 / 8, 1 / 8];

/** Node i of a layer is at x = ln(S/F) = shift + spacing · (i − halfWidth). */
export interface Layer {
  time: number;
  spacing: number;
  shift: number;
  /** The probability of reaching each node. */
  masses: Float64Array;
  /** For each branch of each node of the layer before: where it lands here, in nodes, and how fast that moves with its vol. */
  landings: Float64Array;
  sensitivities: Float64Array;
}

export interface LatticeShape {
  /** The first is zero. */
  times: number[];
  /** The reach in x at each time. */
  widths: number[];
  halfWidth: number;
  dividends: CashDividend[];
}

/** Steps of at most `stepDays`, through every knot, and no fewer than `density` per unit of √(t / reference(t)). */
export function latticeTimes(
  expiry: number,
  knots: number[],
  stepDays: number,
  density: number,
  reference: (end: number) => number,
): number[] {
  const ends = [...distinctTimes(knots.filter((time) => time > INSTANT && time < expiry - INSTANT)), expiry];
  const inner = ends.flatMap((end, n) => {
    const start = ends[n - 1] ?? 0;
    const count = Math.ceil(
      Math.max(
        1,
        (365 * (end - start)) / stepDays,
        (density * (Math.sqrt(end) - Math.sqrt(start))) / Math.sqrt(reference(end)),
      ) - 1e-6,
    );
    return [...linspace(start, end, count + 1).slice(1, -1), end];
  });
  return [0, ...inner];
}

export const nodesOf = ({ masses, shift, spacing }: Layer): Float64Array =>
  tabulate(masses.length, (i) => shift + spacing * (i - (masses.length - 1) / 2));

/** The second of the four nodes that share a landing. */
export const centreOf = (landing: number, size: number): number => Math.min(size - 3, Math.max(1, Math.floor(landing)));

/** Forward propagation. `volsAt` gives the vol of step n at the nodes that it starts from. */
export function buildLattice(
  { times, widths, halfWidth, dividends }: LatticeShape,
  volsAt: (step: number, nodes: Float64Array) => Float64Array,
): Layer[] {
  const size = 2 * halfWidth + 1;
  const none = new Float64Array();
  const layers: Layer[] = [
    { time: 0, spacing: 0, shift: 0, masses: Float64Array.of(1), landings: none, sensitivities: none },
  ];
  for (let n = 1; n < times.length; n++) {
    const previous = layers[n - 1];
    const nodes = nodesOf(previous);
    const vols = volsAt(n - 1, nodes);
    const duration = times[n] - times[n - 1];
    const spacing = widths[n] / halfWidth;
    const root = Math.sqrt(duration);
    const share = dividends.find(({ time }) => Math.abs(time - times[n]) < INSTANT)?.share ?? 0;
    const masses = new Float64Array(size);
    const landings = new Float64Array(4 * nodes.length);
    const sensitivities = new Float64Array(4 * nodes.length);
    for (let at = 0; at < landings.length; at++) {
      const vol = vols[at >> 2];
      let target = nodes[at >> 2] - (vol * vol * duration) / 2 + vol * root * BRANCHES[at & 3];
      let slope = root * BRANCHES[at & 3] - vol * duration;
      if (share) {
        const after = Math.max(1e-9, Math.exp(target) - share);
        slope = (slope * Math.exp(target)) / after;
        target = Math.log(after / (1 - share));
      }
      const landing = Math.min(size - 1, Math.max(0, target / spacing + halfWidth));
      const centre = centreOf(landing, size);
      const offset = landing - centre;
      const mass = previous.masses[at >> 2] * ODDS[at & 3];
      const third = (mass * offset * (offset * offset - 1)) / 6;
      masses[centre - 1] += (mass * offset * (offset - 1)) / 2 - third;
      masses[centre] += mass * (1 - offset * offset) + 3 * third;
      masses[centre + 1] += (mass * offset * (offset + 1)) / 2 - 3 * third;
      masses[centre + 2] += third;
      landings[at] = landing;
      sensitivities[at] = landing > 0 && landing < size - 1 ? slope / spacing : 0;
    }
    // The shift makes the layer's mean the forward (the paper's equation 23).
    let mean = 0;
    for (let i = 0, level = Math.exp(-widths[n]), ratio = Math.exp(spacing); i < size; i++, level *= ratio)
      mean += masses[i] * level;
    layers.push({ time: times[n], spacing, shift: -Math.log(mean), masses, landings, sensitivities });
  }
  return layers;
}

/**
 * Backward propagation of `lanes` values a node, from `layer` to the one before it. With `byVol`, also each value's
 * derivative by that node's own vol.
 */
export function stepBack(
  { landings, sensitivities, masses }: Layer,
  values: Float64Array,
  lanes: number,
  byVol?: Float64Array,
): Float64Array {
  const earlier = new Float64Array((landings.length / 4) * lanes);
  byVol?.fill(0);
  for (let at = 0; at < landings.length; at++) {
    const centre = centreOf(landings[at], masses.length);
    const offset = landings[at] - centre;
    const odds = ODDS[at & 3];
    const pull = odds * sensitivities[at];
    const cubic = (offset * (offset * offset - 1)) / 6;
    const cubicSlope = (3 * offset * offset - 1) / 6;
    const w0 = odds * ((offset * (offset - 1)) / 2 - cubic);
    const w1 = odds * (1 - offset * offset + 3 * cubic);
    const w3 = odds * cubic;
    const w2 = odds - w0 - w1 - w3;
    const d0 = pull * (offset - 0.5 - cubicSlope);
    const d1 = pull * (3 * cubicSlope - 2 * offset);
    const d3 = pull * cubicSlope;
    const d2 = -d0 - d1 - d3;
    for (let m = 0, from = centre * lanes, to = (at >> 2) * lanes; m < lanes; m++, from++, to++) {
      const v0 = values[from - lanes];
      const v1 = values[from];
      const v2 = values[from + lanes];
      const v3 = values[from + 2 * lanes];
      earlier[to] += w0 * v0 + w1 * v1 + w2 * v2 + w3 * v3;
      if (byVol) byVol[to] += d0 * v0 + d1 * v1 + d2 * v2 + d3 * v3;
    }
  }
  return earlier;
}

/** A payoff on a layer. The lattice keeps the variance exactly, so the variance that smoothing adds is taken out again. */
export function payoffOnLayer(payoff: Payoff, layer: Layer, forward: number): Float64Array {
  const values = payoffOnGrid(payoff, nodesOf(layer), forward, true);
  const upper = 1 / (1 + Math.exp(layer.spacing));
  return values.map((value, i) =>
    i === 0 || i === values.length - 1
      ? value
      : value - (upper * values[i + 1] + (1 - upper) * values[i - 1] - value) / 6,
  );
}
