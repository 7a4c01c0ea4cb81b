import type { ReactNode } from 'react';
import type { When } from '../../../../src-worker/format/when.ts';
import { last } from '../../../../src-worker/numerics/arrays.ts';
import type { BarrierTrade } from '../../../../src-worker/pricing/ladder.ts';
import { report, useValue } from '../../../parts/controls/Field.tsx';
import { Grid } from '../../../parts/grid/Grid.tsx';
import { keyColumn, listAt, type GridModel } from '../../../parts/grid/model.ts';
import { useJob } from '../../../state/jobs/use-job.ts';
import { setValue } from '../../../state/workspace.ts';
import type { At } from './FixingFields.tsx';

type Window = NonNullable<BarrierTrade['windows']>[number];

/** A barrier that steps through several windows, or the button that makes one. */
export function Windows({ at, expiry }: { at: At; expiry: When }): ReactNode {
  const fields = useValue(at()) as BarrierTrade;
  const years = useJob('vol', { expiry, strike: 'ATM' }, 'years').data?.time;
  const { lower, upper, window, windows, ...rest } = fields;
  const path = at('windows');
  const split = (): void => {
    const middle = `${Math.max(1, Math.round((365 * (years ?? 0)) / 2))}D`;
    const halves = window ? [window] : [{ to: middle }, { from: middle }];
    report(setValue(at(), { ...rest, windows: halves.map((half) => ({ ...half, lower, upper })) }));
  };
  if (!windows)
    return (
      <button type="button" title="Give the barrier other levels at other times" onClick={split}>
        Step the barrier
      </button>
    );
  const model: GridModel<Window> = {
    ...listAt(path),
    label: 'Windows',
    least: 1,
    columns: [
      keyColumn(path, 'from', 'From', { kind: 'when' }),
      keyColumn(path, 'to', 'To', { kind: 'when' }),
      keyColumn(path, 'lower', 'Lower barrier'),
      keyColumn(path, 'upper', 'Upper barrier'),
    ],
    newRow: (rows) => ({ ...rows.at(-1), from: rows.at(-1)?.to ?? rows.at(-1)?.from, to: undefined }),
  };
  // One barrier is watched from the first window's start to the last one's end, at the first one's levels.
  const joined = (): object => {
    const [{ from, lower: low, upper: high }] = windows;
    const { to } = last(windows);
    const span = (from ?? to) === undefined ? undefined : { from, to };
    return JSON.parse(JSON.stringify({ ...rest, lower: low, upper: high, window: span })) as object;
  };
  const join = (
    <button type="button" className="quiet" onClick={() => report(setValue(at(), joined()))}>
      Back to one barrier
    </button>
  );
  return (
    <div className="span narrow">
      <p className="note">An empty From is today, and an empty To the expiry.</p>
      <Grid model={model} tools={join} />
    </div>
  );
}
