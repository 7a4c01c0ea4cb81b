// What a table seldom says of its market: the underlying, spot, the date and two rates.
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { ImportOptions } from '../../../src-worker/import/options.ts';
import { typedNumber } from '../../../src-worker/import/words/quantities.ts';
import { currenciesOf } from '../../../src-worker/workspace/conventions.ts';
import type { CurveSpec } from '../../../src-worker/workspace/market-schema.ts';
import { parseIsoDate } from '../../../src-worker/format/when.ts';
import { Labelled, Select } from '../../parts/controls/controls.tsx';
import { counted, plain } from '../../text/format.ts';
import { type PendingImport, reviseImport } from './pending.ts';

/** Each gives the option's value, or throws the reason that the text is none. */
const READERS = {
  text: (text: string): string => text,
  date(text: string): string {
    if (parseIsoDate(text) === undefined) throw new Error('Write the date as YYYY-MM-DD.');
    return text;
  },
  level(text: string): number {
    const level = typedNumber(text, { isLevel: true });
    if (!(level > 0 && level < Infinity)) throw new Error('Type a number above zero.');
    return level;
  },
  rate: (text: string): number => typedNumber(text, { scale: 100, unit: '%' }),
};

interface EntryProps {
  label: string;
  option: keyof ImportOptions;
  kind: keyof typeof READERS;
  pending: PendingImport;
  /** What is taken while the field is empty. */
  taken?: string;
}

function Entry({ label, option, kind, pending, taken }: EntryProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [reason, setReason] = useState('');
  const given = pending.answers.options[option] as string | number | undefined;
  const isAsked = pending.proposal.question?.option === option && given === undefined;
  const wasAsked = useRef(isAsked);
  // The dialog takes the focus as it opens, so the field that is needed claims it just after.
  useEffect(() => {
    if (wasAsked.current) queueMicrotask(() => input.current?.focus());
  }, []);
  const read = (field: HTMLInputElement): void => {
    const text = field.value.trim();
    let objection = '';
    try {
      reviseImport({ [option]: text ? READERS[kind](text) : undefined });
    } catch (error) {
      objection = (error as Error).message;
    }
    field.setCustomValidity(objection);
    setReason(objection);
  };
  return (
    <Labelled label={label}>
      {(id) => (
        <>
          <input
            id={id}
            ref={input}
            autoComplete="off"
            defaultValue={kind === 'rate' && given !== undefined ? plain(100 * Number(given)) : given}
            placeholder={isAsked ? 'needed' : taken}
            aria-invalid={!!reason}
            onChange={({ target }) => read(target)}
          />
          {reason && <span className="reason">{reason}</span>}
        </>
      )}
    </Labelled>
  );
}

const curveText = (curve: CurveSpec | undefined = 0): string =>
  typeof curve === 'number' ? plain(100 * curve) : counted(curve.length, 'point');

export function MarketFields({ pending }: { pending: PendingImport }): ReactNode {
  const { draft, target, question, says, workspace } = pending.proposal;
  const isGuessPending =
    !workspace && !says.underlying && says.byDelta && target === 'other' && !pending.answers.options.underlying;
  const pair = draft && !isGuessPending ? currenciesOf(draft) : undefined;
  const isEquity = draft?.assetClass === 'equity';
  const domestic = isEquity ? 'Interest rate' : `${pair?.domestic ?? 'Domestic'} rate`;
  const foreign = isEquity ? 'Dividend yield' : `${pair?.foreign ?? 'Foreign'} rate`;
  const name = isGuessPending ? 'guessed from spot' : (draft?.underlying ?? says.underlying);
  const carry = draft?.forwards ? 'from forwards' : curveText(draft?.foreign);
  return (
    <div className="fields">
      {target === 'other' && (
        <Entry label="Pair or name" option="underlying" kind="text" pending={pending} taken={name} />
      )}
      {target === 'same' && (
        <Select
          label="Other expiries"
          value={pending.answers.options.addExpiries ? 'keep' : 'remove'}
          options={[
            ['remove', 'Remove'],
            ['keep', 'Keep'],
          ]}
          onChange={(choice) => reviseImport({ addExpiries: choice === 'keep' })}
        />
      )}
      <Entry
        label="Spot"
        option="spot"
        kind="level"
        pending={pending}
        taken={draft && (workspace ?? question?.option === 'exercise') ? plain(draft.spot) : undefined}
      />
      <Entry
        label="Valuation date"
        option="date"
        kind="date"
        pending={pending}
        taken={draft?.valuationDate ?? 'optional'}
      />
      {(question?.option === 'expiry' || pending.answers.options.expiry) && (
        <Entry label="Expiry" option="expiry" kind="text" pending={pending} />
      )}
      <Entry
        label={`${domestic}, %`}
        option="domesticRate"
        kind="rate"
        pending={pending}
        taken={curveText(draft?.domestic)}
      />
      <Entry label={`${foreign}, %`} option="foreignRate" kind="rate" pending={pending} taken={carry} />
    </div>
  );
}
