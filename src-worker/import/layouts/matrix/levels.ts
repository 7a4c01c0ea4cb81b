// Columns headed by a strike or a moneyness.
import { largest, smallest } from '../../../numerics/arrays.ts';
import type { Reading } from '../../reading.ts';
import type { Figure } from '../../words/numbers.ts';
import { meaningOf } from '../../words/vocabulary.ts';
import type { Role } from './role.ts';

/** As multiples of the centre. Strikes may all lie somewhat to one side of it, but a run that starts near zero is no strikes. */
const LOWEST_LEVEL = { most: 1.3, mostTimesUnder: 30 };
const LEAST_TOP_LEVEL = 0.75;
/** A larger moneyness is in percent: 90 and not 0.9. */
const MOST_MONEYNESS = 5;

export const knownSpot = ({ options, found }: Reading): number | undefined =>
  options.spot ?? found.spot ?? options.into?.market.spot;

/** Whether a run of levels could be strikes around `centre`. */
export const surrounds = (levels: number[], centre = NaN): boolean =>
  smallest(levels) < LOWEST_LEVEL.most * centre &&
  largest(levels) > LEAST_TOP_LEVEL * centre &&
  smallest(levels) > centre / LOWEST_LEVEL.mostTimesUnder;

/** Moneyness is strike over spot, unless its name says that it is over the forward. */
export function noteMoneyness(name: string, reading: Reading): void {
  const ofForward = /\bk ?\/ ?f\b|(?:forward|fwd) moneyness|(?:of|\/) ?(?:forward|fwd)/i.test(name);
  reading.found.forwardMoneyness = ofForward;
  reading.assumed.add(`The levels are taken as moneyness: strike over ${ofForward ? 'the forward' : 'spot'}.`);
}

/** Numbers as headers are strikes, or spot moneyness as 0.9, 90, 90% or −10%. */
export function levelRoles(figures: Map<number, Figure>, corner: string, reading: Reading): Map<number, Role> {
  const values = [...figures.values()].map((figure) => figure.value);
  const spot = knownSpot(reading);
  const marked = [...figures.values()].some((figure) => figure.percent);
  const saysMoneyness =
    marked || meaningOf(corner).subject === 'moneyness' || (/strike/i.test(corner) && corner.includes('%'));
  const base = marked || surrounds(values, 100) || largest(values) > MOST_MONEYNESS ? 100 : 1;
  const isOffset = smallest(values) <= 0;
  const couldBeMoneyness = isOffset || (surrounds(values, base) && values.includes(base));
  const isMoneyness =
    saysMoneyness || (spot !== undefined && !surrounds(values, spot) && (isOffset || surrounds(values, base)));
  if (isMoneyness) noteMoneyness(corner, reading);
  else if (couldBeMoneyness && !/strike/i.test(corner) && spot !== base)
    reading.doubt('The levels are taken as strikes; head them "moneyness" if they are shares of spot.');
  const origin = isOffset ? 1 : 0;
  const roleOf = (value: number): Role =>
    isMoneyness ? { key: 'moneyness', level: value / base + origin } : { key: 'strike', level: value };
  return new Map([...figures].map(([column, { value }]) => [column, roleOf(value)]));
}
