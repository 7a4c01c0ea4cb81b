// What is typed or pasted into the page's cells.
import { compileFormula } from '../numerics/formula.ts';
import type { When } from '../format/when.ts';
import { findDate, readTenor } from './words/expiries.ts';
import { detectMark, isGap, parseFigure, tidy } from './words/numbers.ts';

export interface CellText {
  text: string;
  kind: 'number' | 'when';
}

/** A value, or the reason that there is none. Neither for an empty cell. */
export interface CellValue {
  value?: When;
  /** The number carried a percent sign. */
  percent?: boolean;
  reason?: string;
}

function readWhen(text: string): CellValue {
  const dayFirst = findDate(text, 'dmy');
  const monthFirst = findDate(text, 'mdy');
  if (dayFirst && monthFirst && dayFirst !== monthFirst)
    return { reason: `This could be ${dayFirst} or ${monthFirst}; write it as one of those.` };
  const value = readTenor(text) ?? dayFirst ?? monthFirst ?? parseFigure(text)?.value;
  return value === undefined ? { reason: 'Type a tenor (3M), a date (2026-03-31) or years (0.5).' } : { value };
}

export function readCells(cells: CellText[]): CellValue[] {
  const texts = cells.map(({ text }) => tidy(text));
  const { mark, open } = detectMark([texts.filter((_, i) => cells[i].kind === 'number')]);
  return texts.map((text, i) => {
    if (isGap(text)) return {};
    if (cells[i].kind === 'when') return readWhen(text);
    if (text === open)
      return { reason: `${text} could have a decimal comma or a thousands separator; write it without the comma.` };
    const suffix = /^([-+]?[\d.]+) ?(k|m|mm|mio|bn?)$/i.exec(text);
    if (suffix && Number(suffix[1]))
      return { value: Number(suffix[1]) * { k: 1e3, m: 1e6, b: 1e9 }[suffix[2][0].toLowerCase() as 'k'] };
    // In a cell a slash divides and a dash subtracts; only a file's cells hold bid/ask.
    const figure = parseFigure(text, mark);
    if (figure && figure.spread === undefined) return { value: figure.value, percent: figure.percent };
    try {
      const value = compileFormula(text.slice(0, 200).replace(/^=/, ''))(0);
      return Number.isFinite(value)
        ? { value: Number(value.toPrecision(14)) }
        : { reason: 'That does not come to a finite number.' };
    } catch {
      return { reason: 'This is not a number or a sum such as 1.257*1.02.' };
    }
  });
}
