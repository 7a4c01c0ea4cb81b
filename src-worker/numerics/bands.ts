/** A tridiagonal operator: row i is lower[i] v[i − 1] + centre[i] v[i] + upper[i] v[i + 1]. */
export interface Bands {
  lower: Float64Array;
  centre: Float64Array;
  upper: Float64Array;
}

export function emptyBands(size: number): Bands {
  const all = new Float64Array(3 * size);
  return { lower: all.subarray(0, size), centre: all.subarray(size, 2 * size), upper: all.subarray(2 * size) };
}

/** Sets row i to the given neighbour weights, with the centre that makes the row sum to zero. */
export function setRow(bands: Bands, i: number, lower: number, upper: number): void {
  bands.lower[i] = lower;
  bands.upper[i] = upper;
  bands.centre[i] = -lower - upper;
}

/** The distances from a node to its two neighbours. */
interface Gaps {
  before: number;
  after: number;
}

const gapsAt = (nodes: Float64Array, i: number): Gaps => ({
  before: nodes[i] - nodes[i - 1],
  after: nodes[i + 1] - nodes[i],
});

/** Row i of drift ∂ + diffusion ∂², exact for quadratics. */
export function setCentralRow(
  bands: Bands,
  i: number,
  { before, after }: Gaps,
  drift: number,
  diffusion: number,
): void {
  const width = before + after;
  const lower = (2 * diffusion - drift * after) / (before * width);
  const upper = (2 * diffusion + drift * before) / (after * width);
  setRow(bands, i, lower, upper);
}

/**
 * The generator drift ∂ + ½ variance ∂² of a process on `nodes`. Where a central difference would give a neighbour a
 * negative rate, that rate is zero and the other carries the drift. The ends only drift inward.
 */
export function generatorBands(
  nodes: Float64Array,
  drift: (x: number) => number,
  variance: (x: number) => number,
  bands = emptyBands(nodes.length),
): Bands {
  const n = nodes.length;
  for (let i = 0; i < n && n > 1; i++) {
    const pull = drift(nodes[i]);
    const inner = i > 0 && i < n - 1;
    if (inner) setCentralRow(bands, i, gapsAt(nodes, i), pull, variance(nodes[i]) / 2);
    if (inner && bands.lower[i] >= 0 && bands.upper[i] >= 0) continue;
    const down = i > 0 && pull < 0 ? -pull / (nodes[i] - nodes[i - 1]) : 0;
    const up = i < n - 1 && pull > 0 ? pull / (nodes[i + 1] - nodes[i]) : 0;
    setRow(bands, i, down, up);
  }
  return bands;
}

/** weight ∂ by central differences, zero at the ends. */
export function slopeBands(
  nodes: Float64Array,
  weight: (x: number) => number,
  bands = emptyBands(nodes.length),
): Bands {
  for (let i = 1; i < nodes.length - 1; i++) {
    setCentralRow(bands, i, gapsAt(nodes, i), weight(nodes[i]), 0);
  }
  return bands;
}
