import { type KeyboardEvent, useState } from 'react';
import type { Range } from './use-clipboard.ts';

export interface Position {
  row: number;
  column: number;
}

export interface Selection {
  /** The cell with the focus. */
  active: Position;
  range: Range;
  select(position: Position, extend?: boolean): void;
  /** Moves for an arrow, Home, End or select-all key, and says whether it was one. */
  navigate(event: KeyboardEvent): boolean;
}

export function useSelection(rows: number, columns: number): Selection {
  const [held, hold] = useState({ anchor: { row: 0, column: 0 }, active: { row: 0, column: 0 } });
  const within = ({ row, column }: Position): Position => ({
    row: Math.max(0, Math.min(rows - 1, row)),
    column: Math.max(0, Math.min(columns - 1, column)),
  });
  const anchor = within(held.anchor);
  const active = within(held.active);
  const select = (position: Position, extend = false): void =>
    hold({ anchor: extend ? anchor : within(position), active: within(position) });
  const navigate = ({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): boolean => {
    const far = ctrlKey || metaKey;
    const stride = far ? rows + columns : 1;
    const moves: Record<string, [number, number] | undefined> = {
      ArrowUp: [-stride, 0],
      ArrowDown: [stride, 0],
      ArrowLeft: [0, -stride],
      ArrowRight: [0, stride],
      PageUp: [-10, 0],
      PageDown: [10, 0],
      Home: [far ? -rows : 0, -columns],
      End: [far ? rows : 0, columns],
    };
    const move = moves[key];
    if (move) select({ row: active.row + move[0], column: active.column + move[1] }, shiftKey);
    else if (far && key === 'a')
      hold({ anchor: { row: rows - 1, column: columns - 1 }, active: { row: 0, column: 0 } });
    else return false;
    return true;
  };
  const range = {
    top: Math.min(anchor.row, active.row),
    bottom: Math.max(anchor.row, active.row),
    left: Math.min(anchor.column, active.column),
    right: Math.max(anchor.column, active.column),
  };
  return { active, range, select, navigate };
}
