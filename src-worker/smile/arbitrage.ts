// Static arbitrage among the quotes, and Wu's two conditions for a sound calibration (Wu, Zhang and Lin, 2023, §6).
import { figure, type Path, percent, type Warning } from '../format/errors.ts';
import { strategyDeltas } from '../format/quote-keys.ts';
import { atmDeviation, type Expiry, type Pillar } from '../market/market.ts';
import { groupBy, last, minimumBy, sum } from '../numerics/arrays.ts';
import { blackVega, outOfMoneyPrice } from '../numerics/black.ts';
import { centreOf, splineSmile } from './smile.ts';

/** One inequality that the quotes should meet. */
export interface Condition {
  code: 'calendar-arbitrage' | 'butterfly-arbitrage' | 'condition-c1' | 'condition-c2';
  /** Names the condition among those of its expiry, whatever the quotes. */
  id: string;
  /** How far it is from failing, roughly in vol; negative once it fails. */
  slack: number;
  /** The slack that leaves room for a smooth local vol. */
  margin: number;
  /** The quotes that it rests on. */
  paths(): Path[];
  explain(): string;
}

/** Rounding in the last quoted digit is not an arbitrage. */
const TOLERANCE = 1e-7;
/** A butterfly's margin, as a share of its lognormal price. */
export const FLY_MARGIN = 0.1;
const ownPaths = ({ paths }: Pillar): Path[] => (paths.length > 1 ? paths.slice(0, 2) : paths);
const atmPaths = (expiry: Expiry): Path[] => (centreOf(expiry) as Pillar).paths;

/** Call prices must fall with the strike and be convex in it, from the forward at strike zero to nothing at infinity. */
export function butterflies({ points, time, label }: Expiry): Condition[] {
  const root = Math.sqrt(time);
  const ends = [
    { k: 0, price: 0 },
    ...points.map(({ logStrike, vol }) => ({ k: Math.exp(logStrike), price: outOfMoneyPrice(logStrike, vol * root) })),
  ];
  return points.flatMap((point, i): Condition[] => {
    const low = ends[i];
    const middle = ends[i + 1];
    const high = ends[i + 2] as (typeof ends)[number] | undefined;
    const vega = Math.max(1e-6, blackVega(point.logStrike, point.vol * root)) * root;
    const weight = high ? (high.k - middle.k) / (high.k - low.k) : 1;
    const intrinsic = (k: number): number => Math.max(0, middle.k < 1 ? k - 1 : 1 - k);
    const value = ({ k, price }: typeof low): number => price + intrinsic(k);
    const cost = high
      ? weight * value(low) + (1 - weight) * value(high) - value(middle)
      : low.price + Math.max(0, 1 - low.k) - middle.price - Math.max(0, 1 - middle.k);
    const neighbours = points.slice(Math.max(0, i - 1), i + 2);
    const names = neighbours.map((other) => other.label);
    // A lognormal's butterfly costs about half the product of the two gaps, times the density.
    const gaps = i > 0 && high ? (middle.k - low.k) * (high.k - middle.k) : 0;
    return [
      {
        code: 'butterfly-arbitrage',
        id: `fly ${point.label}`,
        slack: cost / vega,
        margin: (FLY_MARGIN * gaps) / (2 * middle.k ** 2 * point.vol * time),
        paths: () => neighbours.flatMap(ownPaths),
        explain: () =>
          neighbours.length === 3
            ? `Butterfly arbitrage at ${label}: the ${names.join(' / ')} butterfly has a negative price, so the density would be negative near ${figure(point.strike)}.`
            : `Spread arbitrage at ${label}: the ${names.join(' / ')} ${high ? 'put spread is too cheap' : 'call spread has a negative price'}, so a probability would be negative.`,
      },
    ];
  });
}

