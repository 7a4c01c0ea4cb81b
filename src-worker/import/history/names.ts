// What a column of a history quotes, from the headers above it and the labels on its line.
import type { When } from '../../format/when.ts';
import { LONGEST_INSTRUMENT } from '../layouts/reach.ts';
import { type Instrument, isCode, readCode, readInstrument } from '../words/instruments.ts';
import { isGap } from '../words/numbers.ts';
import { findPair, meaningOf, wordsOf } from '../words/vocabulary.ts';
import { type HistoryTable, isLabel } from './table.ts';

export interface Name extends Instrument {
  /** It is a ticker, whose vols are in percent by custom alone. */
  isTicker?: boolean;
  /** It is taken for spot only if no column says "spot". */
  isGuess?: boolean;
}

/** A terminal writes the ticker, its description, its currency and the field above a column. */
const HEADER_DEPTH = 6;
const PRICE_WORDS =
  /^(?:px |adj |fx )?(?:close|closing|last|mid|bid|ask|price|rate|fix|fixing|value)(?: price| rate)?$/;

/** A line that holds one cell, over the dates, speaks of the whole table. So does "Pair, EURUSD". */
function isTitle(row: string[], { dateColumns, valueColumns }: HistoryTable): boolean {
  const filled = row.filter(Boolean);
  if (readCode(filled)) return false;
  const isSetting = filled.length === 2 && !!row[0] && !!row[1] && valueColumns.length > 2 && !/\d[wmy]/i.test(row[0]);
  if (!dateColumns.length) return filled.length < 2;
  return isSetting || !row.some((cell, c) => cell && c > dateColumns[0]);
}

export function titlesOf(table: HistoryTable): string[] {
  const lines = table.rows.slice(0, table.start);
  return lines.filter((row) => isTitle(row, table)).map((row) => row.filter(Boolean).join(' '));
}

/** A column's headers, the nearest first. A merged cell leaves blanks, so a blank above takes the text to its left. */
export function headersOf(table: HistoryTable, column: number): string[] {
  const head = table.rows.slice(0, table.start).filter((row) => row.some(Boolean));
  const lines = head.filter((row, r) => r === head.length - 1 || !isTitle(row, table));
  const ownDates = table.dateColumns.findLast((c) => c < column) ?? 0;
  const cells = lines
    .slice(-HEADER_DEPTH)
    .reverse()
    .map((row, depth) => {
      const left = row.slice(ownDates, column + 1);
      // Each pair of a date and a value may have its ticker over the date.
      if (depth === 0) return row[column] || (left.length === 2 && instrumentIn([left[0]]) ? left[0] : '');
      return left.findLast(Boolean) ?? '';
    });
  const { sheet = '' } = table;
  if (isLabel(sheet)) cells.push(sheet);
  return cells.filter((cell) => !isGap(cell) && cell.length < LONGEST_INSTRUMENT && !/^dates?$/i.test(cell));
}

function instrumentIn(cells: string[], when?: When): Name | undefined {
  const code = readCode(cells);
  if (code) return { ...code, isTicker: true };
  const text = cells.join(' ');
  const pair = findPair(text);
  const rest = wordsOf(text.replace(new RegExp(`${pair?.slice(0, 3)}.?${pair?.slice(3)}(?:=X)?`, 'i'), ''));
  if (pair && (!rest || PRICE_WORDS.test(rest))) return { key: 'spot', pair };
  return readInstrument(cells, when);
}

/** `when` is the tenor of a quote that gives none. */
export function nameOf(headers: string[], labels: string[], when?: When): Name | undefined {
  const parts = [...headers.slice(0, 1), ...labels, ...headers.slice(1)];
  const meanings = parts.map(meaningOf);
  // "High" or "Change" under a ticker is not its level.
  if (meanings.slice(0, 2).some(({ subject }) => subject === 'noise')) return undefined;
  const tries = parts.map((_, depth) => parts.slice(0, depth + 1).reverse());
  const found = tries.map((cells) => instrumentIn(cells, when)).filter((name) => name !== undefined);
  // "EURUSD" under "3M ATM" is a vol, and "Spot" under "3M" is still spot.
  const isOnlyPair = found[0]?.key === 'spot' && !found[0].isTicker && meanings[0].subject !== 'spot';
  const isPrice = !parts.some(isCode) && parts.length < 2 && PRICE_WORDS.test(wordsOf(parts[0] ?? 'price'));
  const guess: Name | undefined = isPrice ? { key: 'spot', isGuess: true } : undefined;
  const name = (isOnlyPair ? found.find(({ key }) => key !== 'spot') : undefined) ?? found.at(0) ?? guess;
  if (!name) return undefined;
  return {
    ...name,
    pair: name.pair ?? meanings.find(({ pair }) => pair)?.pair,
    side: name.side ?? meanings.find(({ side }) => side)?.side,
    unit: meanings.find(({ unit }) => unit)?.unit ?? name.unit,
  };
}
