// Cells that hold a figure. The table writes them, so that a column has one unit and one number of decimals.
import type { CSSProperties, ReactNode } from 'react';
import type { Cell } from '../../../src-worker/format/delimited.ts';
import { groupBy } from '../../../src-worker/numerics/arrays.ts';
import {
  amountFormat,
  digitsOf,
  quotedFormat,
  scaledUnit,
  type ColumnFormat,
  type Quantity,
} from '../../text/columns.ts';
import { bound, fixed, plain } from '../../text/format.ts';

/** What is exported, and how it is shown. */
export interface TableCell {
  value: Cell;
  text?: ReactNode;
  /** In place of `text`, for a number. With `showsError` its uncertainty is written beside it. */
  figure?: Omit<Quantity, 'value'> & { showsError?: boolean };
  /** A line under a figure, which may hold others in its column's format. */
  under?(format: ColumnFormat): ReactNode;
  /** Of a header: its column's amounts are in this, or in thousands or millions of it, as it then says. */
  unit?: string;
  title?: string;
  style?: CSSProperties;
  /** It is being computed again. A table that says this of any cell dims only those. */
  pending?: boolean;
}

type Maybe = number | null | undefined;

/** Its column takes the most decimals that `format` gives any cell. */
export function figureCell(value: Maybe, format: (value: Maybe) => string): TableCell {
  const text = format(value);
  const number = /^−?[\d,]+(?:\.(\d+))?$/.exec(text);
  return number ? { value, figure: { decimals: number.at(1)?.length ?? 0 } } : { value, text };
}

/** Money, or anything else whose size goes with a notional. */
export const amountCell = (value: Maybe, figure: TableCell['figure'] = {}): TableCell =>
  Number.isFinite(value) ? { value, figure } : { value, text: fixed(value, 0) };

const quantitiesIn = (cells: (TableCell | undefined)[]): Quantity[] =>
  cells.flatMap((cell) =>
    cell?.figure && typeof cell.value === 'number' ? { ...cell.figure, value: cell.value } : [],
  );

const isAmount = ({ decimals }: Quantity): boolean => decimals === undefined;

function errorText({ figure }: TableCell, { divisor }: ColumnFormat): string {
  if (!figure?.showsError) return '';
  return ` ± ${figure.uncertainty === undefined ? '…' : bound(figure.uncertainty / divisor)}`;
}

export interface Column {
  amounts: ColumnFormat;
  quoted: ColumnFormat;
  /** The room kept for an uncertainty, in characters, so that the points line up. */
  errorRoom: number;
}

/** Amounts in one unit are read across as well as down, so their columns share a format. */
export function columnsOf(head: TableCell[], rows: TableCell[][]): Column[] {
  const columns = head.map(({ unit = '' }, c) => ({ unit, cells: rows.flatMap((row) => row.at(c) ?? []) }));
  const formats = new Map(
    [...groupBy(columns, ({ unit }) => unit)].map(([unit, peers]) => {
      const amounts = peers.flatMap(({ cells }) => quantitiesIn(cells)).filter(isAmount);
      return [unit, amountFormat(amounts, unit !== '')];
    }),
  );
  return columns.map(({ unit, cells }) => {
    const amounts = formats.get(unit) ?? amountFormat([], false);
    const errorRoom = cells.reduce((most, cell) => Math.max(most, errorText(cell, amounts).length), 0);
    return { amounts, quoted: quotedFormat(quantitiesIn(cells)), errorRoom };
  });
}

export const headerText = ({ value, text, unit }: TableCell, { amounts }: Column): ReactNode => (
  <>
    {text ?? value}
    {unit && <small className="under">{scaledUnit(unit, amounts)}</small>}
  </>
);

/** Without a column, it is as it would be in one of its own. */
export function cellText(cell: TableCell, column = columnsOf([{ value: '' }], [[cell]])[0]): ReactNode {
  const quantity = quantitiesIn([cell]).at(0);
  if (!quantity || cell.text !== undefined) return cell.text ?? cell.value;
  const format = isAmount(quantity) ? column.amounts : column.quoted;
  const { sure, noise } = digitsOf(quantity, format);
  return (
    <>
      <span title={sure.includes('<') ? plain(quantity.value) : undefined}>{sure}</span>
      {noise && <span className="unsure">{noise}</span>}
      {column.errorRoom > 0 && (
        <small className="error-bar" style={{ '--characters': column.errorRoom } as CSSProperties}>
          {errorText(cell, format)}
        </small>
      )}
      {cell.under && <small className="under">{cell.under(format)}</small>}
    </>
  );
}
