// Polynomial in delta (Xiong, 2024, §3.1.1): ln σ is a polynomial in Φ(x / (ν√T)), for a normalising vol ν.
import { dot, largest, smallest } from '../numerics/arrays.ts';
import { solveDense } from '../numerics/linear-algebra.ts';
import { normalCdf } from '../numerics/normal.ts';
import { findRootNear } from '../numerics/roots.ts';
import { centreOf, type Smile, type SmilePoints } from './smile.ts';

const MOST_TERMS = 7;

/** The polynomial through the quotes, by least squares when there are more of them than terms. */
function fitPolynomial(
  { points, time }: SmilePoints,
  normaliser: (vol: number) => number,
): (x: number, vol: number) => number {
  const terms = Math.min(points.length, MOST_TERMS);
  const powers = (x: number, vol: number): number[] => {
    const moneyness = 2 * normalCdf(x / (vol * Math.sqrt(time))) - 1;
    return Array.from({ length: terms }, (_, power) => moneyness ** power);
  };
  const rows = points.map((point) => powers(point.logStrike, normaliser(point.vol)));
  const logVols = points.map((point) => Math.log(point.vol));
  const columns = rows[0].map((_, j) => rows.map((row) => row[j]));
  const coefficients =
    points.length === terms
      ? solveDense(rows, logVols)
      : solveDense(
          columns.map((a) => columns.map((b) => dot(a, b))),
          columns.map((column) => dot(column, logVols)),
        );
  return (x, vol) => Math.exp(dot(coefficients, powers(x, vol)));
}

/** ν is the at-the-money vol. */
export function fixedPolynomial(quotes: SmilePoints): Smile {
  const atm = centreOf(quotes).vol;
  const polynomial = fitPolynomial(quotes, () => atm);
  return (x) => polynomial(x, atm);
}

/** ν is the smile's own vol at the strike, found by a root search. */
export function adaptivePolynomial(quotes: SmilePoints): Smile {
  const polynomial = fitPolynomial(quotes, (vol) => vol);
  const predict = fixedPolynomial(quotes);
  const vols = quotes.points.map((point) => point.vol);
  return (x) => {
    const guess = Math.min(2 * largest(vols), Math.max(smallest(vols) / 2, predict(x)));
    return Math.exp(
      findRootNear((logVol) => Math.log(polynomial(x, Math.exp(logVol))) - logVol, Math.log(guess), 0.01) ?? NaN,
    );
  };
}

/** ν is the fixed polynomial's vol at the strike: the adaptive smile without its search. */
export function correctedPolynomial(quotes: SmilePoints): Smile {
  const polynomial = fitPolynomial(quotes, (vol) => vol);
  const predict = fixedPolynomial(quotes);
  return (x) => polynomial(x, predict(x));
}
