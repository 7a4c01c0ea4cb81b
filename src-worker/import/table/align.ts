// Text with spaces between its cells cannot show an empty one. This puts them back.
import { largest } from '../../numerics/arrays.ts';
import { InputError } from '../../format/errors.ts';
import { isDate, readTenor } from '../words/expiries.ts';
import { isGap, parseFigure } from '../words/numbers.ts';
import { meaningOf, quoteKey, sideOf } from '../words/vocabulary.ts';

/** A header above a blank corner has one cell fewer than the rows under it. */
export function alignHeaders(rows: string[][], lines: string[] = []): string[][] {
  const isData = (row: string[]): boolean => row.slice(1).some((cell) => parseFigure(cell));
  return rows.map((row, r) => {
    const next = rows.slice(r + 1, r + 4).find(isData);
    if (next?.length !== row.length + 1 || !row[0]) return row;
    const isHeader = isData(row)
      ? row.every((cell) => parseFigure(cell)) && !parseFigure(next[0]) && isQuoteLine(next)
      : /^\s/.test(lines[r] ?? '') || !!quoteKey(meaningOf(row[0])) || readTenor(row[0]) !== undefined;
    // Between true separators, a cell alone on its line is a title.
    return isHeader && (row.length > 1 || lines.length > 0) ? ['', ...row] : row;
  });
}

/** Over a line of "Bid Ask Bid Ask", each name was merged across two cells. */
export function spreadOverSides(rows: string[][]): string[][] {
  const spread = [...rows];
  rows.forEach((row, r) => {
    const below = rows[r + 1] ?? [];
    const sides = below.filter(sideOf);
    const names = sides.length ? row.filter((cell) => quoteKey(meaningOf(cell))) : [];
    if (!names.length || sides.length !== 2 * names.length || below.length > sides.length + 1) return;
    spread[r] = [row[row.indexOf(names[0]) - 1] ?? '', ...names.flatMap((name) => [name, ''])];
    spread[r + 1] = [below.length > sides.length ? below[0] : '', ...sides];
  });
  return spread;
}

/** Where each cell of a line starts and ends. */
function spans(row: string[], line: string): [number, number][] {
  let end = 0;
  return row.map((cell) => {
    const start = line.indexOf(cell, end);
    if (start < 0) return [NaN, NaN];
    end = start + cell.length;
    return [start, end];
  });
}

const isQuoteLine = ([label = '', ...rest]: string[]): boolean =>
  rest.some((cell) => parseFigure(cell)) &&
  rest.every((cell) => isGap(cell) || parseFigure(cell)) &&
  (readTenor(label) !== undefined || isDate(label) || !!parseFigure(label) || !!quoteKey(meaningOf(label)));

/** A line with fewer numbers than its neighbours has gaps. They are found by position where the columns line up. */
export function placeGaps(rows: string[][], lines: string[]): string[][] {
  const placed = [...rows];
  const quoted = rows.map(isQuoteLine);
  for (let first = 0, end: number; first < rows.length; first = end + 1) {
    end = first;
    while (quoted[end]) end++;
    const run = rows.slice(first, end);
    const width = largest(run.map((row) => row.length));
    const full = first + run.findIndex((row) => row.length === width);
    const columns = run.length ? spans(rows[full], lines[full]) : [];
    // With one width of space throughout, a short line that starts like a full one proves nothing.
    const isPadded =
      new Set(lines.slice(Math.max(0, first - 1), end).flatMap((line) => line.trim().match(/ {2,}/g) ?? [])).size > 1;
    run.forEach((row, k) => {
      if (row.length === width) return;
      const line = lines[first + k];
      const homes = spans(row, line).map(([from, to]) =>
        columns.findIndex(([start, stop]) => from < stop && to > start),
      );
      const isAligned = !line.includes('\t') && / {2,}\S/.test(line) && (isPadded || homes.at(-1) !== row.length - 1);
      if (!isAligned || homes.some((home, c) => home <= (homes[c - 1] ?? -1)))
        throw new InputError(
          `Line ${first + k + 1} has ${row.length} cells and line ${full + 1} has ${width}, and spaces do not show which are missing: write a dash in each gap.`,
        );
      placed[first + k] = columns.map((_, c) => row[homes.indexOf(c)] ?? '');
    });
  }
  return placed;
}
