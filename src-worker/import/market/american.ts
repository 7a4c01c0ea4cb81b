// American prices as European ones: each less its early-exercise premium, at the vol that gives its mid.
import { blackPrice } from '../../numerics/black.ts';
import { type Carry, earlyExercisePremium } from '../../numerics/early-exercise.ts';
import { findRoot } from '../../numerics/roots.ts';
import type { ListedOption, Reading } from '../reading.ts';
import { midPrice, nearestPairs, parityForward, volOfPrice, withPrices } from './parity.ts';

/** In vol, or as a share of the forward: a tenth of a cent on 100, well inside any tick. */
const TOLERANCE = 1e-5;
/** A price that is met to this share of itself gives its vol to a smaller share still. */
const SETTLED = 2e-4;
/** Each pass cuts the forward's error by a factor of two or more. */
const MOST_PASSES = 20;
/** Below this share of its European vol, a price is all but its exercise value, and tells no vol. */
const LEAST_VOL_SHARE = 0.25;

export const isAmerican = ({ exercise }: ListedOption): boolean => exercise === 'american';

/** The option as a European one. A price that no vol gives, such as one at its exercise value, is removed. */
export function asEuropean(listed: ListedOption, carry: Carry): ListedOption {
  const price = midPrice(listed);
  if (!isAmerican(listed) || !listed.option || !price) return listed;
  const { strike } = listed;
  const { time } = carry;
  const sign = listed.option === 'call' ? 1 : -1;
  const forward = carry.forward(1);
  const discount = carry.discount(1);
  const european = (vol: number): number =>
    discount * forward * blackPrice(sign, Math.log(strike / forward), vol * Math.sqrt(time));
  const term = { forward, discount, time };
  const highest = volOfPrice(listed, price, term);
  const premium = highest && earlyExercisePremium(sign, strike, highest, carry);
  if (premium < TOLERANCE * price) return listed;
  if (price < sign * (carry.forward(0) - strike) + TOLERANCE * strike) return withPrices(listed, undefined);
  // Out of the money the premium hardly depends on the vol, so taking it off once is often enough.
  const first = volOfPrice(listed, price - premium, term);
  const excess = (vol: number): number => european(vol) + earlyExercisePremium(sign, strike, vol, carry) - price;
  const isSettled = first > 0 && Math.abs(excess(first)) < SETTLED * price;
  const vol = isSettled ? first : findRoot(excess, LEAST_VOL_SHARE * highest, highest, TOLERANCE);
  return withPrices(listed, vol && european(vol) / price);
}

/** Parity holds for European prices, and the premiums depend on the forward, so the two are found in turn. */
export function americanForward(options: ListedOption[], guess: number, carryTo: (forward: number) => Carry): number {
  const nearest = nearestPairs(options);
  let forward = guess;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const carry = carryTo(forward);
    const europeans = nearest.map((listed) => asEuropean(listed, carry));
    const previous = forward;
    forward = parityForward(europeans, carry.discount(1), false) ?? forward;
    if (Math.abs(forward / previous - 1) < TOLERANCE) break;
  }
  return forward;
}

/** Indices whose listed options are all European, and so need no question. */
const EUROPEAN_INDICES = /^[\^$_.]?(?:SPXW?|XSP|NDXP?|RUTW?|VIXW?|DJX|XEO|SX5E|O?DAX|NKY|HSI|\w*NIFTY\w*)$/i;

/** Says how the prices that were used are exercised. */
export function noteExercise(listed: ListedOption[], underlying: string, hasRate: boolean, reading: Reading): void {
  const priced = listed.filter((one) => one.option && midPrice(one));
  if (priced.some(isAmerican)) {
    reading.assumed.add('The options are American, so the early-exercise premium is taken out of their prices.');
    if (!hasRate) reading.doubt('That premium comes mostly from interest, so state the rate (--domestic-rate).');
  }
  if (priced.every(({ exercise }) => exercise)) return;
  reading.assumed.add(
    'The prices are taken as European. Those of single stocks and funds are mostly American (--exercise american).',
  );
  reading.lacksExercise =
    !EUROPEAN_INDICES.test(underlying) && !reading.found.isCrypto && !reading.currencies(underlying);
}
