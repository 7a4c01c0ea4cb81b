import type { ReactNode } from 'react';
import { PILLAR_PATTERN } from '../../../src-worker/format/quote-keys.ts';
import type { When } from '../../../src-worker/format/when.ts';
import type { TicketField } from '../../../src-worker/products/product.ts';
import { notionalOf, productOf, type Trade } from '../../../src-worker/products/registry.ts';
import { valueAt, withValueAt } from '../../../src-worker/workspace/parse.ts';
import { Field, report, ToggleField } from '../../parts/controls/Field.tsx';
import { Select } from '../../parts/controls/controls.tsx';
import { currencyNames } from '../../shared/use-expiry.tsx';
import { setValue, useWorkspace } from '../../state/workspace.ts';
import { significant } from '../../text/format.ts';
import { type At, FixingDates, FixingFields, words } from './FixingFields.tsx';

interface ControlProps {
  field: TicketField;
  trade: Trade;
  at: At;
  /** The strike as a level. */
  strike?: number;
}

function Control({ field, trade, at, strike }: ControlProps): ReactNode {
  if (field.kind === 'fixings') return 'fixings' in trade && <FixingFields trade={trade} at={at} />;
  if (field.kind === 'strike') {
    const isNamed = 'strike' in trade && typeof trade.strike === 'string' && strike !== undefined;
    const unit = isNamed ? `= ${significant(strike, 6)}` : 'or 25C, ATM';
    return (
      <Field label="Strike" unit={unit} words={PILLAR_PATTERN} path={at('strike')} placeholder={field.placeholder} />
    );
  }
  const keys = [field.key].flat();
  const path = at(...keys);
  const value = valueAt(trade, keys);
  const { label } = field;
  if (field.kind === 'toggle') return <ToggleField label={label} path={path} fallback={field.fallback} />;
  if (field.kind === 'choice') {
    const options = Object.entries(field.choices);
    const cleared = field.clears ? withValueAt(trade, [field.clears], undefined) : trade;
    const choose = (choice: string): void => report(setValue(at(), withValueAt(cleared, keys, choice)));
    return <Select label={label} value={String(value ?? options[0][0])} options={options} onChange={choose} />;
  }
  const common = { label, path, unit: field.unit, placeholder: field.placeholder };
  switch (field.kind) {
    case 'percent':
      return <Field {...common} unit="%" scale={100} />;
    case 'numbers': {
      const store = (text?: When): string | undefined => setValue(path, text ? words(text) : undefined);
      return <Field {...common} kind="text" shown={Array.isArray(value) ? value.join(' ') : ''} store={store} />;
    }
    case 'formula':
      return (
        <div className="span">
          <Field {...common} kind="text" />
        </div>
      );
    default:
      return <Field {...common} kind={field.kind} />;
  }
}

const identityOf = (field: TicketField): string => ('key' in field ? String(field.key) : field.kind);

/** The selected trade's terms. Every change prices at once. */
export function Ticket({ trade, index, strike }: { trade: Trade; index: number; strike?: number }): ReactNode {
  const currencies = currencyNames(useWorkspace().market);
  const at: At = (...keys) => ['trades', index, ...keys];
  const notional = notionalOf(trade);
  const fields = productOf(trade).ticket(trade, currencies);
  return (
    <div className="fields" key={index}>
      <Field label="Name" kind="text" path={at('id')} />
      <Field
        label="Expiry"
        kind="when"
        path={at('expiry')}
        store={(expiry) => setValue(at(), { ...trade, expiry, delivery: undefined })}
      />
      <Field
        label={notional.kind === 'payout' ? 'Payout' : 'Notional'}
        unit={currencies[notional.currency]}
        path={at('notional')}
        placeholder="1"
      />
      {fields.map((field) => (
        <Control key={identityOf(field)} field={field} trade={trade} at={at} strike={strike} />
      ))}
      {'fixings' in trade && <FixingDates trade={trade} />}
    </div>
  );
}
