// Columns headed by a delta that does not say put or call.
import { largest } from '../../../numerics/arrays.ts';
import type { Reading } from '../../reading.ts';
import { type Meaning, meaningOf, quoteKey } from '../../words/vocabulary.ts';
import { knownSpot, surrounds } from './levels.ts';

/** Whether headers that are plain numbers are deltas: the corner says so, or they have 25 and 75 and are no strikes. */
export function numbersAreDeltas(numbers: number[], corner: string, reading: Reading): boolean {
  if (meaningOf(corner).isDelta) return true;
  const sizes = numbers.map(Math.abs);
  const couldBeStrikes = surrounds(sizes, knownSpot(reading));
  return sizes.includes(25) && sizes.includes(75) && largest(sizes) < 100 && !couldBeStrikes;
}

const keyOf = (size: number, isPut: boolean): string =>
  size === 50 ? 'atm' : `${Math.min(size, 100 - size)}${isPut ? 'P' : 'C'}`;

/** The keys of the `bare` columns. 10, 25, 50, 75, 90 are call deltas; 10, 25, ATM, 25, 10 run from puts to calls. */
export function bareDeltaKeys(meanings: Meaning[], bare: number[], reading: Reading): Map<number, string> {
  const sizeAt = (column: number): number => meanings[column].delta ?? 50;
  const keys = (isPut: (column: number) => boolean): Map<number, string> =>
    new Map(bare.map((column) => [column, keyOf(sizeAt(column), isPut(column))]));
  if (bare.some((column) => sizeAt(column) > 50)) {
    const ofPuts = bare.every((column) => meanings[column].option === 'put');
    reading.doubt(
      `The deltas are taken as ${ofPuts ? 'put' : 'call'} deltas, with 75 as the 25-delta ${ofPuts ? 'call' : 'put'}, which is exact only for a plain forward delta.`,
    );
    return keys((column) => (ofPuts ? sizeAt(column) <= 50 : sizeAt(column) > 50));
  }
  const namesPuts = meanings.some((meaning) => quoteKey(meaning)?.endsWith('P'));
  if (namesPuts) return keys(() => false);
  const centre = meanings.findIndex((meaning) => quoteKey(meaning) === 'atm');
  if (!bare.length || centre < 0) return new Map();
  reading.doubt('The deltas before the at-the-money column are taken as puts, and those after it as calls.');
  return keys((column) => column < centre);
}
