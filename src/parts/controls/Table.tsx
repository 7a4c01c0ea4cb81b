import { type CSSProperties, type ReactNode, useState } from 'react';
import { type Cell, copyTable, downloadCsv } from '../../state/export.ts';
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

export function ExportButtons({ title, cells }: { title: string; cells(): Cell[][] }): ReactNode {
  return (
    <>
      <button type="button" className="quiet" aria-label={`Copy ${title}`} onClick={() => void copyTable(cells())}>
        Copy
      </button>
      <button
        type="button"
        className="quiet"
        aria-label={`CSV of ${title}`}
        onClick={() => downloadCsv(title, cells())}
      >
        CSV
      </button>
    </>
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
        {page * size + 1} to {Math.min(total, (page + 1) * size)} of {total}
      </span>
      <button type="button" disabled={(page + 1) * size >= total} onClick={() => onChange(page + 1)}>
        Next
      </button>
    </div>
  );
}

const PAGE = 200;

export function Table({ label, head, rows, selected }: TableData & { label: string; selected?: number }): ReactNode {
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
              <tr key={r} className={r === selected ? 'selected' : undefined}>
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
            ))}
          </tbody>
        </table>
      </div>
      <Pager page={page} size={PAGE} total={rows.length} onChange={setPage} />
    </>
  );
}

export const tableCells = ({ head, rows }: TableData): Cell[][] =>
  [head, ...rows].map((row) => row.map((cell) => cellOf(cell).value));

export function TablePanel({
  head,
  rows,
  selected,
  tools,
  children,
  ...panel
}: TableData & PanelProps & { selected?: number }): ReactNode {
  return (
    <Panel
      {...panel}
      tools={
        <>
          {tools}
          <ExportButtons title={panel.title} cells={() => tableCells({ head, rows })} />
        </>
      }
    >
      <Table label={panel.title} head={head} rows={rows} selected={selected} />
      {children}
    </Panel>
  );
}
