// How far a trade is aged for its theta.
import type { Contract } from '../contracts/contract.ts';
import type { Market } from '../market/market.ts';
import { DAY, INSTANT, smallest } from '../numerics/arrays.ts';
import { isFixing, isStrip, type Terms } from '../products/terms/terms.ts';
import type { EngineId } from '../workspace/model-schema.ts';
import { marketAges, type Shock } from './shocks.ts';

/** The times of a trade's fixings and of its windows' ends, on the model's clock. */
export function eventsOf(terms: Terms): number[] {
  if (terms.kind === 'path') return terms.fixings.map(({ clock }) => clock);
  return terms.kind === 'barrier' ? terms.barriers.flatMap(({ from, to }) => [from, to]) : [terms.exerciseFrom ?? 0];
}

/**
 * The most that theta's step may be, as shares of the time to an event. Beside a barrier or a strike a price goes as
 * the root of that time, so the step must be small. A fixing by Monte Carlo needs only to stay ahead, and noise wants it long.
 */
const STEP_SHARE = { expiry: 0.02, barrier: 0.05, other: 0.4 };

function longestAgeStep({ terms, maturity, carry }: Contract, engine: EngineId): number {
  const first = (times: number[]): number => smallest(times.filter((time) => time > 1e-7));
  const share =
    terms.kind === 'barrier' || (isStrip(terms) && engine === 'pde') ? STEP_SHARE.barrier : STEP_SHARE.other;
  const drops = carry.drops.map(({ clock }) => clock);
  return Math.min(
    STEP_SHARE.expiry * first([maturity.clock]),
    share * first(eventsOf(terms)),
    STEP_SHARE.other * first(drops),
  );
}

/** The years by which theta ages a trade, once and then twice. */
function ageStepOf(market: Market, contract: Contract, size: number, engine: EngineId): number {
  const pace = Math.max(1, 365 * market.timeline.clockAt(DAY));
  const beforeEvent = longestAgeStep(contract, engine) / pace;
  // Where days have weights or the market has dates of its own, both steps stay within the first day.
  const longest = DAY * Math.min(size, market.spec.weights || marketAges(market) ? 0.4 : Infinity);
  // Halving lets trades share their aged markets.
  return longest / 2 ** Math.max(0, Math.ceil(Math.log2(longest / beforeEvent) - INSTANT));
}

/** The calendar time of the next fixing, if it comes with the next business day and nothing else happens first. */
function nextNight(market: Market, { terms, maturity, carry }: Contract): number | undefined {
  const isOnFixings = terms.kind === 'path' || (terms.kind === 'barrier' && terms.barriers.every(isFixing));
  const { calendar, today, daysPerYear } = market.timeline;
  if (!calendar || today === undefined || !isOnFixings) return undefined;
  const next = smallest(eventsOf(terms).filter((clock) => clock > INSTANT));
  const firstQuote = marketAges(market) ? market.expiries[0].clock : Infinity;
  const others = [maturity.clock, firstQuote, ...carry.drops.map(({ clock }) => clock)];
  if (next > smallest(others) - INSTANT) return undefined;
  const time = market.timeline.timeAt(next);
  let nights = 1;
  while (!calendar.isBusinessDay(today + nights)) nights++;
  return Math.round(time * daysPerYear) <= nights ? time : undefined;
}

/**
 * Theta is the prices after these shocks, weighted, over the step. Beside a barrier, the rate just before a fixing can
 * have the other sign than the change across it, so there it is the mean rate up to that fixing, with spot standing still.
 */
export function ageStencil(
  market: Market,
  contract: Contract,
  size: number,
  engine: EngineId,
): { shocks: Shock[]; weights: number[]; step: number } {
  const night = nextNight(market, contract);
  if (night) return { shocks: [{}, { age: night }], weights: [-1, 1], step: night };
  const step = ageStepOf(market, contract, size, engine);
  return { shocks: [{}, { age: step }, { age: 2 * step }], weights: [-1.5, 2, -0.5], step };
}
