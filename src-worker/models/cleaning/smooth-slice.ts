// One expiry of the smooth fit: the local vol that is likeliest given noisy quotes, and given that ln σ bends little
// in strike and keeps the shape of the interval before. Its prices are free of arbitrage, since a local vol made them.
import { last, median, range } from '../../numerics/arrays.ts';
import { impliedDeviation } from '../../numerics/black.ts';
import { linearFlat, readStencil } from '../../numerics/interpolation.ts';
import { solveLeastSquares } from '../../numerics/least-squares.ts';
import { distanceOut, FURTHEST } from '../../smile/pillars.ts';
import { type Band, blend, ramp } from '../../smile/ramp.ts';
import { firstGuess, kinkPenalties, penalisedProblem, type Penalty } from '../local-vol/slice-fit.ts';
import { type Interval, type Prices, SlicePricer, type Spacing, type Target } from '../local-vol/slice-pricer.ts';
import type { Ceiling } from './ceilings.ts';
import { type NoisyQuote, type NoisyRow, PER_MEDIAN } from './noise.ts';
import { withinSpreads } from './within-spreads.ts';

export interface SmoothSlice extends Prices {
  clock: number;
  deviation: number;
  /** The knots, as asinh(x / deviation), and ln σ at each. */
  places: number[];
  logVols: Float64Array;
  /** The cleaned smile. */
  smile: Target[];
  /** The indices of the quotes that were given no weight. */
  setAside: number[];
  /** The worst miss of the smooth fit left to itself, as `withinSpreads` gives it. */
  blur: number;
}

export interface SmoothInputs {
  row: NoisyRow;
  ceilings: Ceiling[];
  dividends: Interval['dividends'];
  spacing: Spacing;
  /** Multiplies every penalty. */
  stiffness: number;
}

const KNOT_GAP = 0.25;
/** The smile is given out to at least this many deviations, whatever is quoted. */
const WING = 3.6;
/** What is usual for ln σ against asinh(x / deviation): its curvature, its slope, and its distance from what the implied vol suggests. */
const USUAL = { bend: 0.7, slope: 2, level: 0.6 };
/** In units of its noise, the error at which a quote counts half, and those over which it is set aside. */
const DOUBTED = 2.5;
const SET_ASIDE: Band = [3.5, 6];
/** A quote that is missed by less than this share of its vol is never set aside. */
const NEAR: Band = [0.005, 0.012];
/** In half spreads, the miss over which a quote comes to count as outside bid and ask. */
const OUTSIDE: Band = [0.8, 1.2];
const ROUNDS = 4;

function knotPlaces({ quotes, deviation }: NoisyRow): number[] {
  const edge = ({ x, steady }: NoisyQuote, side: number): number =>
    Math.ceil(Math.asinh(Math.max(side * x, WING * Math.max(steady, deviation)) / deviation) / KNOT_GAP);
  const below = edge(quotes[0], -1);
  return range(below + edge(last(quotes), 1) + 1).map((k) => (k - below) * KNOT_GAP);
}

/** Each is in units of what is usual, so that it weighs against the quotes in units of their noise. */
function priors({ row, stiffness }: SmoothInputs, places: number[], previous?: SmoothSlice): Penalty[] {
  const before = places.map((place) => (previous ? linearFlat(previous.places, previous.logVols, place) : 0));
  const usualChange = previous ? 0.1 + 0.25 * Math.sqrt(Math.log(row.clock / previous.clock)) : USUAL.slope;
  const slope = stiffness / (usualChange * Math.sqrt(KNOT_GAP));
  const shape = places.slice(1).map((_, first) => ({
    first,
    weights: [-slope, slope],
    target: slope * (before[first + 1] - before[first]),
  }));
  // The level is drawn to the implied vol, not to the last interval's: an event, a weekend or a stale wing does not last.
  const xs = row.quotes.map(({ x }) => x);
  const implied = row.quotes.map(({ steady }) => Math.log(steady / row.deviation));
  const pull = Math.sqrt(KNOT_GAP) / USUAL.level;
  const level = places.map((place, first) => {
    const skew = 1.5 * linearFlat(xs, implied, row.deviation * Math.sinh(place));
    return { first, weights: [pull], target: pull * (Math.log(row.deviation / Math.sqrt(row.clock)) + skew) };
  });
  return [...kinkPenalties(places.length, stiffness / (USUAL.bend * KNOT_GAP ** 1.5)), ...shape, ...level];
}

