// The line that heads an option chain.
import type { ChainField, Reading } from '../../reading.ts';
import { readTenor } from '../../words/expiries.ts';
import { parseFigure } from '../../words/numbers.ts';
import { type Meaning, meaningOf, quoteKey } from '../../words/vocabulary.ts';
import { joinHeaders } from '../headers.ts';
import { hasNumber } from '../profile.ts';
import { contractOn, optionOf } from './contracts.ts';

export function fieldOf({ subject, side, isVol, isPrice, isDelta }: Meaning): ChainField | undefined {
  if (subject !== undefined || side === 'spread' || isDelta) return undefined;
  if (isVol) return side === 'bid' || side === 'ask' ? `vol ${side}` : 'vol';
  return side ?? (isPrice ? 'last' : undefined);
}

function headsChain(row: string[], next: string[] = []): boolean {
  const meanings = row.slice(0, 200).map(meaningOf);
  const hasStrikes = meanings.some(({ subject }) => subject === 'strike') || !!contractOn(next);
  const hasValues = meanings.some((meaning) => fieldOf(meaning) ?? (meaning.option && meaning.delta === undefined));
  const namesQuotes = meanings.filter(quoteKey).length > (meanings.filter(fieldOf).length > 2 ? 1 : 0);
  const liesOverQuotes = !hasNumber(next) && next.some((cell) => cell.length < 12 && meaningOf(cell).subject === 'atm');
  const holdsValues = row.some((cell) => readTenor(cell) ?? parseFigure(cell));
  return row.length > 1 && hasStrikes && hasValues && !namesQuotes && !liesOverQuotes && !holdsValues;
}

/** It has a strike column or symbols under it, and a vol or price column. −1 if there is none. */
export function findChainHeader(rows: string[][], roles: Record<number, string> = {}): number {
  const top = rows.slice(0, 40);
  const asWritten = top.findIndex((row, r) => headsChain(row, rows[r + 1]));
  if (asWritten >= 0 || !Object.keys(roles).length) return asWritten;
  const renamed = (row: string[]): string[] => row.map((cell, c) => roles[c] ?? cell);
  return top.findIndex((row, r) => !hasNumber(row) && hasNumber(rows[r + 1] ?? []) && headsChain(renamed(row)));
}

/** The headers, with "Calls" and "Puts" from the line above where it has both. */
export function chainHeaders(
  header: string[],
  above: string[],
  reading: Reading,
): { headers: string[]; hasGroups: boolean } {
  const labels = above.flatMap((cell, c) => (optionOf(cell) ? [c] : []));
  const hasGroups = new Set(labels.map((c) => optionOf(above[c]))).size > 1;
  const strike = header.findIndex((cell) => meaningOf(cell).subject === 'strike');
  // Either side of a central strike, the two labels may stand anywhere over their halves, or not over them at all.
  const isMirrored = header
    .slice(strike + 1)
    .some((cell) => fieldOf(meaningOf(cell)) && header.slice(0, strike).includes(cell));
  const groups = isMirrored
    ? header.map((_, c) => (c === strike ? '' : above[labels[c < strike ? 0 : labels.length - 1]]))
    : above;
  return {
    headers: joinHeaders(hasGroups ? [groups, header] : [header], header.length, reading.options.roles),
    hasGroups,
  };
}
