// A grid that behaves like a spreadsheet, over any list in the workspace.
import { createColumnHelper, tableFeatures, useTable } from '@tanstack/react-table';
import { useEffect, useRef, useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import type { Cell } from '../../../src-worker/format/delimited.ts';
import type { Warning } from '../../../src-worker/format/errors.ts';
import { beginDrag, dragTo, isDragging, useDrag } from '../../state/drag/drag.ts';
import { clearFaults, commit, setFaults, useWorkspace, useWorkspaceStore } from '../../state/workspace.ts';
import { fixed, plain, withThousands } from '../../text/format.ts';
import { report } from '../controls/Field.tsx';
import { ExportButtons, Pager } from '../controls/Table.tsx';
import { withTerm } from '../controls/Term.tsx';
import { cellText, parseCells } from '../controls/cell-values.ts';
import { applyEdits, faultId, type Column, type GridModel } from './model.ts';
import { useClipboard, type Range } from './use-clipboard.ts';
import { useSelection } from './use-selection.ts';

export type Mark = Pick<Warning, 'message' | 'paths'> & { isError?: boolean };

interface Props<Row> {
  model: GridModel<Row>;
  marks?: Mark[];
  tools?: ReactNode;
  onCell?(row: number, column: number): void;
  onForeignTable?(text: string): void;
}

const PAGE = 200;
const features = tableFeatures({});
const helper = createColumnHelper<typeof features, { index: number }>();

const groupedText = <Row,>(value: unknown, column: Column<Row>): string =>
  typeof value === 'number' ? withThousands(cellText(value, column)) : cellText(value, column);

const shown = <Row,>(value: unknown, column: Column<Row>): string =>
  typeof value === 'number' && (column.digits !== undefined || column.kind === 'when')
    ? fixed(Number(plain(value * (column.scale ?? 1))), column.digits ?? 4)
    : groupedText(value, column);

export function Grid<Row>({ model, marks = [], tools, onCell, onForeignTable }: Props<Row>): ReactNode {
  const workspace = useWorkspace();
  const faults = useWorkspaceStore((state) => state.faults);
  const { columns } = model;
  const rows = model.read(useDrag(({ draft: dragged }) => dragged) ?? workspace);
  const element = useRef<HTMLTableElement>(null);
  const { active, range, select, navigate } = useSelection(rows.length, columns.length);
  const [draft, setDraft] = useState<string>();
  const page = Math.floor(active.row / PAGE);
  const table = useTable({
    features,
    columns: helper.columns(
      columns.map(({ id, header, shortHeader = header, term }) =>
        helper.display({ id, header: () => withTerm(shortHeader, term) }),
      ),
    ),
    data: rows.slice(page * PAGE, (page + 1) * PAGE).map((_, r) => ({ index: page * PAGE + r })),
  });

  const editing = draft !== undefined;
  useEffect(() => {
    if (!editing && element.current?.contains(document.activeElement))
      element.current.querySelector<HTMLElement>('td[tabindex="0"]')?.focus();
  }, [active.row, active.column, editing]);

  // Refused text belongs to cells that are on screen.
  useEffect(() => () => clearFaults(`${model.id}:`), [model.id]);
  useEffect(() => {
    const offScreen = Object.keys(faults).filter(
      (id) => id.startsWith(`${model.id}:`) && !columns.some((other) => id.endsWith(`:${other.id}`)),
    );
    setFaults(Object.fromEntries(offScreen.map((id) => [id, undefined])));
  }, [faults, columns, model.id]);

  const markOf = new Map(marks.flatMap((mark) => (mark.paths ?? []).map((path) => [String(path), mark])));
  const markAt = (row: number, column: Column<Row>): Mark | undefined =>
    column
      .paths?.(rows[row], row)
      .map((path) => markOf.get(String(path)))
      .find(Boolean);
  const column = columns[active.column];
  const hasCell = active.row < rows.length;
  const within = ({ top, bottom, left, right }: Range): { row: number; column: number }[][] =>
    rows
      .slice(top, bottom + 1)
      .map((_, r) => columns.slice(left, right + 1).map((__, c) => ({ row: top + r, column: left + c })));
  const cellsIn = (area: Range): Cell[][] =>
    within(area).map((line) =>
      line.map(({ row, column: c }) => {
        const value = columns[c].get(rows[row], row) ?? columns[c].placeholder?.(rows[row], row);
        return typeof value === 'number' ? value * (columns[c].scale ?? 1) : value;
      }),
    );
  const clear = (): void =>
    applyEdits(
      model,
      within(range)
        .flat()
        .map((cell) => ({ ...cell, text: '' })),
    );
  useClipboard({ table: element, model, range, cellsIn, clear, onForeignTable });

  const beginEditing = (text?: string): void => {
    if (column.set)
      setDraft(
        text ??
          faults[faultId(model, active.row, column)]?.text ??
          cellText(column.get(rows[active.row], active.row), column),
      );
  };
  const finishEditing = (): void => {
    if (draft === undefined) return;
    setDraft(undefined);
    if (
      draft === cellText(column.get(rows[active.row], active.row), column) &&
      !faults[faultId(model, active.row, column)]
    )
      return;
    parseCells([{ text: draft, format: column }], ([parsed]) =>
      applyEdits(model, [{ ...active, text: draft, ...parsed }]),
    );
  };
  const nudge = (pixels: number, gesture: string): void => {
    const from = column.get(rows[active.row], active.row);
    if (typeof from !== 'number' || !column.dragStep) return;
    const value = Number(plain(from + Math.round(pixels) * column.dragStep(rows[active.row], active.row)));
    applyEdits(model, [{ ...active, value, text: cellText(value, column) }], { gesture });
  };
  const grab = (event: PointerEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    beginDrag(event, { move: (rise, gesture) => dragTo(() => nudge(rise, gesture)) });
  };

  const onCellKey = (event: KeyboardEvent): void => {
    const { key, altKey, ctrlKey, metaKey } = event;
    if (!(event.target instanceof HTMLTableCellElement)) return;
    if (altKey && (key === 'ArrowUp' || key === 'ArrowDown'))
      nudge(key === 'ArrowUp' ? 5 : -5, `nudge ${faultId(model, active.row, column)}`);
    else if (key === 'Enter' || key === 'F2') beginEditing();
    else if (key === 'Delete' || key === 'Backspace') clear();
    else if (key === 'Escape') clearFaults(faultId(model, active.row, column));
    else if (key.length === 1 && !ctrlKey && !metaKey) beginEditing(key);
    else if (!navigate(event)) return;
    event.preventDefault();
  };
  const onEditorKey = (event: KeyboardEvent<HTMLInputElement>): void => {
    const back = event.shiftKey ? -1 : 1;
    const move = { Enter: [back, 0], Tab: [0, back], ArrowUp: [-1, 0], ArrowDown: [1, 0], Escape: [0, 0] }[event.key];
    if (!move) return;
    event.preventDefault();
    // Leaving the editor takes its text, unless Escape has marked it as abandoned.
    event.currentTarget.dataset.abandoned = String(event.key === 'Escape');
    event.currentTarget.closest('td')?.focus();
    select({ row: active.row + move[0], column: active.column + move[1] });
  };
  const changeRows = (next: Row[], focus: number): void => {
    clearFaults(`${model.id}:`);
    report(commit(model.write(workspace, next)));
    select({ row: focus, column: 0 });
  };

  const ownFaults = Object.entries(faults).filter(([id]) => id.startsWith(`${model.id}:`));
  return (
    <div className="grid">
      <div className="scroll">
        <table ref={element} role="grid" aria-label={model.label} onKeyDown={onCellKey}>
          <thead>
            {table.getHeaderGroups().map((group) => (
              <tr key={group.id}>
                {group.headers.map((header) => (
                  <th key={header.id} scope="col">
                    <table.FlexRender header={header} />
                  </th>
                ))}
              </tr>
            ))}
          </thead>
          <tbody>
            {table.getRowModel().rows.map(({ original: { index: row } }) => (
              <tr key={row}>
                {columns.map((cellColumn, c) => {
                  const isActive = row === active.row && c === active.column;
                  const fault = faults[faultId(model, row, cellColumn)];
                  const mark = markAt(row, cellColumn);
                  const value = cellColumn.get(rows[row], row);
                  const classes = [
                    cellColumn.kind,
                    fault || mark?.isError ? 'bad' : mark && 'marked',
                    (!cellColumn.set || value === undefined) && 'derived',
                  ];
                  return (
                    <td
                      key={cellColumn.id}
                      className={classes.filter(Boolean).join(' ')}
                      tabIndex={isActive ? 0 : -1}
                      aria-selected={row >= range.top && row <= range.bottom && c >= range.left && c <= range.right}
                      aria-readonly={!cellColumn.set}
                      aria-invalid={!!fault || mark?.isError}
                      title={fault?.reason ?? mark?.message}
                      onFocus={() => onCell?.(row, c)}
                      onMouseDown={({ shiftKey }) => {
                        if (isActive && editing) return;
                        finishEditing();
                        select({ row, column: c }, shiftKey);
                      }}
                      onMouseEnter={({ buttons }) =>
                        buttons === 1 &&
                        !editing &&
                        !isDragging() &&
                        element.current?.contains(document.activeElement) &&
                        select({ row, column: c }, true)
                      }
                      onDoubleClick={() => editing || beginEditing()}
                    >
                      {fault?.text ?? shown(value ?? cellColumn.placeholder?.(rows[row], row), cellColumn)}
                      {isActive && editing && (
                        <input
                          autoFocus
                          aria-label={`${cellColumn.header}, row ${row + 1}`}
                          value={draft}
                          onChange={({ target }) => setDraft(target.value)}
                          onKeyDown={onEditorKey}
                          onBlur={({ target }) =>
                            target.dataset.abandoned === 'true' ? setDraft(undefined) : finishEditing()
                          }
                        />
                      )}
                      {isActive && !editing && cellColumn.dragStep && value !== undefined && (
                        <span className="grip" title="Drag up or down, or press Alt with ↑ or ↓" onPointerDown={grab} />
                      )}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Pager
        page={page}
        size={PAGE}
        total={rows.length}
        onChange={(next) => select({ row: next * PAGE, column: active.column })}
      />
      <div className="toolbar">
        {model.newRow && (
          <>
            <button
              type="button"
              className="quiet"
              onClick={() => changeRows([...rows, ...(model.newRow ? [model.newRow(rows)] : [])], rows.length)}
            >
              Add row
            </button>
            <button
              type="button"
              className="quiet"
              disabled={!hasCell || rows.length - (range.bottom - range.top + 1) < (model.least ?? 0)}
              onClick={() => changeRows(rows.toSpliced(range.top, range.bottom - range.top + 1), range.top)}
            >
              {range.bottom > range.top ? 'Remove rows' : 'Remove row'}
            </button>
          </>
        )}
        {tools}
        <span className="spacer" />
        <ExportButtons
          title={model.label}
          cells={() => [
            columns.map(({ header }) => header),
            ...cellsIn({ top: 0, left: 0, bottom: rows.length - 1, right: columns.length - 1 }),
          ]}
        />
      </div>
      {ownFaults.slice(0, 3).map(([id, fault]) => {
        const [row, key] = id.slice(model.id.length + 1).split(':');
        return (
          <p key={id} className="message error" role="alert">
            Row {Number(row) + 1}, {columns.find((other) => other.id === key)?.header}: {fault?.reason}
          </p>
        );
      })}
    </div>
  );
}
