import type { ReactNode } from 'react';
import { PILLAR_PATTERN } from '../../../../src-worker/format/quote-keys.ts';
import type { When } from '../../../../src-worker/format/when.ts';
import { notionalOfVega, vegaOfNotional } from '../../../../src-worker/products/fixings/swap-terms.ts';
import { TARF_LEVEL_KEYS } from '../../../../src-worker/products/fixings/tarf-rule.ts';
import type { Fixings } from '../../../../src-worker/products/keys.ts';
import type { TicketField } from '../../../../src-worker/products/product.ts';
import { productOf, type Trade } from '../../../../src-worker/products/registry.ts';
import { pipSize } from '../../../../src-worker/workspace/conventions.ts';
import { valueAt, withValueAt } from '../../../../src-worker/workspace/parse.ts';
import { Field, report, useValue } from '../../../parts/controls/Field.tsx';
import { Select, Toggle } from '../../../parts/controls/controls.tsx';
import { currencyNames } from '../../../shared/use-expiry.tsx';
import { setValue, useWorkspace } from '../../../state/workspace.ts';
import { plain, significant } from '../../../text/format.ts';
import { FixingDates, PastFixingFields, SeriesFields, type At } from './FixingFields.tsx';
import { Windows } from './Windows.tsx';

interface ControlProps {
  field: TicketField;
  trade: Trade;
  at: At;
  /** The strike as a level. */
  strike?: number;
  /** Stores a strike or a barrier in some other way; gives the reason if it cannot. */
  storeLevel?(key: string, value: When | undefined): string | undefined;
}

const LEVEL_KEYS = ['lower', 'upper', 'knockOut', 'referenceSpot', 'startSpot', ...TARF_LEVEL_KEYS];
/** These are differences of two spots, so they may be typed in pips or figures. */
const GAP_KEYS = ['rebate', 'target'];

/** A swap's notional, seen as what it gains from a vol point. A leg's notional multiplies its structure's. */
function VegaNotional({ trade, at }: Pick<ControlProps, 'trade' | 'at'>): ReactNode {
  const { domestic } = currencyNames(useWorkspace().market);
  const legSize = Number(useValue(at('notional')) ?? 1);
  if (!('strike' in trade) || typeof trade.strike !== 'number' || trade.strike === 0) return null;
  const swap = { type: trade.type, strike: trade.strike };
  const { notional = 1 } = trade;
  const structureSize = notional / legSize || 1;
  const store = (vega?: When): string | undefined =>
    setValue(at('notional'), vega === undefined ? undefined : notionalOfVega(Number(vega) / structureSize, swap));
  return (
    <Field
      label="Vega notional"
      unit={domestic}
      path={at('vega')}
      shown={plain(Number(vegaOfNotional(notional, swap).toPrecision(9)))}
      store={store}
    />
  );
}

function Control({ field, trade, at, strike, storeLevel }: ControlProps): ReactNode {
  const stored = useValue(at());
  const { market } = useWorkspace();
  const storing = (key: string): ((value?: When) => string | undefined) | undefined =>
    storeLevel && ((value) => storeLevel(key, value));
  if (field.kind === 'strike') {
    const isNamed = 'strike' in trade && typeof trade.strike === 'string' && strike !== undefined;
    const unit = isNamed ? `= ${significant(strike, 6)}` : 'or 25C, ATM';
    return (
      <Field
        label="Strike"
        unit={unit}
        words={PILLAR_PATTERN}
        isLevel
        path={at('strike')}
        placeholder={field.placeholder}
        store={storing('strike')}
      />
    );
  }
  if (!('key' in field)) {
    if (field.kind === 'past-fixings') return <PastFixingFields at={at} needsDates={field.needsDates} />;
    if (field.kind === 'windows') return <Windows at={at} expiry={trade.expiry} />;
    if (field.kind === 'vega-notional') return <VegaNotional trade={trade} at={at} />;
    if (field.kind === 'legs') return null;
    const setsAnnualisation = field.kind === 'fixings' && field.setsAnnualisation;
    return <SeriesFields name={field.kind} expiry={trade.expiry} at={at} setsAnnualisation={setsAnnualisation} />;
  }
  const keys = [field.key].flat();
  const path = at(...keys);
  const value = valueAt(trade, keys);
  const { label } = field;
  if (field.kind === 'toggle' || field.kind === 'choice') {
    const cleared = field.clears ? withValueAt(stored, [field.clears], undefined) : stored;
    const choose = (choice: string | boolean): void => report(setValue(at(), withValueAt(cleared, keys, choice)));
    if (field.kind === 'toggle')
      return <Toggle label={label} checked={!!(value ?? field.fallback)} onChange={choose} />;
    const options = Object.entries(field.choices);
    return <Select label={label} value={String(value ?? options[0][0])} options={options} onChange={choose} />;
  }
  const common = { label, path, unit: field.unit, placeholder: field.placeholder };
  switch (field.kind) {
    case 'percent':
      return <Field {...common} unit="%" scale={100} />;
    case 'formula':
      return (
        <div className="span">
          <Field {...common} kind="text" />
        </div>
      );
    default:
      return (
        <Field
          {...common}
          kind={field.kind}
          isLevel={LEVEL_KEYS.includes(keys[0])}
          pip={GAP_KEYS.includes(keys[0]) ? pipSize(market) : undefined}
          store={['lower', 'upper'].includes(keys[0]) ? storing(keys[0]) : undefined}
        />
      );
  }
}

const identityOf = (field: TicketField): string => ('key' in field ? String(field.key) : field.kind);

/** A product's own controls. `trade` is whole even for a leg, which `at` leads to. */
export function TermFields(props: Omit<ControlProps, 'field'>): ReactNode {
  const { trade } = props;
  const currencies = currencyNames(useWorkspace().market);
  const series = (valueAt(trade, ['fixings']) ?? valueAt(trade, ['monitoring'])) as Fixings | string | undefined;
  return (
    <>
      {productOf(trade)
        .ticket(trade, currencies)
        .map((field) => (
          <Control key={identityOf(field)} field={field} {...props} />
        ))}
      {typeof series === 'object' && <FixingDates trade={trade} fixings={series} />}
    </>
  );
}
