// Closed forms under a constant vol and constant rates. y = ln(S/S₀) is a Brownian motion with drift.
import type { Contract } from '../../contracts/contract.ts';
import type { Carry } from '../../market/carry.ts';
import { sum } from '../../numerics/arrays.ts';
import { logNormalCdf, normalDensity } from '../../numerics/normal.ts';
import { integrate } from '../../numerics/quadrature.ts';
import { difference, payoffAt, type Piece } from '../../products/terms/payoff.ts';
import { wholeLifeBarrier, type Barrier } from '../../products/terms/terms.ts';
import { Unsupported } from '../valuation.ts';

/** The normal density there is 1e-18, below rounding. */
const TAIL_DEVIATIONS = 9;
/** A limit on the cost, met only where the drift is thousands of corridors wide. */
const MOST_IMAGES = 2000;
/** Of five Gauss points each, for the discounted chance of a hit. */
const HIT_PANELS = 60;

/** y at expiry has this mean and standard deviation. */
interface Diffusion {
  spot: number;
  drift: number;
  deviation: number;
}

/** Past this many corridor widths of deviation, staying inside has a probability under 1e-34. */
const CERTAIN_EXIT = 4;

/** e^logWeight (Φ(b) − Φ(a)), taken on the side where neither factor overflows or cancels. */
function weightedMass(a: number, b: number, logWeight: number): number {
  if (a > 0) return weightedMass(-b, -a, logWeight);
  const below = (z: number): number =>
    z === -Infinity ? 0 : Math.exp(logWeight + (z === Infinity ? 0 : logNormalCdf(z)));
  return below(b) - below(a);
}

/** E[payoff; low < y < high] for the diffusion started at `origin`, weighted as the method of images requires. */
function imageValue(
  pieces: Piece[],
  { spot, drift, deviation }: Diffusion,
  low: number,
  high: number,
  origin: number,
): number {
  const variance = deviation * deviation;
  const logWeight = (drift * origin) / variance;
  const centre = origin + drift;
  return sum(
    pieces.map(({ from, to, cash, asset }) => {
      const a = (Math.max(low, Math.log(from / spot)) - centre) / deviation;
      const b = (Math.min(high, Math.log(to / spot)) - centre) / deviation;
      if (!(a < b)) return 0;
      return (
        cash * weightedMass(a, b, logWeight) +
        asset * spot * weightedMass(a - deviation, b - deviation, logWeight + centre + variance / 2)
      );
    }),
  );
}

/** The offsets 2nW of the images that matter, for a corridor of width W; only zero for a single barrier. */
function reflections({ drift, deviation }: Diffusion, width: number): number[] {
  if (width === Infinity) return [0];
  const count = Math.min(MOST_IMAGES, Math.ceil((TAIL_DEVIATIONS * deviation + Math.abs(drift)) / (2 * width)) + 1);
  return Array.from({ length: 2 * count + 1 }, (_, n) => 2 * (n - count) * width);
}

function knockOutValue(pieces: Piece[], diffusion: Diffusion, low: number, high: number): number {
  if (diffusion.deviation > CERTAIN_EXIT * (high - low)) return 0;
  const mirror = 2 * (high < Infinity ? high : low);
  const image = (origin: number): number => imageValue(pieces, diffusion, low, high, origin);
  return sum(reflections(diffusion, high - low).map((offset) => image(offset) - image(mirror + offset)));
}

/** E[e^(−decay · τ/T); y first leaves by `level` at τ < T]. */
function discountedHit(given: Diffusion, level: number, width: number, givenDecay: number): number {
  const share = Math.min(1, ((CERTAIN_EXIT * width) / given.deviation) ** 2);
  const drift = given.drift * share;
  const s = given.deviation * Math.sqrt(share);
  const decay = givenDecay * share;
  const tilt = (drift * level) / (s * s);
  const square = drift * drift + 2 * decay * s * s;
  const passage = (distance: number): number => {
    if (square >= 0) {
      const speed = Math.sqrt(square);
      return sum(
        [1, -1].map((sign) =>
          Math.exp(tilt - (sign * distance * speed) / (s * s) + logNormalCdf((sign * speed - distance) / s)),
        ),
      );
    }
    // A negative rate can leave no real root: then integrate over z = distance/(σ√τ), in ln z.
    const density = (z: number): number =>
      2 * z * normalDensity(z) * Math.exp(tilt - (square * (distance / (z * s * s)) ** 2) / 2);
    return integrate(
      (logZ) => density(Math.exp(logZ)),
      Math.log(distance / s),
      Math.log(distance / s + TAIL_DEVIATIONS),
      HIT_PANELS,
    );
  };
  const distances = reflections({ ...given, drift, deviation: s }, width).map((offset) => Math.abs(level) + offset);
  return sum(distances.map((distance) => Math.sign(distance) * passage(Math.abs(distance))));
}

export function diffusionOf(carry: Carry, expiry: number, variance: number): Diffusion {
  return {
    spot: carry.spot,
    drift: Math.log(carry.forward(expiry) / carry.spot) - variance / 2,
    deviation: Math.sqrt(variance),
  };
}

/** The probability that spot stays between the barriers until expiry. */
export function survivalProbability(diffusion: Diffusion, { lower, upper }: Barrier): number {
  return knockOutValue(
    [{ from: 0, to: Infinity, cash: 1, asset: 0 }],
    diffusion,
    Math.log(lower / diffusion.spot),
    Math.log(upper / diffusion.spot),
  );
}

export function hasClosedForm({ terms, maturity }: Contract): boolean {
  if (terms.kind === 'barrier') return !!wholeLifeBarrier(terms.barriers, maturity.clock);
  return terms.kind === 'terminal' && terms.exerciseFrom === undefined && typeof terms.payoff !== 'function';
}

/** The present value at total variance σ²T, with the carry and the discounting each at one rate. */
export function blackScholesValue(contract: Contract, variance: number): number {
  const { terms, carry, maturity } = contract;
  if (terms.kind === 'path' || !hasClosedForm(contract)) throw new Unsupported('it has no closed form');
  const diffusion = diffusionOf(carry, maturity.clock, variance);
  const discount = carry.discount(maturity.clock);
  const european = (pieces: Piece[]): number => imageValue(pieces, diffusion, -Infinity, Infinity, 0);
  if (terms.kind === 'terminal') return discount * european(terms.payoff as Piece[]);
  const { ifClear, ifTouched, atHit } = terms;
  const [barrier] = terms.barriers;
  const [low, high] = [barrier.lower, barrier.upper].map((level) => Math.log(level / carry.spot));
  const decay = Math.log(carry.discount(0) / discount);
  const hits = atHit.length ? [low, high].filter(Number.isFinite) : [];
  return (
    discount * (european(ifTouched) + knockOutValue(difference(ifClear, ifTouched), diffusion, low, high)) +
    carry.discount(0) *
      sum(
        hits.map(
          (level) => payoffAt(atHit, carry.spot * Math.exp(level)) * discountedHit(diffusion, level, high - low, decay),
        ),
      )
  );
}
