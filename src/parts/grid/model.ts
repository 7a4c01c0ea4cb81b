// What a grid edits, and how typed or pasted text changes it.
import type { Path } from '../../../src-worker/format/errors.ts';
import { valueAt, withValueAt } from '../../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import type { When } from '../../../src-worker/format/when.ts';
import { commit, currentWorkspace, type Fault, objectionTo, setFaults } from '../../state/workspace.ts';
import { type CellFormat, cellReason, type Parsed } from '../controls/cell-values.ts';
import type { TermId } from '../../text/glossary.ts';

export interface Column<Row> extends CellFormat {
  id: string;
  header: string;
  /** Shown in place of a `header` that is too wide. Exports and messages keep the header. */
  shortHeader?: string;
  term?: TermId;
  /** Decimals shown; editing shows them all. */
  digits?: number;
  get(row: Row, index: number): When | undefined;
  /** Absent for a column that is worked out. It may throw an Error that says why not. */
  set?(row: Row, value: When | undefined, index: number): Row;
  /** Shown faintly while the cell is empty. */
  placeholder?(row: Row, index: number): number | undefined;
  /** The places in the workspace that the cell stands for. */
  paths?(row: Row, index: number): Path[];
  /** The change for each pixel of a drag, in stored units; absent where it cannot be dragged. */
  dragStep?(row: Row, index: number): number;
}

export interface GridModel<Row> {
  /** Prefixes the ids of its faults. */
  id: string;
  label: string;
  columns: Column<Row>[];
  read(workspace: Workspace): Row[];
  write(workspace: Workspace, rows: Row[]): Workspace;
  /** A row to follow the given ones; absent where rows cannot be added or removed. */
  newRow?(rows: Row[]): Row;
  /** The same with no quotes in it, for a paste to fill. */
  blankRow?(rows: Row[]): Row;
  /** The fewest rows that it may have. */
  least?: number;
}

/** `read` and `write` for the list at a path, which is left out of the workspace when empty. */
export const listAt = <Row>(path: Path): Pick<GridModel<Row>, 'id' | 'read' | 'write'> => ({
  id: path.join('.'),
  read: (workspace) => (valueAt(workspace, path) ?? []) as Row[],
  write: (workspace, rows) => withValueAt(workspace, path, rows.length ? rows : undefined),
});

/** A column for one key of the rows of the list at `path`. */
export const keyColumn = <Row>(
  path: Path,
  key: string,
  header: string,
  rest: Partial<Column<Row>> = {},
): Column<Row> => ({
  id: key,
  header,
  kind: 'number',
  get: (row) => valueAt(row, [key]) as When | undefined,
  set: (row, value) => withValueAt(row, [key], value) ?? ({} as Row),
  paths: (_, index) => [[...path, index, key]],
  ...rest,
});

export const faultId = <Row>(model: GridModel<Row>, row: number, column: Column<Row>): string =>
  `${model.id}:${row}:${column.id}`;

export interface CellEdit {
  row: number;
  column: number;
  text: string;
}

/** Applies the edits as one step of the history. A cell that cannot be taken keeps its text, marked with the reason. */
export function applyEdits<Row>(
  model: GridModel<Row>,
  edits: (CellEdit & Parsed)[],
  { replace = false, gesture }: { replace?: boolean; gesture?: string } = {},
): void {
  const workspace = currentWorkspace();
  const before = model.read(workspace);
  const start = replace ? [] : [...before];
  const grow = model.blankRow ?? model.newRow;
  for (const { row } of edits) while (grow && start.length <= row) start.push(grow(start));
  const run = (checkEach: boolean): { rows: Row[]; faults: Record<string, Fault | undefined> } => {
    const rows = [...start];
    const faults: Record<string, Fault | undefined> = {};
    for (const { row, column: c, text, value, reason } of edits.filter((edit) => edit.row < rows.length)) {
      const column = model.columns[c];
      try {
        if (reason) throw new Error(reason);
        const changed =
          column.get(rows[row], row) === value ? rows[row] : (column.set?.(rows[row], value, row) ?? rows[row]);
        const objection = checkEach ? objectionTo(model.write(workspace, rows.with(row, changed))) : undefined;
        if (objection) throw new Error(cellReason(objection, column));
        rows[row] = changed;
        faults[faultId(model, row, column)] = undefined;
      } catch (error) {
        faults[faultId(model, row, column)] = { text, reason: (error as Error).message, gesture };
      }
    }
    return { rows, faults };
  };
  for (const checkEach of [false, true]) {
    const { rows, faults } = run(checkEach);
    const unchanged = rows.length === before.length && rows.every((row, r) => row === before[r]);
    if (unchanged || !commit(model.write(workspace, rows), gesture) || checkEach) return setFaults(faults);
  }
}
