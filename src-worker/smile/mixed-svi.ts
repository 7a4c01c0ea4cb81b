// Bi-SVI and Tri-SVI, read as a mixture in price: C(x) = Σ pⱼ fⱼ Black(x − ln fⱼ, wⱼ(x − ln fⱼ)), with Σ pⱼ = Σ pⱼ fⱼ = 1.
// Each part is the SVI slice w(k) = ½θ(1 + ρφk + √((φk + ρ)² + 1 − ρ²)), with φ held within the bounds under which it
// has no butterfly arbitrage (Gatheral and Jacquier, 2014, theorem 4.2). The mixture then has none either.
import { last, minimumBy, range, sum, thin } from '../numerics/arrays.ts';
import { blackPrice, blackVega, impliedDeviation, outOfMoneyPrice } from '../numerics/black.ts';
import { Recent } from '../numerics/caches.ts';
import { solveLeastSquares, type Iterate } from '../numerics/least-squares.ts';
import type { SmileMethod } from '../workspace/market-schema.ts';
import { centreOf, type Smile, type SmilePoints } from './smile.ts';
import { sviSmile } from './svi.ts';

interface Part {
  weight: number;
  logForward: number;
  theta: number;
  rho: number;
  phi: number;
}

export const PARTS_OF: Partial<Record<SmileMethod, number>> = { 'bi-svi': 2, 'tri-svi': 3 };
/** By the number of parts. */
export const LEAST_QUOTES = [0, 1, 5, 8];

export const partsFor = (wanted: number, quotes: number): number =>
  Math.min(
    wanted,
    LEAST_QUOTES.findLastIndex((least) => quotes >= least),
  );

/** A part's parameters: ln weight, ln forward in deviations, ln of its vol over the central quote's, ρ, and φ's share of its bound. */
const LOWER = [-4, -6, -2.5, -0.99, 0];
const UPPER = [4, 6, 2, 0.99, 1];
const EACH = LOWER.length;
/** A unit of any parameter costs as much as missing one quote by this share of its vol. It settles what the quotes leave open. */
const PENALTY = 2e-4;
/** The quotes are met, by parts of ordinary size. */
const GOOD_COST = 4 * PENALTY ** 2;
const SEARCH = { quotes: 21, iterations: 40 };
const POLISH = { quotes: 60, iterations: 300 };

function partsFrom(parameters: Float64Array, deviation: number): Part[] {
  const parts = range(parameters.length / EACH).map((n) => {
    const at = EACH * n;
    const theta = (deviation * Math.exp(parameters[at + 2])) ** 2;
    const rho = parameters[at + 3];
    const bound = 4 / (theta * (1 + Math.abs(rho)));
    const phi = parameters[at + 4] * Math.min(0.999 * bound, Math.sqrt(bound));
    return { weight: Math.exp(parameters[at]), logForward: deviation * parameters[at + 1], theta, rho, phi };
  });
  const total = sum(parts.map(({ weight }) => weight));
  const logMean = Math.log(sum(parts.map(({ weight, logForward }) => weight * Math.exp(logForward))) / total);
  for (const part of parts) {
    part.weight /= total;
    part.logForward -= logMean;
  }
  return parts;
}

/** Of the option that is out of the money. */
function mixturePrice(parts: Part[], x: number): number {
  let price = 0;
  for (const { weight, logForward, theta, rho, phi } of parts) {
    const k = x - logForward;
    const variance = (theta / 2) * (1 + rho * phi * k + Math.sqrt((phi * k + rho) ** 2 + 1 - rho * rho));
    price += weight * Math.exp(logForward) * blackPrice(x < 0 ? -1 : 1, k, Math.sqrt(variance));
  }
  return price;
}

/** The fit has several minima, so it starts from parts that lie apart, as before an event, and from parts that differ in vol. */
function startsFor(count: number): number[][] {
  const places = count === 2 ? [-1, 1] : [-1, 0, 1];
  const shapes = [
    { apart: 0.4, tilt: 0.3, level: -0.1, wings: 0.4 },
    { apart: 0.4, tilt: -0.3, level: -0.1, wings: 0.4 },
    { apart: 0.8, tilt: 0, level: -0.5, wings: 0.1 },
    { apart: 1.3, tilt: 0, level: -0.7, wings: 0.1 },
  ];
  return shapes.flatMap(({ apart, tilt, level, wings }) =>
    [0, -0.6, 0.6].map((lean) =>
      places.flatMap((place) => [lean * place + (place ? 0 : 0.5), apart * place, level + tilt * place, 0, wings]),
    ),
  );
}

function fitParts(quotes: SmilePoints, count: number): Part[] {
  const root = Math.sqrt(quotes.time);
  const deviation = centreOf(quotes).vol * root;
  const targets = quotes.points
    .map(({ logStrike: x, vol }) => {
      const price = outOfMoneyPrice(x, vol * root);
      // An error in ln price, times this, is about the error in vol over the central vol.
      return { x, price, scale: price / blackVega(x, vol * root) / deviation };
    })
    .filter(({ price }) => price > 1e-200);
  const fitFrom = (start: ArrayLike<number>, effort: typeof SEARCH): Iterate => {
    const some = thin(targets, effort.quotes);
    return solveLeastSquares({
      start,
      lower: range(count).flatMap(() => LOWER),
      upper: range(count).flatMap(() => UPPER),
      residuals(trial) {
        const parts = partsFrom(trial, deviation);
        const misses = some.map(({ x, price, scale }) => scale * Math.log(mixturePrice(parts, x) / price + 1e-100));
        return Float64Array.from([...misses, ...trial.map((parameter) => PENALTY * parameter)]);
      },
      maxIterations: effort.iterations,
      maxStep: 0.5,
    });
  };
  const found: Iterate[] = [];
  for (const start of startsFor(count)) {
    found.push(fitFrom(start, SEARCH));
    if (last(found).cost < GOOD_COST) break;
  }
  return partsFrom(fitFrom(minimumBy(found, ({ cost }) => cost).x, POLISH).x, deviation);
}

/** An edit of one expiry need not fit the others again. */
const fitted = new Recent<Part[]>(200);

export function mixedSviSmile(quotes: SmilePoints, wanted: number): Smile {
  const { time, points } = quotes;
  const count = partsFor(wanted, points.length);
  if (count < 2) return sviSmile(quotes);
  const key = String([count, time, points.map(({ label, logStrike, vol }) => [label, logStrike, vol])]);
  const parts = fitted.obtain(key, () => fitParts(quotes, count));
  return (x) => (impliedDeviation(x, mixturePrice(parts, x)) ?? NaN) / Math.sqrt(time);
}
