import type { TableCell } from '../../parts/controls/Table.tsx';

const TITLE = 'Provisional: its numerical error is still being measured, and a finer grid may move its last digits.';

/** Marks a price that refinement may still move. An underline takes no room, so nothing shifts when it goes. */
export const asProvisional = (cell: TableCell): TableCell => ({
  ...cell,
  title: TITLE,
  style: { ...cell.style, textDecoration: 'underline dotted var(--faint)', textUnderlineOffset: '0.25em' },
});
