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

/**
 * Nodes from the first pin to the last, evenly spaced in ξ = Σ weight · asinh((x − at)/width), with a node on each pin.
 * Every `refinement`-th node is a node of the unrefined grid, as Richardson extrapolation needs.
 */
export function focusedNodes(pins: number[], foci: Focus[], intervals: number, refinement = 1): Float64Array {
  const stretch = (x: number): number => {
    let total = 0;
    for (const { at, width, weight } of foci) total += weight * Math.asinh((x - at) / width);
    return total;
  };
  const density = (x: number): number => {
    let total = 0;
    for (const { at, width, weight } of foci) total += weight / Math.sqrt(width * width + (x - at) ** 2);
    return total;
  };
  const span = stretch(last(pins)) - stretch(pins[0]);
  const nodes = [pins[0]];
  for (let p = 1; p < pins.length; p++) {
    const from = stretch(pins[p - 1]);
    const length = stretch(pins[p]) - from;
    const count = Math.max(2, Math.round((intervals * length) / span)) * refinement;
    for (let i = 1; i < count; i++) {
      let [x, low, high] = [last(nodes), last(nodes), pins[p]];
      for (let k = 0; k < 60; k++) {
        const miss = stretch(x) - from - (length * i) / count;
        if (Math.abs(miss) < 1e-11) break;
        if (miss < 0) low = x;
        else high = x;
        x -= miss / density(x);
        if (!(x > low && x < high)) x = (low + high) / 2;
      }
      nodes.push(x);
    }
    nodes.push(pins[p]);
  }
  return Float64Array.from(nodes);
}

/** A change of clock in which steps are even: `to` counts steps up to a time, and `from` is its inverse. */
export interface Pace {
  to(time: number): number;
  from(steps: number): number;
}

/** Step ends after `start` up to `end`, through every knot between them, each gap cut into whole steps of the pace. */
export function pacedTimes(start: number, end: number, knots: number[], pace: Pace, refinement = 1): number[] {
  const inner = distinctTimes(knots.filter((time) => time > start + INSTANT && time < end - INSTANT));
  const times: number[] = [];
  let previous = start;
  for (const knot of [...inner, end]) {
    const from = pace.to(previous);
    const length = pace.to(knot) - from;
    const count = Math.max(1, Math.ceil(length - 0.2)) * refinement;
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
