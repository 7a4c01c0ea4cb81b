// Four made-up years of the dated pair, weekly. Its risk reversals follow spot as `slv` has them do at one mixing, under
// seeded noise, with a crash and a stale run.
import { isoDate, parseIsoDate } from '../../../src-worker/format/when.ts';
import { last, range } from '../../../src-worker/numerics/arrays.ts';
import type { History } from '../../../src-worker/workspace/history-schema.ts';
import type { MarketSpec } from '../../../src-worker/workspace/market-schema.ts';

export const MADE_UP_MIXING = 0.8;
/** ∂RR25/∂ln S under `slv` at that mixing, on the dated pair. */
const BETAS = { '1M': 0.27, '3M': 0.19, '1Y': 0.111 };
const WEEKS = 208;
const SEED = 7;
/** Of ln S, in a week. */
const SPOT_DEVIATION = 0.0105;
/** The share of a departure from today's level that is left a week later. */
const KEPT = 0.96;
/** Spot falls by this much, and the risk reversal moves so many times further than its beta says. */
const CRASH = { week: 70, move: -0.06, overreaction: 2.5 };
const STALE = { from: 130, weeks: 5 };

/** Near enough normal: twelve uniforms of Park and Miller's generator, less six. */
function seededNormals(seed: number): () => number {
  let state = seed;
  const uniform = (): number => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  return () => range(12).reduce((total) => total + uniform(), -6);
}

/** A level that takes these shocks, reverts to zero, and is tilted to end there. */
function pathOf(shocks: number[]): number[] {
  const path = [0];
  for (const shock of shocks) path.push(KEPT * last(path) + shock);
  return path.map((level, week) => level - (last(path) * week) / shocks.length);
}

const rounded = (value: number): number => Number(value.toFixed(5));

/** It ends on the market's own date and quotes. */
export function madeUpHistory({ underlying, valuationDate = '', spot, quotes }: MarketSpec): History {
  const normal = seededNormals(SEED);
  const draws = (): number[] => range(WEEKS).map(() => SPOT_DEVIATION * normal());
  const moves = draws().with(CRASH.week, CRASH.move);
  const felt = moves.with(CRASH.week, CRASH.overreaction * CRASH.move);
  const shared = draws();
  const volLevels = pathOf(draws().map((draw, week) => 2 * draw - 1.5 * felt[week])).map(Math.exp);
  const tenors = Object.entries(BETAS).map(([expiry, beta]) => {
    const { atm = 0, rr25 = 0, bf25 = 0 } = quotes.filter((row) => row.expiry === expiry)[0];
    const reversals = pathOf(draws().map((noise, week) => beta * (felt[week] + shared[week] + noise / 2)));
    const quotedOn = (week: number): number =>
      week > STALE.from && week <= STALE.from + STALE.weeks ? STALE.from : week;
    return {
      expiry,
      atm: volLevels.map((level) => rounded(atm * level)),
      rr25: reversals.map((_, week) => rounded(rr25 + reversals[quotedOn(week)])),
      bf25: volLevels.map((level) => rounded(bf25 * level)),
    };
  });
  const today = parseIsoDate(valuationDate) ?? 0;
  return {
    underlying,
    dates: range(WEEKS + 1).map((week) => isoDate(today - 7 * (WEEKS - week))),
    spot: pathOf(moves).map((level) => rounded(spot * Math.exp(level))),
    tenors,
  };
}
