import { type ReactNode, useEffect, useEffectEvent, useRef } from 'react';
import { Grid, type Mark } from '../../parts/grid/Grid.tsx';
import { beginImport } from '../import/importing.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { strikeRows, strikeTable } from './strike-table.ts';

/** Up to this many expiries fit the narrowest panel at the usual size of type. */
const ROOMY = 6;

interface Props {
  shown: 'vol' | 'spread';
  marks: Mark[];
  /** The focus is in the column of this row of `market.quotes`. */
  onExpiry(row: number): void;
}

/** The grid of strikes by expiries. A long one opens at the money. */
export function StrikeTable({ shown, marks, onExpiry }: Props): ReactNode {
  const { quotes, spot, underlying } = useWorkspace().market;
  const frame = useRef<HTMLDivElement>(null);
  const scrollToSpot = useEffectEvent(() => {
    const index = strikeRows(quotes).findIndex(({ strike = 0 }) => strike >= spot);
    const scroller = frame.current?.querySelector('.scroll');
    const row = scroller?.querySelectorAll<HTMLElement>('tbody tr')[index];
    if (scroller && row) scroller.scrollTop = row.offsetTop - scroller.clientHeight / 2;
  });
  useEffect(() => scrollToSpot(), [underlying]);
  return (
    <div ref={frame} className={quotes.length > ROOMY ? 'strike-table tight' : 'strike-table'}>
      <Grid
        model={strikeTable(quotes, shown)}
        marks={marks}
        onCell={(_, column) => onExpiry(column - 1)}
        onForeignTable={(text) => void beginImport(text)}
      />
    </div>
  );
}
