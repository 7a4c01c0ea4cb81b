import { useState, type CSSProperties, type ReactNode } from 'react';
import type { Cell } from '../../../src-worker/format/delimited.ts';
import { copyTable, downloadCsv } from '../../state/export.ts';
import type { Job } from '../../state/jobs/use-job.ts';
import { fixed } from '../../text/format.ts';
import { Exports, WhenCurrent, type Export, type Gather } from './Exports.tsx';
import { cellText, columnsOf, headerText, type Column, type TableCell } from './figure-cells.tsx';
import { Panel, type PanelProps } from './Panel.tsx';

export { amountCell, figureCell, type TableCell } from './figure-cells.tsx';

export interface TableData {
  head: (string | TableCell)[];
  /** The first cell of a row names it. */
  rows: (string | TableCell)[][];
  /** Totals, which stay in view. */
  foot?: (string | TableCell)[];
}

const cellOf = (cell: string | TableCell): TableCell => (typeof cell === 'string' ? { value: cell } : cell);

/** Red for negative and blue for positive, stronger as |value| nears `full`. */
export const shade = (value: number, full: number): CSSProperties => ({
  background: `color-mix(in srgb, var(${value < 0 ? '--negative' : '--positive'}) ${Math.round(34 * Math.min(1, Math.abs(value) / (full || 1)))}%, transparent)`,
});

interface ExportProps {
  title: string;
  cells(): Cell[][];
  jobs?: Job<unknown>[];
  /** For a table that holds more than it shows. */
  gather?: Gather<Cell[][]>;
  /** For an export of a part: "these 3". */
  part?: string;
}

export function ExportButtons({ title, cells, jobs, gather, part }: ExportProps): ReactNode {
  const [copy, csv] = part ? [`Copy ${part}`, `CSV of ${part}`] : ['Copy', 'CSV'];
  const kinds: Export<Cell[][]>[] = [
    { text: copy, label: `${copy} ${title}`, save: (rows) => void copyTable(rows) },
    { text: csv, label: `${csv} ${part ? title : `of ${title}`}`, save: (rows) => downloadCsv(title, rows) },
  ];
  return (
    <Exports
      key={part}
      kinds={kinds}
      gather={gather ?? ((finish) => <WhenCurrent jobs={jobs} contents={cells} finish={finish} />)}
    />
  );
}

export function Pager({
  page,
  size,
  total,
  onChange,
}: {
  page: number;
  size: number;
  total: number;
  onChange(page: number): void;
}): ReactNode {
  if (total <= size) return null;
  return (
    <div className="toolbar">
      <button type="button" disabled={page === 0} onClick={() => onChange(page - 1)}>
        Previous
      </button>
      <span>
        {fixed(page * size + 1, 0)} to {fixed(Math.min(total, (page + 1) * size), 0)} of {fixed(total, 0)}
      </span>
      <button type="button" disabled={(page + 1) * size >= total} onClick={() => onChange(page + 1)}>
        Next
      </button>
    </div>
  );
}

const PAGE = 200;

interface RowProps {
  row: TableCell[];
  columns: Column[];
  isSelected?: boolean;
}

const Row = ({ row, columns, isSelected }: RowProps): ReactNode => (
  <tr className={isSelected ? 'selected' : undefined}>
    {row.map((cell, c) =>
      c ? (
        <td
          key={c}
          title={cell.title}
          style={cell.style}
          data-value={typeof cell.value === 'number' ? cell.value : undefined}
          data-pending={cell.pending}
        >
          {cellText(cell, columns.at(c))}
        </td>
      ) : (
        <th key={c} scope="row">
          {cellText(cell, columns.at(c))}
        </th>
      ),
    )}
  </tr>
);

export function Table({
  label,
  head,
  rows,
  foot,
  selected,
}: TableData & { label: string; selected?: number }): ReactNode {
  const [wanted, setPage] = useState(0);
  const page = Math.max(0, Math.min(wanted, Math.ceil(rows.length / PAGE) - 1));
  const headers = head.map(cellOf);
  const body = rows.map((row) => row.map(cellOf));
  const totals = foot?.map(cellOf);
  const columns = columnsOf(headers, totals ? [...body, totals] : body);
  return (
    <>
      <div className="scroll" tabIndex={0} role="group" aria-label={`${label}, table`}>
        <table className="table" aria-label={label}>
          <thead>
            <tr>
              {headers.map((header, c) => (
                <th key={c} scope="col" title={header.title} style={header.style}>
                  {headerText(header, columns[c])}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {body.slice(page * PAGE, (page + 1) * PAGE).map((row, r) => (
              <Row key={r} row={row} columns={columns} isSelected={r === selected} />
            ))}
          </tbody>
          {totals && (
            <tfoot>
              <Row row={totals} columns={columns} />
            </tfoot>
          )}
        </table>
      </div>
      <Pager page={page} size={PAGE} total={rows.length} onChange={setPage} />
    </>
  );
}

const exported = ({ value, unit }: TableCell): Cell => (unit ? `${value}, ${unit}` : value);

export const tableCells = ({ head, rows, foot }: TableData): Cell[][] =>
  [head, ...rows, ...(foot ? [foot] : [])].map((row) => row.map(cellOf).map(exported));

export function TablePanel({
  head,
  rows,
  foot,
  selected,
  tools,
  gather,
  part,
  children,
  ...panel
}: TableData & PanelProps & Pick<ExportProps, 'gather' | 'part'> & { selected?: number }): ReactNode {
  return (
    <Panel
      {...panel}
      tools={
        <>
          {tools}
          {(!part || rows.length > 0) && (
            <ExportButtons
              title={panel.title}
              jobs={panel.jobs}
              gather={gather}
              part={part}
              cells={() => tableCells({ head, rows, foot })}
            />
          )}
        </>
      }
    >
      <Table label={panel.title} head={head} rows={rows} foot={foot} selected={selected} />
      {children}
    </Panel>
  );
}
