// A barrier shift: the offer is priced with each barrier moved the way that makes the trade dearer, and the bid the other way.
import { buildContract } from '../contracts/build.ts';
import { InputError, type Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { legsOf, type Trade } from '../products/registry.ts';
import type { Single } from '../products/singles.ts';
import { asBought, valueOf, type Subject } from './mid.ts';

export interface ShiftedBarrier {
  level: number;
  /** Where it stands for each side. */
  bid: number;
  offer: number;
}

export interface Shifted {
  /** What the shift takes from the bid and adds to the offer, in present value. */
  bid: number;
  offer: number;
  barriers: ShiftedBarrier[];
  warnings: Warning[];
}

const BARRIER_KEYS = ['lower', 'upper', 'knockOut', 'knockIn', 'secondKnockIn'];
/** A level that moves the price by under this share of itself stays where it is: the grid's noise would choose its direction. */
const IDLE = 1e-5;

/** A leg, or one of its windows, with each barrier replaced. */
function withLevels<Fields extends object>(fields: Fields, move: (level: number) => number): Fields {
  const entries = Object.entries(fields).map(([key, value]: [string, unknown]) => {
    if (key === 'windows' && Array.isArray(value)) return [key, value.map((window) => withLevels(window, move))];
    return [key, BARRIER_KEYS.includes(key) && typeof value === 'number' ? move(value) : value];
  });
  return Object.fromEntries(entries) as Fields;
}

export function barrierLevels(leg: Single): number[] {
  const levels: number[] = [];
  withLevels(leg, (level) => levels.push(level));
  return levels;
}

/** Its barriers can still decide something. A touch is not undone by a shift. */
export function isUndecided({ market }: Context, leg: Single): boolean {
  if ('touched' in leg && leg.touched) return false;
  if ('touchedOn' in leg && leg.touchedOn !== undefined) return false;
  const { maturity, warnings } = buildContract(leg, market, ['trade']);
  return maturity.clock > 0 && !warnings.some(({ code }) => code === 'touched' || code === 'ended');
}

/** A shift would judge its past fixings again. */
const hasFixed = (leg: Single): boolean => 'pastFixings' in leg && !!leg.pastFixings?.length;

const note = ({ id }: Trade, text: string): Warning => ({
  code: 'barrier-shift',
  message: `Trade ${JSON.stringify(id)} ${text}.`,
});

export function* shiftBarriers(context: Context, { trade, model, shift }: Subject & { shift: number }): Task<Shifted> {
  const live = legsOf(asBought(trade)).filter((leg) => barrierLevels(leg).length && isUndecided(context, leg));
  const legs = live.filter((leg) => !hasFixed(leg));
  const warnings: Warning[] = [];
  if (!live.length) warnings.push(note(trade, 'has no live barrier, so the shift changes nothing'));
  if (legs.length < live.length)
    warnings.push(note(trade, 'has past fixings that a shift would judge again, so their barriers are not shifted'));

  function* valueWith(move: (level: number) => number): Task<number> {
    let total = 0;
    for (const leg of legs) {
      const priced = yield* quietly(valueOf(context, { trade: withLevels(leg, move), model }));
      if (priced.warnings.some(({ code }) => code === 'touched'))
        warnings.push(note(trade, 'has a barrier within the shift of spot, so one side is priced as touched'));
      total += priced.pv;
    }
    return total;
  }

  // Legs that share a level move together, and a rebate can turn the direction, so each level is tried both ways.
  const levels = [...new Set(legs.flatMap(barrierLevels))].sort((a, b) => a - b);
  const barriers: ShiftedBarrier[] = [];
  const value = yield* valueWith((level) => level);
  const ends = { bid: value, offer: value };
  try {
    if (levels[0] <= shift) throw new InputError(`It takes the barrier of ${levels[0]} to zero.`);
    for (const level of levels) {
      const down = yield* valueWith((other) => (other === level ? level - shift : other));
      const up = yield* valueWith((other) => (other === level ? level + shift : other));
      const isIdle = Math.abs(up - down) <= IDLE * Math.abs(value);
      const dearer = isIdle ? 0 : Math.sign(up - down) * shift;
      barriers.push({ level, bid: level - dearer, offer: level + dearer });
      ends.bid = Math.min(ends.bid, down, up);
      ends.offer = Math.max(ends.offer, down, up);
      yield { stage: 'shift', fraction: barriers.length / (levels.length + 1) };
    }
    if (levels.length > 1) {
      ends.bid = Math.min(ends.bid, yield* valueWith((level) => barriers[levels.indexOf(level)].bid));
      ends.offer = Math.max(ends.offer, yield* valueWith((level) => barriers[levels.indexOf(level)].offer));
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`A barrier shift of ${shift} is too large. ${error.message}`);
  }
  return { bid: value - ends.bid, offer: ends.offer - value, barriers, warnings };
}