/** Each quote's weight for the next round, from its error in this one; zero for one that is set aside. */
function robustWeights(quotes: NoisyQuote[], errors: number[], canSetAside: boolean): number[] {
  const sizes = quotes.map(({ noise }, q) => Math.abs(errors[q]) / noise);
  const scatter = Math.max(1, PER_MEDIAN * median(sizes));
  return quotes.map(({ noise, halfSpread }, q) => {
    const size = sizes[q] / scatter;
    const miss = Math.abs(errors[q]);
    const outside = halfSpread ? ramp(miss / halfSpread, OUTSIDE) : 1;
    const stale = canSetAside ? ramp(size, SET_ASIDE) * ramp(miss, NEAR) : 0;
    // A sound quote that the fit has left pulls harder, to bring it within bid and ask.
    const pull = ((halfSpread ? 2 : 1) * (1 - stale)) / Math.hypot(1, size / DOUBTED);
    return blend(1, pull, outside) / (noise * scatter);
  });
}

/** The model's own σ√T at each knot whose price can be measured. */
function readSmile({ solver }: SlicePricer, state: Float64Array, knots: number[]): Target[] {
  return knots.flatMap((x) => {
    const reader = solver.reader(x);
    const s = impliedDeviation(x, reader.offset + readStencil(reader, state));
    return s !== undefined && distanceOut(x, s) < FURTHEST - 0.5 ? [{ x, s }] : [];
  });
}

export function smoothSlice(inputs: SmoothInputs, previous?: SmoothSlice): SmoothSlice {
  const { row, ceilings, dividends, spacing } = inputs;
  const { clock, quotes, deviation } = row;
  const places = knotPlaces(row);
  const knots = places.map((place) => deviation * Math.sinh(place));
  const interval = {
    from: previous?.clock ?? 0,
    to: clock,
    dividends,
    deviation,
    previousDeviation: previous?.deviation ?? 0,
  };
  const pricer = new SlicePricer({ ...interval, quotes: [...quotes, ...ceilings] }, knots, spacing, previous);
  const penalties = priors(inputs, places, previous);
  const steady = quotes.map(({ x, steady: s }) => ({ x, s }));
  let logVols: Float64Array = Float64Array.from(firstGuess({ ...interval, quotes: steady }, knots));
  let errors = quotes.map(({ s, steady: steadyDeviation }) => Math.log(steadyDeviation / s));
  let weights: number[] = [];
  const weightOf = (q: number, error: number): number => {
    if (q < quotes.length) return weights[q];
    return error > 0 ? 1 / ceilings[q - quotes.length].noise : 0;
  };
  for (let round = 0; round < ROUNDS; round++) {
    weights = robustWeights(quotes, errors, round > 1);
    logVols = solveLeastSquares({ ...penalisedProblem(pricer, logVols, penalties, weightOf), stall: 3e-3 }).x;
    errors = pricer.evaluate(logVols).errors;
  }
  const held = withinSpreads(quotes, ceilings, { pricer, logVols, penalties, weightOf });
  const { nodes, state, errors: misses } = pricer.evaluate(held.logVols);
  const setAside = quotes.flatMap(({ halfSpread = 0 }, q) =>
    weights[q] || Math.abs(misses[q]) <= halfSpread ? [] : [q],
  );
  return { clock, deviation, places, ...held, nodes, state, smile: readSmile(pricer, state, knots), setAside };
}