/** Butterflies must be positive, and larger further out (C2). */
function convexity({ points, label }: Expiry): Condition[] {
  const named = new Map(points.map((point) => [point.label, point]));
  const atm = named.get('ATM');
  const deltas = strategyDeltas(Object.fromEntries(points.map((point) => [`bf${parseFloat(point.label)}`, 0])));
  const flies = deltas.flatMap((delta) => {
    const sides = [named.get(`${delta}P`), named.get(`${delta}C`)].filter((side) => side !== undefined);
    return atm && sides.length === 2
      ? [{ delta, size: sum(sides.map((side) => side.vol)) / 2 - atm.vol, paths: sides.map((side) => side.paths[0]) }]
      : [];
  });
  return flies.map(({ delta, size, paths }, i) => ({
    code: 'condition-c2',
    id: `c2 ${delta}`,
    slack: size - (flies[i - 1]?.size ?? 0),
    margin: 0,
    paths: () => [...paths, ...(flies[i - 1]?.paths ?? [])],
    explain: () =>
      `Wu's condition C2 fails at ${label}: the ${delta}-delta butterfly (${percent(size)}) is ${i ? `below the ${flies[i - 1].delta}-delta one` : 'negative'}, so the smile is concave there.`,
  }));
}

/** Total variance must not fall at a fixed ln(K/F), nor at the money (C1). Only where both expiries are quoted. */
export function calendars(early: Expiry, late: Expiry): Condition[] {
  const perVol = 2 * late.atmVol * late.time;
  const margin = (0.05 * late.atmVol ** 2 * late.time * (1 - early.clock / late.clock)) / perVol;
  const variances = [early, late].map((expiry) => {
    const smile = splineSmile(expiry);
    return (x: number): number => smile(x) ** 2 * expiry.time;
  });
  const across = (quoting: Expiry, other: Expiry): Condition[] =>
    quoting.points
      .filter(({ logStrike }) => logStrike >= other.points[0].logStrike && logStrike <= last(other.points).logStrike)
      .map((point) => ({
        code: 'calendar-arbitrage',
        id: `calendar ${quoting.label} ${point.label}`,
        slack: (variances[1](point.logStrike) - variances[0](point.logStrike)) / perVol,
        margin,
        paths: () => [
          ...ownPaths(point),
          ...ownPaths(minimumBy(other.points, (near) => Math.abs(near.logStrike - point.logStrike))),
        ],
        explain: () =>
          `Calendar arbitrage between ${early.label} and ${late.label}: at the moneyness of ${quoting.label} ${point.label}, the longer option is worth less than the shorter.`,
      }));
  const atm: Condition = {
    code: 'condition-c1',
    id: 'c1',
    slack: (atmDeviation(late) ** 2 - atmDeviation(early) ** 2) / perVol,
    margin,
    paths: () => [...atmPaths(early), ...atmPaths(late)],
    explain: () =>
      `At-the-money variance falls from ${early.label} (${percent(early.atmVol)}) to ${late.label} (${percent(late.atmVol)}): a calendar arbitrage, which breaks Wu's condition C1.`,
  };
  return [atm, ...across(early, late), ...across(late, early)];
}

/** The conditions on one expiry, and between it and the one before. */
export const conditionsAt = (expiry: Expiry, previous?: Expiry): Condition[] => [
  ...(previous ? calendars(previous, expiry) : []),
  ...butterflies(expiry),
  ...convexity(expiry),
];

export const fails = ({ slack }: Condition): boolean => slack < -TOLERANCE;

/** One warning for each kind of failure at each expiry: it explains the worst, and marks the cells of all. */
export function arbitrageWarnings(expiries: Expiry[]): Warning[] {
  return expiries.flatMap((expiry, n) =>
    [...groupBy(conditionsAt(expiry, expiries[n - 1]).filter(fails), (condition) => condition.code)].map(
      ([code, failures]) => ({
        code,
        message:
          minimumBy(failures, (failure) => failure.slack).explain() +
          (failures.length > 1 ? ` It fails at ${failures.length} quotes in all.` : ''),
        paths: failures.flatMap((failure) => failure.paths()),
      }),
    ),
  );
}
