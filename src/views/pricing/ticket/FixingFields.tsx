import type { ReactNode } from 'react';
import type { Path } from '../../../../src-worker/format/errors.ts';
import { isWhen, type When } from '../../../../src-worker/format/when.ts';
import type { Fixings } from '../../../../src-worker/products/parts.ts';
import type { Trade } from '../../../../src-worker/products/registry.ts';
import { Field, report, useValue } from '../../../parts/controls/Field.tsx';
import { Select } from '../../../parts/controls/controls.tsx';
import { Grid } from '../../../parts/grid/Grid.tsx';
import { keyColumn, listAt, type GridModel } from '../../../parts/grid/model.ts';
import { useJob } from '../../../state/jobs/use-job.ts';
import { setValue, useWorkspace } from '../../../state/workspace.ts';
import { counted } from '../../../text/format.ts';

/** The path to one of the trade's fields. */
export type At = (...keys: Path) => Path;

const MOST_LISTED = 12;

const PERIODS = [
  ['day', 'Daily'],
  ['week', 'Weekly'],
  ['month', 'Monthly'],
  ['quarter', 'Quarterly'],
  ['half-year', 'Half-yearly'],
  ['year', 'Yearly'],
  ['list', 'Listed'],
] as const;

export const words = (text: unknown): (string | number)[] =>
  String(text ?? '')
    .toUpperCase()
    .split(/[\s;]+|,(?!\d)/)
    .filter(Boolean)
    .map((word) => (isWhen(word) || Number.isNaN(Number(word)) ? word : Number(word)));

/** The dates that the schedule comes to; a long series folds away all but its ends. */
export function FixingDates({ trade, fixings }: { trade: Trade; fixings: Fixings }): ReactNode {
  const { data, fault } = useJob('fixings', { trade, fixings }, trade.id);
  if (fault || !data?.length) return null;
  const count = `${counted(data.length, 'fixing')} to come`;
  if (data.length <= MOST_LISTED)
    return (
      <p className="span note">
        {count}: {data.join(', ')}
      </p>
    );
  return (
    <details className="span note">
      <summary>
        {count}, from {data[0]} to {data.at(-1)}
      </summary>
      {data.join(', ')}
    </details>
  );
}

const UNFIXED = [
  ['continuous', 'Always'],
  ['expiry', 'At expiry'],
] as const;

/** A series of dates: a trade's fixings, or those on which its barrier is watched. */
export function SeriesFields({
  name,
  expiry,
  at,
}: {
  name: 'fixings' | 'monitoring';
  expiry: When;
  at: At;
}): ReactNode {
  const series = (useValue(at(name)) ?? 'continuous') as Fixings | 'continuous' | 'expiry';
  const schedule = typeof series === 'object' && !Array.isArray(series) ? series : undefined;
  const kind = Array.isArray(series) ? 'list' : (schedule?.every ?? series);
  const choose = (every: string): void => {
    const fixed: Record<string, unknown> = { list: [expiry], continuous: undefined, expiry: 'expiry' };
    report(setValue(at(name), every in fixed ? fixed[every] : { ...schedule, every }));
  };
  return (
    <>
      <Select<string>
        label={name === 'fixings' ? 'Fixings' : 'Watched'}
        value={String(kind)}
        options={name === 'fixings' ? PERIODS : [...UNFIXED, ...PERIODS]}
        onChange={choose}
      />
      {Array.isArray(series) && (
        <Field
          label="Fixing dates"
          kind="text"
          path={at(name)}
          shown={series.join(' ')}
          store={(text) => setValue(at(name), words(text))}
        />
      )}
      {schedule && <Field label="First fixing from" kind="when" path={at(name, 'from')} placeholder="today" />}
    </>
  );
}

type Dated = { at: string; spot: number };

/** Spots alone, or on a dated market each with its date. */
export function PastFixingFields({ at, needsDates }: { at: At; needsDates?: boolean }): ReactNode {
  const { spot, valuationDate } = useWorkspace().market;
  const path = at('pastFixings');
  const given = (useValue(path) ?? []) as (number | Dated)[];
  const today = { at: valuationDate ?? '', spot };
  const model: GridModel<Dated> = {
    ...listAt(path),
    label: 'Past fixings',
    columns: [keyColumn(path, 'at', 'Past fixing', { kind: 'when' }), keyColumn(path, 'spot', 'Spot')],
    newRow: (rows) => rows.at(-1) ?? today,
  };
  if (typeof given[0] === 'object')
    return (
      <div className="span narrow">
        <Grid model={model} />
      </div>
    );
  if (valuationDate && !given.length)
    return (
      <button type="button" onClick={() => report(setValue(path, [today]))}>
        Add past fixings
      </button>
    );
  if (needsDates) return null;
  return (
    <Field
      label="Past fixings"
      kind="text"
      placeholder="none"
      path={path}
      shown={given.join(' ')}
      store={(text) => setValue(path, text ? words(text) : undefined)}
    />
  );
}
