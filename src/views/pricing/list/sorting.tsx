import type { ReactNode } from 'react';
import type { TableCell } from '../../../parts/controls/Table.tsx';

/** A column of the list, by its place. */
export interface Order {
  column: number;
  isDescending: boolean;
}

export type SortKey = string | number | undefined;

const WORDS = new Intl.Collator('en', { numeric: true, sensitivity: 'base' });

/** Whatever has no key goes last, either way round. */
export function sortedBy(indices: number[], keyOf: (index: number) => SortKey, isDescending: boolean): number[] {
  const compare = (a: SortKey, b: SortKey): number => {
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
    const ascending = typeof a === 'number' && typeof b === 'number' ? a - b : WORDS.compare(String(a), String(b));
    return isDescending ? -ascending : ascending;
  };
  return indices
    .map((index) => ({ index, key: keyOf(index) }))
    .sort((a, b) => compare(a.key, b.key))
    .map(({ index }) => index);
}

/** A header that sorts up, then down, then not at all. */
export function sortingHeader(
  { value, text }: TableCell,
  column: number,
  order: Order | undefined,
  setOrder: (order?: Order) => void,
): TableCell {
  const mine = order?.column === column ? order : undefined;
  const next = mine?.isDescending ? undefined : { column, isDescending: !!mine };
  const arrow: ReactNode = mine && (mine.isDescending ? ' ↓' : ' ↑');
  return {
    value,
    text: (
      <button type="button" className="sort" aria-label={`Sort by ${value}`} onClick={() => setOrder(next)}>
        {text ?? value}
        {arrow}
      </button>
    ),
  };
}
