// L at one time as the paths read it: its value, two derivatives, and how long a step they serve for.
import { sampleCubic } from '../../../numerics/interpolation.ts';
import { deviationOver, reachOf, type Slice } from '../../dynamics.ts';

/**
 * The table's reach and its dense core, in deviations. Halving or doubling either moves a one-year EURUSD 2012 range by
 * under 0.03 bp.
 */
const TABLE_WIDTH = 5;
const CORE_DEVIATIONS = 2;
/** The table is at most this many cores wide, so that a peg's far wings keep some nodes. */
const MOST_CORES = 100;
/** A stride in x that no step reaches, where L is flat. */
const ANY_STRIDE = 1e3;

export const TABLE_SIZE = 384;
/** A node holds L, L′, L″ and the longest step in the variance V = ∫u dt. */
export const COLUMNS = 4;
export const TABLE_DOUBLES = COLUMNS * TABLE_SIZE;

/** The nodes are even in x/(|x| + core), from `origin`: dense where a peg has its narrow trough, and sparse far out. */
export interface LocalTable {
  values: Float64Array;
  origin: number;
  density: number;
  core: number;
}

/** One standard deviation of a step may change ln L by this much. */
export const USUAL_CHANGE = 0.3;
/** A steeper place further on stays this many standard deviations of a step away. */
const CLEARANCE = 2;
/** Detail that a path crosses in this share of a step is averaged. */
const UNRESOLVED = 1 / 200;

/** Written again for each table, since making them takes as long as filling them. */
const SCRATCH = {
  vols: new Float64Array(TABLE_SIZE),
  ratios: new Float64Array(TABLE_SIZE),
  dwell: new Float64Array(TABLE_SIZE),
  strides: new Float64Array(TABLE_SIZE),
};

const squeeze = (x: number, core: number): number => x / (Math.abs(x) + core);

interface Layout extends Omit<LocalTable, 'values'> {
  nodes: Float64Array;
  duration: number;
}

/** Where the nodes lie for the step that ends at `time`. */
export function tableLayout(marginal: Slice[], from: number, time: number): Layout {
  const { low, high } = reachOf(marginal, time, TABLE_WIDTH);
  const core = Math.max(CORE_DEVIATIONS * deviationOver(marginal, 0, time), (high - low) / MOST_CORES);
  const origin = squeeze(low, core);
  const density = (TABLE_SIZE - 1) / (squeeze(high, core) - origin);
  const nodes = new Float64Array(TABLE_SIZE);
  for (let i = 0; i < TABLE_SIZE; i++) {
    const squeezed = origin + i / density;
    nodes[i] = (core * squeezed) / (1 - Math.abs(squeezed));
  }
  return { nodes, duration: time - from, origin, density, core };
}

/**
 * A path spends time in proportion to m = 1/L², and only the average of m matters over a distance that it crosses in an
 * `instant`. One implicit step of diffusion, m − (instant · L² m′)′ = m₀, takes that average and keeps ∫m. It spares
 * the paths thousands of short steps where a leverage is both huge and jagged.
 */
function blurFastDetail(vols: Float64Array, nodes: Float64Array, instant: number): void {
  const { ratios, dwell } = SCRATCH;
  const end = TABLE_SIZE - 1;
  for (let i = 0, below = 0; i <= end; i++) {
    const lower = i < end ? Math.min(vols[i], vols[i + 1]) : 0;
    const above = i < end ? (instant * (lower * lower)) / (nodes[i + 1] - nodes[i]) : 0;
    const width = (nodes[Math.min(end, i + 1)] - nodes[Math.max(0, i - 1)]) / 2;
    const pivot = width + above + (i > 0 ? below * (1 - ratios[i - 1]) : 0);
    ratios[i] = above / pivot;
    dwell[i] = (width / (vols[i] * vols[i]) + (i > 0 ? below * dwell[i - 1] : 0)) / pivot;
    below = above;
  }
  for (let i = end; i >= 0; i--) {
    if (i < end) dwell[i] += ratios[i] * dwell[i + 1];
    vols[i] = 1 / Math.sqrt(dwell[i]);
  }
}

/** Fills `values` with the slice times `scale`. Beyond its ends L is flat. */
export function localTable(
  slice: Slice,
  scale: number,
  { nodes, duration, origin, density, core }: Layout,
  values: Float64Array,
  change = USUAL_CHANGE,
): LocalTable {
  const vols = sampleCubic(slice, nodes, 0, SCRATCH.vols);
  blurFastDetail(vols, nodes, UNRESOLVED * duration * scale * scale);
  /** The standard deviation in x that a step from each node may have. */
  const strides = SCRATCH.strides.fill(ANY_STRIDE);
  values.fill(0);
  for (let i = 1; i < TABLE_SIZE - 1; i++) {
    const before = nodes[i] - nodes[i - 1];
    const after = nodes[i + 1] - nodes[i];
    const down = (vols[i] - vols[i - 1]) / before;
    const up = (vols[i + 1] - vols[i]) / after;
    const slope = (down * after + up * before) / (before + after);
    const bend = (2 * (up - down)) / (before + after);
    values[COLUMNS * i + 1] = scale * slope;
    values[COLUMNS * i + 2] = scale * bend;
    const steepness = slope / vols[i];
    strides[i] = Math.min(ANY_STRIDE, change / Math.sqrt(steepness * steepness + Math.abs(bend) / vols[i] / 2));
  }
  for (let i = 1; i < TABLE_SIZE; i++)
    strides[i] = Math.min(strides[i], strides[i - 1] + (nodes[i] - nodes[i - 1]) / CLEARANCE);
  for (let i = TABLE_SIZE - 2; i >= 0; i--)
    strides[i] = Math.min(strides[i], strides[i + 1] + (nodes[i + 1] - nodes[i]) / CLEARANCE);
  for (let i = 0; i < TABLE_SIZE; i++) {
    const vol = scale * vols[i];
    values[COLUMNS * i] = vol;
    // The drift −½L²V must stay within the stride too.
    values[COLUMNS * i + 3] = (strides[i] * Math.min(strides[i], 1)) / (vol * vol);
  }
  return { values, origin, density, core };
}
