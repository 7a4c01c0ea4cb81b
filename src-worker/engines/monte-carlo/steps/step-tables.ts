// Each step's table of L is built once, for every trade, batch and probe that takes that step under that model.
import type { Arena } from '../../../kernels/arena.ts';
import { identify, Recent } from '../../../numerics/caches.ts';
import type { Dynamics } from '../../dynamics.ts';
import { localScale } from '../../factors/registry.ts';
import { periodAt } from '../../periods.ts';
import { localTable, type LocalTable, TABLE_DOUBLES, tableLayout, USUAL_CHANGE } from './local-table.ts';

/** 19 MB: the steps and the probes of a five-year trade. */
const MOST_TABLES = 1536;
const tables = new Recent<LocalTable>(MOST_TABLES);

/** The table for one step, copied into the arena. */
export function stepTable(
  arena: Arena,
  { local, marginal, factor }: Pick<Dynamics, 'local' | 'marginal' | 'factor'>,
  from: number,
  to: number,
  refinement = 1,
): LocalTable {
  const slice = periodAt(local, (from + to) / 2);
  const scale = localScale(factor, from, to);
  const key = `${identify(slice)} ${identify(marginal)} ${scale} ${from} ${to} ${refinement}`;
  const table = tables.obtain(key, () => {
    const change = USUAL_CHANGE / Math.sqrt(refinement);
    return localTable(slice, scale, tableLayout(marginal, from, to), new Float64Array(TABLE_DOUBLES), change);
  });
  const values = arena.doubles(TABLE_DOUBLES);
  values.set(table.values);
  return { ...table, values };
}
