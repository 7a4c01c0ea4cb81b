// Typed text to values. Plain numbers and tenors are read here; sums, dates and other spellings go to a worker.
import { isWhen, type When } from '../../../src-worker/format/when.ts';
import type { FieldUnit } from '../../../src-worker/import/words/quantities.ts';
import { callEngine } from '../../state/jobs/pool.ts';
import { plain } from '../../text/format.ts';

export interface CellFormat extends FieldUnit {
  kind: 'number' | 'when' | 'text';
  /** Words that are taken as they are, in a cell that otherwise holds numbers. */
  words?: RegExp;
}

export interface Parsed {
  value?: When;
  reason?: string;
}

export function cellText(value: unknown, { scale = 1 }: CellFormat): string {
  if (typeof value === 'number') return plain(value * scale);
  return typeof value === 'string' ? value : '';
}

const scaled = (value: number, divisor = 1): Parsed => ({
  value: divisor === 1 ? value : Number(plain(value / divisor)),
});

function parseAtOnce(text: string, { kind, scale, words }: CellFormat): Parsed | undefined {
  if (!text) return {};
  if (kind === 'text') return { value: text };
  if (words?.test(text.toUpperCase())) return { value: text.toUpperCase() };
  if (/^-?\d{0,15}\.?\d{1,20}$/.test(text)) return scaled(Number(text), scale);
  return kind === 'when' && isWhen(text.toUpperCase()) ? { value: text.toUpperCase() } : undefined;
}

/** Calls `take` at once if it can, so that fast typing keeps its order. */
export function parseCells(cells: { text: string; format: CellFormat }[], take: (values: Parsed[]) => void): void {
  const quick = cells.map(({ text, format }) => parseAtOnce(text.trim(), format));
  if (quick.every((parsed) => parsed !== undefined)) return take(quick);
  const texts = cells.map(({ text, format: { kind, scale, unit, isLevel, pip } }) => ({
    text,
    kind: kind === 'number' ? kind : ('when' as const),
    scale,
    unit,
    isLevel,
    pip,
  }));
  callEngine((engine) => engine.readCells(texts)).then(
    (read) => take(read.map((parsed, i) => quick[i] ?? parsed)),
    () =>
      take(
        quick.map(
          (parsed) =>
            parsed ?? { reason: 'This could not be read, as the calculation worker stopped. Enter it again.' },
        ),
      ),
  );
}

/** A schema's message without its path, and in the cell's own units. */
export function cellReason(message: string, { scale = 1 }: CellFormat): string {
  const cause = /(?:\)|\]|\w) ((?:must|is (?:past|missing|not|longer)|holds|has) .*)$/.exec(message)?.[1];
  if (!cause) return message;
  if (cause === 'is missing.') return 'This needs a value.';
  const inCellUnits =
    scale === 1
      ? cause
      : cause
          .replace(/(?:, as a decimal|; vols are decimals) \(.*\)/, '')
          .replace(
            /from (\S+) to ([\d.]*\d)/,
            (_, low: string, high: string) => `from ${plain(scale * Number(low))} to ${plain(scale * Number(high))}`,
          );
  return `It ${inCellUnits}`;
}
