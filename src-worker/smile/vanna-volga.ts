// The vanna-volga smile (Xiong, 2024, §4.2) through three quotes.
import { minimumBy, sum } from '../numerics/arrays.ts';
import { blackVega, impliedDeviation, outOfMoneyPrice } from '../numerics/black.ts';
import { centreOf, type Smile, type SmilePoints } from './smile.ts';

/** The centre, and on each side the 25-delta quote or the one nearest it. Fewer than three where a side has none. */
export function hedgePoints(quotes: SmilePoints): SmilePoints['points'] {
  const centre = centreOf(quotes);
  const quartile = 0.6745 * centre.vol * Math.sqrt(quotes.time);
  const side = (sign: number): SmilePoints['points'] => {
    const beyond = quotes.points.filter((point) => sign * (point.logStrike - centre.logStrike) > 0);
    const distance = ({ label, logStrike }: typeof centre): number =>
      /^25[PC]$/.test(label) ? -1 : Math.abs(logStrike - centre.logStrike - sign * quartile);
    return beyond.length ? [minimumBy(beyond, distance)] : [];
  };
  return [...side(-1), centre, ...side(1)];
}

export function vannaVolgaSmile(quotes: SmilePoints, order: 'exact' | 'first' | 'second'): Smile {
  const points = hedgePoints(quotes);
  const atm = centreOf(quotes).vol;
  const root = Math.sqrt(quotes.time);
  const s = atm * root;
  const dProduct = (x: number): number => (x / s) ** 2 - (s * s) / 4;
  /** Σ yᵢ(x) termᵢ, where the yᵢ are the Lagrange weights in log strike. */
  const blend = (x: number, term: (logStrike: number, vol: number) => number): number =>
    sum(
      points.map(({ logStrike, vol }) =>
        points.reduce(
          (y, other) =>
            other.logStrike === logStrike ? y : (y * (x - other.logStrike)) / (logStrike - other.logStrike),
          term(logStrike, vol),
        ),
      ),
    );
  const first: Smile = (x) => blend(x, (_, vol) => vol);
  if (order === 'first') return first;
  if (order === 'second') {
    return (x) => {
      const push = 2 * atm * (first(x) - atm) + blend(x, (at, vol) => dProduct(at) * (vol - atm) ** 2);
      return atm + push / (atm + Math.sqrt(atm * atm + dProduct(x) * push));
    };
  }
  const costPerVega = (at: number, vol: number): number =>
    (outOfMoneyPrice(at, vol * root) - outOfMoneyPrice(at, s)) / blackVega(at, s);
  return (x) => (impliedDeviation(x, outOfMoneyPrice(x, s) + blackVega(x, s) * blend(x, costPerVega)) ?? NaN) / root;
}
