// Every layout scores the table, and the best one reads it.
import { InputError } from '../../format/errors.ts';
import { type ImportOptions, LAYOUT_IDS, type LayoutId } from '../options.ts';
import type { Reading } from '../reading.ts';
import { CHAIN } from './chain/reader.ts';
import { EXOTICS } from './exotics.ts';
import { MATRIX } from './matrix/reader.ts';
import type { Layout } from './layout.ts';
import { RECORDS } from './records.ts';
import { SERIES } from './series.ts';

export const LAYOUTS: Record<LayoutId, Layout> = {
  exotics: EXOTICS,
  chain: CHAIN,
  history: SERIES,
  lines: RECORDS,
  matrix: MATRIX,
};

/** Scores this near each other do not settle the layout. */
const CLOSE = 0.1;

/** The best layout, and any that score as well. With no score at all, the matrix reader says what is missing. */
export function likelyLayouts(rows: string[][], reading: Reading, { layout }: ImportOptions): LayoutId[] {
  if (layout !== undefined && !LAYOUT_IDS.includes(layout))
    throw new InputError(`The layout must be one of ${LAYOUT_IDS.join(', ')}.`);
  if (layout) return [layout];
  const scored = LAYOUT_IDS.map((id) => ({ id, score: LAYOUTS[id].score(rows, reading) }));
  const best = Math.max(...scored.map(({ score }) => score));
  const close = scored.filter(({ score }) => score > 0 && score > best - CLOSE);
  return close.length ? close.map(({ id }) => id) : ['matrix'];
}
