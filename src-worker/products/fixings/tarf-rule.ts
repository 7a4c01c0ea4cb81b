// What one fixing of a TARF pays, and how much of the target it uses.
import type { ProductContext } from '../context.ts';
import { signOf } from '../keys.ts';
import { justAbove } from '../terms/payoff.ts';
import type { Strip } from '../terms/terms.ts';

/** Its levels of spot, besides the strike. */
export const TARF_LEVEL_KEYS = ['knockIn', 'pivot', 'secondStrike', 'secondKnockIn'] as const;

interface TarfFields {
  option: 'call' | 'put';
  strike: number | string;
  target: number;
  gearing?: number;
  lastPayment?: 'capped' | 'full' | 'none';
  knockIn?: number;
  pivot?: number;
  secondStrike?: number;
  secondKnockIn?: number;
}

/** A forward that buys (`sign` 1) or sells (−1). A pivot TARF has one on each side of its pivot. */
interface Side {
  sign: number;
  strike: number;
  knockIn?: number;
}

function checkedSide(side: Side, key: string, context: ProductContext): Side {
  const { sign, strike, knockIn = strike } = side;
  if (sign * (knockIn - strike) > 0)
    context.refuse(
      `its knock-in (${knockIn}) must be ${sign > 0 ? 'below' : 'above'} the strike (${strike}), where it loses`,
      key,
    );
  return side;
}

/** The side that buys comes first. */
function sidesOf(trade: TarfFields, context: ProductContext): Side[] {
  const { pivot, secondStrike, secondKnockIn, knockIn } = trade;
  const first = checkedSide({ sign: signOf(trade), strike: context.strike(trade.strike), knockIn }, 'knockIn', context);
  if (pivot === undefined) {
    if ((secondStrike ?? secondKnockIn) !== undefined)
      context.refuse('a second strike or knock-in needs a pivot', 'pivot');
    return [first];
  }
  if (secondStrike === undefined) return context.refuse('a pivot needs a second strike', 'secondStrike');
  const second = { sign: -first.sign, strike: secondStrike, knockIn: secondKnockIn };
  const [buying, selling] = first.sign > 0 ? [first, second] : [second, first];
  if (buying.strike > pivot || selling.strike < pivot)
    context.refuse(
      `its pivot (${pivot}) must be above the strike that it buys at (${buying.strike}) and below the one that it sells at (${selling.strike})`,
      'pivot',
    );
  checkedSide(second, 'secondKnockIn', context);
  return [buying, selling];
}

/** A level that counts when it is reached, as the least spot on its upper side. `sign` is the way that spot goes to it. */
const reached = (level: number, sign: number): number => (sign > 0 ? level : justAbove(level));

export function tarfRule(trade: TarfFields, context: ProductContext): Strip {
  const { target, gearing = 1, lastPayment = 'capped', pivot = Infinity } = trade;
  const sides = sidesOf(trade, context);
  const sideAt = (spot: number): Side => sides[spot < pivot ? 0 : 1];
  const finalAmount = (gain: number, room: number): number => {
    if (lastPayment === 'none') return 0;
    return lastPayment === 'full' ? gain : room;
  };
  return {
    room: target,
    paid(spot, room) {
      const { sign, strike, knockIn = strike } = sideAt(spot);
      const gain = sign * (spot - strike);
      if (gain > 0) return gain >= room ? finalAmount(gain, room) : gain;
      return sign * (spot - knockIn) <= 0 ? gearing * gain : 0;
    },
    roomAfter(spot, room) {
      const { sign, strike } = sideAt(spot);
      return room - Math.max(0, sign * (spot - strike));
    },
    levels: [
      ...sides.map(({ strike }) => strike),
      ...sides.flatMap(({ sign, knockIn }) => (knockIn === undefined ? [] : [reached(knockIn, -sign)])),
      ...(sides.length > 1 ? [pivot] : []),
    ],
    reaching: (gain) =>
      sides.flatMap((side) => {
        const spot = side.strike + side.sign * gain;
        return spot > 0 && sideAt(spot) === side ? [reached(spot, side.sign)] : [];
      }),
  };
}
