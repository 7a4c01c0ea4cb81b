import { isGap, parseFigure } from '../words/numbers.ts';
import { isCurrency, meaningOf, quoteKey, sideOf } from '../words/vocabulary.ts';
import { LONGEST_INSTRUMENT } from './reach.ts';

const isTelling = (cell: string): boolean => {
  const meaning = meaningOf(cell);
  return (
    !!(meaning.subject ?? meaning.option ?? meaning.side) ||
    (cell.length < 9 && !!meaning.pair) ||
    meaning.isDelta ||
    meaning.isVol ||
    meaning.unit !== undefined ||
    /^-?[\d.,]+$/.test(cell)
  );
};

/** Whether a line has at least `least` cells that say something, outside the column that holds the expiries. */
export const isHeaderRow = (row: string[], skip: number, least: number): boolean =>
  row.filter(
    (cell, c) => c !== skip && cell && cell.length < LONGEST_INSTRUMENT && (isTelling(cell) || isCurrency(cell)),
  ).length >= least;

/**
 * Each column's header, from header lines top to bottom. A merged cell leaves blanks to its right, so a blank takes
 * the text to its left when the lines below do not name the column by themselves.
 */
export function joinHeaders(lines: string[][], width: number, roles: Record<number, string> = {}): string[] {
  const headers = new Array<string>(width).fill('');
  for (const line of [...lines].reverse()) {
    let carried = '';
    for (let c = 0; c < width; c++) {
      const cell = isGap(line[c] ?? '') ? '' : line[c];
      const below = meaningOf(headers[c]);
      const isComplete =
        quoteKey(below) !== undefined
          ? below.subject === 'atm' || below.delta !== undefined
          : below.subject !== undefined;
      carried = cell || carried;
      const above = cell || (isTelling(headers[c]) ? carried : '');
      const group = meaningOf(above);
      // A title or a group's name above a header that is already whole adds only its unit, its side or its pair.
      const qualifies =
        !group.subject &&
        group.delta === undefined &&
        (cell ? isTelling(above) : !!sideOf(above) || (above.length < 9 && !!group.pair));
      // Under "Change" or "Strikes", a quote's name does not head a vol.
      if (quoteKey(below) && /^(?:changes?|chg|strikes?)$/i.test(above))
        headers[c] = `${headers[c]} (${above}, ignore)`;
      else if (!isComplete || qualifies) headers[c] = `${above} ${headers[c]}`.trim();
    }
  }
  return headers.map((header, c) => roles[c] ?? header);
}

/** Whether a line holds values for the header above it: a number under "ATM", or numbers under numbers. */
export function liesUnder(row: string[], above: string[], skip: number): boolean {
  const heads = above.filter((_, c) => c !== skip && parseFigure(row[c] ?? ''));
  return (
    heads.some((head) => meaningOf(head).subject === 'atm') || heads.filter((head) => parseFigure(head)).length > 1
  );
}
