// The vol that a grid node stands for. A second difference is V″ averaged under the node's hat function, and
// V″ = −2V̇/σ² with V̇ smooth. So the node takes the harmonic mean of σ² under its hat, however rough σ is between nodes.
import { clamp } from '../../numerics/arrays.ts';
import { oncePer } from '../../numerics/caches.ts';
import { locate } from '../../numerics/interpolation.ts';
import type { Slice } from '../dynamics.ts';

/** A cubic stays positive while each end's slope, over the cell, is under 3 times that end's value. */
const STEEPEST_END = 2.5;
/** A mean that is this far from its piece's own value is rounding, not vol. */
const SOUND_RATIO = 1e7;

/** Six coefficients for each piece of a quintic, in powers of the distance from the piece's own node. */
const TERMS = 6;

/**
 * G with G″ = 1/σ², which is a positive cubic between the slice's nodes and flat beyond them. Piece 0 lies below the
 * first node, and piece i + 1 above node i.
 */
function integrateTwice({ x, values, slopes }: Slice): Float64Array {
  const end = x.length - 1;
  const pieces = new Float64Array(TERMS * (end + 2));
  pieces[2] = 0.5 / values[0] ** 2;
  pieces[TERMS * (end + 1) + 2] = 0.5 / values[end] ** 2;
  const steps = new Float64Array(2 * end);
  for (let i = 0; i < end; i++) {
    const width = x[i + 1] - x[i];
    const from = 1 / (values[i] * values[i]);
    const to = 1 / (values[i + 1] * values[i + 1]);
    const leaving = from * clamp((-2 * slopes[i] * width) / values[i], -STEEPEST_END, STEEPEST_END);
    const arriving = to * clamp((-2 * slopes[i + 1] * width) / values[i + 1], -STEEPEST_END, STEEPEST_END);
    const square = 3 * (to - from) - 2 * leaving - arriving;
    const cube = 2 * (from - to) + leaving + arriving;
    const at = TERMS * (i + 1);
    pieces[at + 2] = from / 2;
    pieces[at + 3] = leaving / (6 * width);
    pieces[at + 4] = square / (12 * width * width);
    pieces[at + 5] = cube / (20 * width * width * width);
    steps[2 * i] = width * width * (from / 2 + leaving / 6 + square / 12 + cube / 20);
    steps[2 * i + 1] = width * (from + leaving / 2 + square / 3 + cube / 4);
  }
  // G and G′ are summed outward from the forward, which keeps them small where cells are.
  const centre = locate(x, 0);
  for (let i = centre, at = TERMS * (i + 1); i < end; i++, at += TERMS) {
    pieces[at + TERMS] = pieces[at] + pieces[at + 1] * (x[i + 1] - x[i]) + steps[2 * i];
    pieces[at + TERMS + 1] = pieces[at + 1] + steps[2 * i + 1];
  }
  for (let i = centre - 1, at = TERMS * (i + 1); i >= 0; i--, at -= TERMS) {
    pieces[at + 1] = pieces[at + TERMS + 1] - steps[2 * i + 1];
    pieces[at] = pieces[at + TERMS] - pieces[at + 1] * (x[i + 1] - x[i]) - steps[2 * i];
  }
  pieces[0] = pieces[TERMS];
  pieces[1] = pieces[TERMS + 1];
  return pieces;
}

const integralOf = oncePer(integrateTwice);

/** Fills `out` with the slice's σ² for each of the ascending `nodes` plus `shift`. The two ends take their neighbours'. */
export function nodeVariances(slice: Slice, nodes: Float64Array, shift: number, out: Float64Array): Float64Array {
  const { x, values } = slice;
  if (x.length === 1) return out.fill(values[0] * values[0]);
  const pieces = integralOf(slice);
  let piece = 0;
  let previous = 0;
  let previousSlope = 0;
  for (let k = 0; k < nodes.length; k++) {
    const point = nodes[k] + shift;
    while (piece < x.length && x[piece] <= point) piece++;
    const at = TERMS * piece;
    const d = point - x[piece > 0 ? piece - 1 : 0];
    const curved = pieces[at + 2] + d * (pieces[at + 3] + d * (pieces[at + 4] + d * pieces[at + 5]));
    const integral = pieces[at] + d * (pieces[at + 1] + d * curved);
    const slope = k > 0 ? (integral - previous) / (nodes[k] - nodes[k - 1]) : 0;
    if (k > 1) {
      const mean = (nodes[k] - nodes[k - 2]) / (2 * (slope - previousSlope));
      // Rounding can swamp a cell that is tiny and far out; it then takes its piece's own value.
      const isSound = mean * pieces[at + 2] > 1 / SOUND_RATIO && mean * pieces[at + 2] < SOUND_RATIO;
      out[k - 1] = isSound ? mean : 0.5 / pieces[at + 2];
    }
    previous = integral;
    previousSlope = slope;
  }
  out[0] = out[1];
  out[nodes.length - 1] = out[nodes.length - 2];
  return out;
}

/** The same as vols. */
export function nodeVols(slice: Slice, nodes: Float64Array, out: Float64Array): Float64Array {
  nodeVariances(slice, nodes, 0, out);
  for (let k = 0; k < out.length; k++) out[k] = Math.sqrt(out[k]);
  return out;
}
