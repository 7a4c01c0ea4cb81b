import { distinctTimes, INSTANT, last, tabulate } from './arrays.ts';

/** A place where a grid is dense, over about `width` either side. */
export interface Focus {
  at: number;
  width: number;
  weight: number;
}

/** Nodes a · sinh(i · step) from below `low` to above `high`, with a node at zero. */
export function sinhNodes(scale: number, step: number, low: number, high: number): Float64Array {
  const below = Math.max(3, Math.ceil(Math.asinh(-low / scale) / step));
  const above = Math.max(3, Math.ceil(Math.asinh(high / scale) / step));
  return tabulate(below + above + 1, (i) => scale * Math.sinh((i - below) * step));
}

/** ξ = Σ weight · asinh((x − at)/width): a grid that is even in ξ is dense at each focus. */
function stretch(foci: Focus[], x: number): number {
  let total = 0;
  for (const { at, width, weight } of foci) total += weight * Math.asinh((x - at) / width);
  return total;
}

/** Appends `count` nodes that each lie `step` further in ξ than the one before, by Newton's method inside a bracket. */
function walk(nodes: number[], foci: Focus[], step: number, count: number): void {
  const from = stretch(foci, last(nodes));
  for (let i = 1; i <= count; i++) {
    let x = last(nodes);
    let [low, high] = step > 0 ? [x, Infinity] : [-Infinity, x];
    if (i > 2) x = 3 * (x - nodes[nodes.length - 2]) + nodes[nodes.length - 3];
    for (let k = 0; k < 60; k++) {
      if (!(x >= low && x <= high)) x = Number.isFinite(low + high) ? (low + high) / 2 : last(nodes);
      const miss = stretch(foci, x) - from - i * step;
      if (miss < 0) low = x;
      else high = x;
      let density = 0;
      for (const { at, width, weight } of foci) density += weight / Math.sqrt(width * width + (x - at) * (x - at));
      x -= miss / density;
      if (Math.abs(miss) < 1e-6) break;
    }
    nodes.push(x);
  }
}

/**
 * Nodes from the first pin to the last, with a node on each pin. Each cell is then cut into `subdivisions`, so a coarse
 * grid nests in a fine one, as extrapolation needs.
 */
export function focusedNodes(pins: number[], foci: Focus[], intervals: number, subdivisions = 1): Float64Array {
  const span = stretch(foci, last(pins)) - stretch(foci, pins[0]);
  const nodes = [pins[0]];
  for (const pin of pins.slice(1)) {
    const length = stretch(foci, pin) - stretch(foci, last(nodes));
    const count = Math.max(2, Math.round((intervals * length) / span)) * subdivisions;
    walk(nodes, foci, length / count, count - 1);
    nodes.push(pin);
  }
  return Float64Array.from(nodes);
}

/** The same with one node on `anchor` and ends that float past `low` and `high`, so that the nodes move smoothly with every input. */
export function anchoredNodes(
  anchor: number,
  { low, high }: { low: number; high: number },
  foci: Focus[],
  intervals: number,
  subdivisions: number,
): Float64Array {
  const step = (stretch(foci, high) - stretch(foci, low)) / intervals;
  const [below, above] = [low, high].map((end, side) => {
    const nodes = [anchor];
    const count = Math.max(1, Math.ceil(Math.abs(stretch(foci, end) - stretch(foci, anchor)) / step));
    walk(nodes, foci, ((side ? 1 : -1) * step) / subdivisions, count * subdivisions);
    return nodes;
  });
  return Float64Array.from([...below.reverse(), ...above.slice(1)]);
}

/** A change of clock in which steps are even: `to` counts steps up to a time, and `from` is its inverse. */
export interface Pace {
  to(time: number): number;
  from(steps: number): number;
}

/** Step ends after `start` up to `end`, through every knot between them, each gap cut into whole steps of the pace. */
export function pacedTimes(start: number, end: number, knots: number[], pace: Pace, subdivisions = 1): number[] {
  const inner = distinctTimes(knots.filter((time) => time > start + INSTANT && time < end - INSTANT));
  const times: number[] = [];
  let previous = start;
  for (const knot of [...inner, end]) {
    const from = pace.to(previous);
    const length = pace.to(knot) - from;
    const count = Math.max(1, Math.ceil(length - 0.2)) * subdivisions;
    for (let i = 1; i < count; i++) times.push(pace.from(from + (length * i) / count));
    times.push(knot);
    previous = knot;
  }
  return times;
}

/** Steps that grow quadratically from time zero, `steps` of them to `horizon`. */
export const quadraticPace = (horizon: number, steps: number): Pace => ({
  to: (time) => steps * Math.sqrt(time / horizon),
  from: (count) => horizon * (count / steps) ** 2,
});
