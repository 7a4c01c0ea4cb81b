import { useState, type CSSProperties, type ReactNode } from 'react';
import type { Cell } from '../../../src-worker/format/delimited.ts';
import { copyTable, downloadCsv } from '../../state/export.ts';
import type { Job } from '../../state/jobs/use-job.ts';
import { fixed } from '../../text/format.ts';
import { Exports, WhenCurrent, type Export, type Gather } from './Exports.tsx';
import { Panel, type PanelProps } from './Panel.tsx';

/** What is exported, and how it is shown. */
export interface TableCell {
  value: Cell;
  text?: ReactNode;
  title?: string;
  style?: CSSProperties;
  /** It is being computed again. A table that says this of any cell dims only those. */
  pending?: boolean;
}

export interface TableData {
  head: (string | TableCell)[];
  /** The first cell of a row names it. */
  rows: (string | TableCell)[][];
  /** Totals, which stay in view. */
  foot?: (string | TableCell)[];
}

const cellOf = (cell: string | TableCell): TableCell => (typeof cell === 'string' ? { value: cell } : cell);

export const figureCell = (
  value: number | null | undefined,
  format: (value: number | null | undefined) => string,
): TableCell => ({ value, text: format(value) });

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
}

export function ExportButtons({ title, cells, jobs, gather }: ExportProps): ReactNode {
  const kinds: Export<Cell[][]>[] = [
    { text: 'Copy', label: `Copy ${title}`, save: (rows) => void copyTable(rows) },
    { text: 'CSV', label: `CSV of ${title}`, save: (rows) => downloadCsv(title, rows) },
  ];
  return (
    <Exports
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

const Row = ({ row, isSelected }: { row: TableData['head']; isSelected?: boolean }): ReactNode => (
  <tr className={isSelected ? 'selected' : undefined}>
    {row.map(cellOf).map(({ value, text, title, style, pending }, c) =>
      c ? (
        <td
          key={c}
          title={title}
          style={style}
          data-value={typeof value === 'number' ? value : undefined}
          data-pending={pending}
        >
          {text ?? value}
        </td>
      ) : (
        <th key={c} scope="row">
          {text ?? value}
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
  return (
    <>
      <div className="scroll" tabIndex={0} role="group" aria-label={`${label}, table`}>
        <table className="table" aria-label={label}>
          <thead>
            <tr>
              {head.map(cellOf).map(({ value, text, title, style }, c) => (
                <th key={c} scope="col" title={title} style={style}>
                  {text ?? value}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(page * PAGE, (page + 1) * PAGE).map((row, r) => (
              <Row key={r} row={row} isSelected={r === selected} />
            ))}
          </tbody>
          {foot && (
            <tfoot>
              <Row row={foot} />
            </tfoot>
          )}
        </table>
      </div>
      <Pager page={page} size={PAGE} total={rows.length} onChange={setPage} />
    </>
  );
}

export const tableCells = ({ head, rows, foot }: TableData): Cell[][] =>
  [head, ...rows, ...(foot ? [foot] : [])].map((row) => row.map((cell) => cellOf(cell).value));

export function TablePanel({
  head,
  rows,
  foot,
  selected,
  tools,
  gather,
  children,
  ...panel
}: TableData & PanelProps & Pick<ExportProps, 'gather'> & { selected?: number }): ReactNode {
  return (
    <Panel
      {...panel}
      tools={
        <>
          {tools}
          <ExportButtons
            title={panel.title}
            jobs={panel.jobs}
            gather={gather}
            cells={() => tableCells({ head, rows, foot })}
          />
        </>
      }
    >
      <Table label={panel.title} head={head} rows={rows} foot={foot} selected={selected} />
      {children}
    </Panel>
  );
}
