import type { ReactNode } from 'react';
import { isWhen } from '../../../src-worker/format/when.ts';
import type { Fixings } from '../../../src-worker/products/parts.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import { Field, report } from '../../parts/controls/Field.tsx';
import { Select } from '../../parts/controls/controls.tsx';
import { useJob } from '../../state/jobs/use-job.ts';
import { setValue } from '../../state/workspace.ts';
import { counted } from '../../text/format.ts';

/** The path to one of the trade's fields. */
export type At = (...keys: string[]) => (string | number)[];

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
export function FixingDates({ trade }: { trade: Trade }): ReactNode {
  const { data, fault } = useJob('fixings', { trade }, trade.id);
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

export function FixingFields({ trade, at }: { trade: Extract<Trade, { fixings: Fixings }>; at: At }): ReactNode {
  const { fixings, expiry } = trade;
  const listed = Array.isArray(fixings);
  return (
    <>
      <Select
        label="Fixings"
        value={listed ? 'list' : fixings.every}
        options={PERIODS}
        onChange={(every) =>
          report(setValue(at('fixings'), every === 'list' ? [expiry] : { ...(!listed && fixings), every }))
        }
      />
      {listed ? (
        <Field
          label="Fixing dates"
          kind="text"
          path={at('fixings')}
          shown={fixings.join(' ')}
          store={(text) => setValue(at('fixings'), words(text))}
        />
      ) : (
        <Field label="First fixing from" kind="when" path={at('fixings', 'from')} placeholder="today" />
      )}
    </>
  );
}
