// What is typed or pasted into the page's cells.
import { compileFormula } from '../numerics/formula.ts';
import type { When } from '../format/when.ts';
import { findDate, readTenor } from './words/expiries.ts';
import { parseFigure, tidy } from './words/numbers.ts';
import { denoised, inField, markOfCells, readCell, readTyped, type FieldUnit } from './words/quantities.ts';

export interface CellText extends FieldUnit {
  text: string;
  kind: 'number' | 'when';
}

/** The value to store, or the reason that there is none. Neither for an empty cell. */
export interface CellValue {
  value?: When;
  reason?: string;
}

function readWhen(text: string): CellValue {
  const dayFirst = findDate(text, 'dmy');
  const monthFirst = findDate(text, 'mdy');
  if (dayFirst && monthFirst && dayFirst !== monthFirst)
    return { reason: `This could be ${dayFirst} or ${monthFirst}; write it as one of those.` };
  const figure = parseFigure(text);
  const value =
    readTenor(text) ??
    dayFirst ??
    monthFirst ??
    (figure?.percent || figure?.spread !== undefined ? undefined : figure?.value);
  return value === undefined ? { reason: 'Type a tenor (3M), a date (2026-03-31) or years (0.5).' } : { value };
}

/** In a cell a slash divides and a dash subtracts; only a file's cells hold bid/ask. */
function readSum(text: string, field: FieldUnit): CellValue {
  try {
    const value = compileFormula(text.slice(0, 200).replace(/^=/, ''))(0);
    if (!Number.isFinite(value)) return { reason: 'That does not come to a finite number.' };
    // 7.5% + 0.25% is a percentage, and 1.25 * 102% is not.
    const isPercent = /^[=(\s-]*[\d.]+ ?%/.test(text) && !field.isLevel && (field.scale ?? 1) !== 1;
    return inField(isPercent ? { value: 100 * value, measure: 'percent' } : { value: denoised(value) }, field);
  } catch {
    return { reason: 'This is not a number or a sum such as 1.257*1.02.' };
  }
}

export function readCells(cells: CellText[]): CellValue[] {
  const texts = cells.map(({ text }) => tidy(text));
  const among = markOfCells(texts.filter((_, i) => cells[i].kind === 'number'));
  return texts.map((text, i) => {
    const isBlank = ['empty', 'error'].includes(readCell(text).kind);
    if (cells[i].kind === 'when' && !isBlank) return readWhen(text);
    return readTyped(text, cells[i], among) ?? readSum(text, cells[i]);
  });
}
