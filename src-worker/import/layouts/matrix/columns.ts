// What each column of a matrix holds.
import { range } from '../../../numerics/arrays.ts';
import type { Reading } from '../../reading.ts';
import { type Figure, parseFigure } from '../../words/numbers.ts';
import { type Meaning, meaningOf, quoteKey, wordsOf } from '../../words/vocabulary.ts';
import { bareDeltaKeys, numbersAreDeltas } from './deltas.ts';
import { levelRoles } from './levels.ts';
import type { Role } from './role.ts';

function curveKey(header: string, meaning: Meaning, reading: Reading): string | undefined {
  const { subject, currency } = meaning;
  const pair = reading.currencies();
  reading.found.hasFutures ||= meaning.isFuture;
  reading.found.hasBareSwaps ||= meaning.isBareSwap;
  if (subject === 'discount') {
    const isForeign = currency
      ? currency === pair?.foreign
      : /\b(?:foreign|for|fgn|base|ccy 1|f)\b/.test(wordsOf(header));
    if (isForeign) return 'foreignDiscount';
    return !currency || currency === pair?.domestic ? 'discount' : undefined;
  }
  if (subject === 'forward' || subject === 'points' || subject === 'domestic' || subject === 'foreign') return subject;
  if (subject !== 'rate' && wordsOf(header) !== currency?.toLowerCase()) return undefined;
  if (!currency) return pair ? undefined : 'domestic';
  if (!pair) return reading.options.assetClass === 'equity' && subject ? 'domestic' : undefined;
  return (['domestic', 'foreign'] as const).find((side) => pair[side] === currency);
}

/** What may stand around the number that heads a column: "K=1.10", "1.10 bid". */
const AROUND_A_NUMBER = /^(?:strikes?|moneyness|k)\s*[=:]?\s*|\s+(?:bid|ask|mid)$/gi;

function headingFigures(headers: string[], { mark }: Reading): Map<number, Figure> {
  const figures = new Map<number, Figure>();
  for (const [column, header] of headers.entries()) {
    const figure = parseFigure(header.replace(AROUND_A_NUMBER, ''), mark);
    if (figure) figures.set(column, figure);
  }
  return figures;
}

/** All the words that may say whether the levels are strikes or moneyness. */
function levelWords(headers: string[], corner: string, title: string): string {
  const worded = headers.filter((header) => /^[a-z]/i.test(header));
  return [corner, /moneyness/i.test(title) ? title : '', ...worded].join(' ');
}

/** `corner` is the text above the expiries, and `taken` the columns that hold dates or names. */
export function matrixRoles(
  headers: string[],
  corner: string,
  title: string,
  taken: number[],
  reading: Reading,
): (Role | undefined)[] {
  const open = headers.map((header, column) => (taken.includes(column) ? '' : header));
  const meanings = open.map(meaningOf);
  const figures = headingFigures(open, reading);
  const numbers = [...figures.values()].map(({ value }) => value);
  const areDeltas = numbersAreDeltas(numbers, corner, reading);
  if (areDeltas) for (const column of figures.keys()) meanings[column].isDelta = true;

  const isBareDelta = (column: number): boolean => {
    const meaning = meanings[column];
    if (meaning.subject || meaning.delta === undefined || quoteKey(meaning)) return false;
    return figures.has(column) ? areDeltas : meaning.isDelta || !!meaning.option;
  };
  const deltaKeys = bareDeltaKeys(meanings, range(headers.length).filter(isBareDelta), reading);
  const hasLevels = figures.size > 0 && !areDeltas;
  const levels = hasLevels ? levelRoles(figures, levelWords(headers, corner, title), reading) : undefined;
  const namesNoQuote = !hasLevels && !meanings.some(quoteKey);

  const volKey = (column: number): string | undefined => {
    const meaning = meanings[column];
    const isOnlyVol = namesNoQuote && meaning.isVol && !meaning.subject && meaning.delta === undefined;
    if (!isOnlyVol) return deltaKeys.get(column) ?? quoteKey(meaning);
    reading.doubt(`The column ${JSON.stringify(headers[column])} is taken as the at-the-money vol.`);
    return 'atm';
  };

  return meanings.map((meaning, column) => {
    const { side, pair, unit } = meaning;
    const level = levels?.get(column);
    if (level) return { ...level, side };
    const key = volKey(column);
    if (key === 'atm' && hasLevels) return { key: 'moneyness', level: 1, side };
    const cornerUnit = figures.size ? undefined : meaningOf(corner).unit;
    if (key) return { ...reading.orient(key, meaning, pair), side, unit: unit ?? cornerUnit, pair };
    const curve = curveKey(headers[column], meaning, reading);
    return curve ? { key: curve, side, unit, pair } : undefined;
  });
}
