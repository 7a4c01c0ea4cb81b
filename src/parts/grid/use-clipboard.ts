import { useEffect, useEffectEvent, type RefObject } from 'react';
import { delimited, type Cell } from '../../../src-worker/format/delimited.ts';
import { notify } from '../../state/notices.ts';
import { clearFaults } from '../../state/workspace.ts';
import { parseCells } from '../controls/cell-values.ts';
import { applyEdits, type CellEdit, type GridModel } from './model.ts';

export interface Range {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

interface Options<Row> {
  table: RefObject<HTMLTableElement | null>;
  model: GridModel<Row>;
  range: Range;
  cellsIn(range: Range): Cell[][];
  clear(): void;
  /** Takes text that is a table of its own, with headers, rather than a block of values. */
  onForeignTable?(text: string): void;
}

const MOST_PASTED_CELLS = 20_000;
/** A number cell would read these as a size (1M) or a sum (2027-03-19). */
const EXPIRY = /^(\d+M|\d+([-/])\d+\2\d+)$/i;

function paste<Row>(text: string, { model, range, onForeignTable }: Options<Row>): void {
  let lines = text
    .replace(/\r\n?/g, '\n')
    .replace(/\n+$/, '')
    .split('\n')
    .map((line) => line.split('\t'));
  if (lines.length * lines[0].length > MOST_PASTED_CELLS)
    return onForeignTable
      ? onForeignTable(text)
      : notify(`A grid takes at most ${MOST_PASTED_CELLS} cells in one paste.`, 'error');
  // One value fills the selection. A first line that repeats the grid's headers is skipped.
  if (lines.length === 1 && lines[0].length === 1)
    lines = Array.from({ length: range.bottom - range.top + 1 }, () =>
      new Array<string>(range.right - range.left + 1).fill(lines[0][0]),
    );
  else if (!onForeignTable && lines.length > 1 && !/\d/.test(lines[0].join(''))) lines = lines.slice(1);
  // A whole table pasted at the corner replaces the old one, so that none of its rows linger under the new.
  const replace = !!model.newRow && range.top === 0 && range.left === 0 && lines.length > 1 && lines[0].length > 1;
  if (replace) lines = lines.filter((line) => line.some((cell) => cell.trim()));
  if (!lines.length) return;
  const edits = lines.flatMap((line, r) =>
    line.map((cell, c): CellEdit => ({ row: range.top + r, column: range.left + c, text: cell })),
  );
  const fitting = edits.filter(({ column }) => column < model.columns.length);
  const overflows = edits.some(({ column, text: cell }) => column >= model.columns.length && cell.trim());
  parseCells(
    fitting.map(({ column, text: cell }) => ({ text: cell, format: model.columns[column] })),
    (values) => {
      const headed = fitting.some(({ row, column, text: cell }, i) => {
        const isMisplacedExpiry = model.columns[column].kind === 'number' && EXPIRY.test(cell.trim());
        return (row === range.top || column === range.left) && (values[i].reason ?? isMisplacedExpiry);
      });
      // A table whose first vols are all under 1% may be in decimals, and the importer asks.
      const tiny = replace && values.every(({ value }, i) => fitting[i].column !== 1 || Number(value) < 0.01);
      if (onForeignTable && text.trim().includes('\n') && (headed || overflows || tiny)) return onForeignTable(text);
      // The first column only names the rows of a wider paste.
      if (fitting.every(({ column }) => !model.columns[column].set || (column === 0 && lines[0].length > 1)))
        return notify('These cells are worked out from others, so they take no paste. Nothing was changed.', 'error');
      if (overflows)
        return notify(
          `The paste is ${lines[0].length} columns wide, and only ${model.columns.length - range.left} fit from here. Nothing was changed.`,
          'error',
        );
      if (replace) clearFaults(`${model.id}:`);
      applyEdits(
        model,
        fitting.map((edit, i) => ({ ...edit, ...values[i] })),
        { replace },
      );
    },
  );
}

/** Copy, cut and paste for the selection. The browser sends these to the document when a plain cell has the focus. */
export function useClipboard<Row>(options: Options<Row>): void {
  const handle = useEffectEvent((event: ClipboardEvent) => {
    const focused = document.activeElement;
    if (
      !options.table.current?.contains(focused) ||
      !event.clipboardData ||
      event.clipboardData.files.length > (event.clipboardData.types.includes('text/plain') ? 1 : 0)
    )
      return;
    const text = event.clipboardData.getData('text/plain');
    if (focused instanceof HTMLInputElement && !(event.type === 'paste' && /[\t\n]/.test(text.trim()))) return;
    event.preventDefault();
    if (event.type === 'paste') {
      focused?.closest('td')?.focus();
      return paste(text, options);
    }
    event.clipboardData.setData('text/plain', delimited(options.cellsIn(options.range), '\t'));
    if (event.type === 'cut') options.clear();
  });
  useEffect(() => {
    const stop = new AbortController();
    for (const name of ['copy', 'cut', 'paste'] as const)
      document.addEventListener(name, handle, { capture: true, signal: stop.signal });
    return () => stop.abort();
  }, []);
}
