import type { ReactNode } from 'react';
import type { Path } from '../../../../src-worker/format/errors.ts';
import { isWhen, type When } from '../../../../src-worker/format/when.ts';
import { markOfCells, readTyped } from '../../../../src-worker/import/words/quantities.ts';
import { FIXINGS_A_YEAR } from '../../../../src-worker/products/fixings/swap-terms.ts';
import type { Fixings } from '../../../../src-worker/products/keys.ts';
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

/** Stores a typed list of dates, tenors or numbers. Gives the reason if it cannot. */
function storeList(path: Path, text: unknown): string | undefined {
  const words = String(text ?? '')
    .toUpperCase()
    .split(/[\s;]+|,(?!\d)/)
    .filter(Boolean);
  const among = markOfCells(words);
  const read = words.map((word) => (isWhen(word) ? undefined : readTyped(word, { isLevel: true }, among)));
  const values = words.map((word, n) => read[n]?.value ?? word);
  return read.find((typed) => typed?.reason)?.reason ?? setValue(path, values.length ? values : undefined);
}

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
  setsAnnualisation,
}: {
  name: 'fixings' | 'monitoring';
  expiry: When;
  at: At;
  /** A swap's annualisation follows the frequency that is chosen. */
  setsAnnualisation?: boolean;
}): ReactNode {
  const trade = useValue(at()) as object;
  const series = (useValue(at(name)) ?? 'continuous') as Fixings | 'continuous' | 'expiry';
  const schedule = typeof series === 'object' && !Array.isArray(series) ? series : undefined;
  const kind = Array.isArray(series) ? 'list' : (schedule?.every ?? series);
  const choose = (every: string): void => {
    const fixed: Record<string, unknown> = { list: [expiry], continuous: undefined, expiry: 'expiry' };
    if (every in fixed) return report(setValue(at(name), fixed[every]));
    const annualised = setsAnnualisation ? { annualisation: FIXINGS_A_YEAR[every] } : {};
    report(setValue(at(), { ...trade, [name]: { ...schedule, every }, ...annualised }));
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
          store={(text) => storeList(at(name), text)}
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
    columns: [
      keyColumn(path, 'at', 'Past fixing', { kind: 'when' }),
      keyColumn(path, 'spot', 'Spot', { isLevel: true }),
    ],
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
      store={(text) => storeList(path, text)}
    />
  );
}
