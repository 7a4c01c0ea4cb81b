import { clamp } from '../../../src-worker/numerics/arrays.ts';

/** A model's beta at a mixing, from its betas at even steps from 0 to 1. */
export function betaAt(curve: number[], mixing: number): number {
  const place = mixing * (curve.length - 1);
  const below = clamp(Math.floor(place), 0, curve.length - 2);
  return curve[below] + (place - below) * (curve[below + 1] - curve[below]);
}
