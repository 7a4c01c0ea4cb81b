import type { ReactNode } from 'react';
import { PILLAR_PATTERN } from '../../src-worker/workspace/quote-keys.ts';
import type { Trade } from '../../src-worker/workspace/trade-schema.ts';
import { currencyNames } from '../market/use-expiry.tsx';
import { setValue, useWorkspace } from '../store/workspace.ts';
import { Select } from '../ui/controls.tsx';
import { ChoiceField, Field, report, ToggleField } from '../ui/Field.tsx';
import { significant } from '../ui/format.ts';
import { type At, FixingDates, FixingFields, words } from './FixingFields.tsx';

function TermFields({ trade, at, strike }: { trade: Trade; at: At; strike?: number }): ReactNode {
  const { foreign, domestic } = currencyNames(useWorkspace().market);
  const option = (call = 'Call', put = 'Put'): ReactNode => (
    <ChoiceField
      label="Option"
      path={at('option')}
      options={[
        ['call', call],
        ['put', put],
      ]}
    />
  );
  const named = 'strike' in trade && typeof trade.strike === 'string' && strike !== undefined;
  const strikeField = (
    <Field
      label="Strike"
      unit={named ? `= ${significant(strike, 6)}` : 'or 25C, ATM'}
      words={PILLAR_PATTERN}
      path={at('strike')}
      placeholder={trade.type === 'asian' ? 'the average' : undefined}
    />
  );
  const payout = (
    <ChoiceField
      label="Pays in"
      path={at('payout')}
      options={[
        ['domestic', domestic],
        ['foreign', foreign],
      ]}
    />
  );
  const percent = (label: string, key: string, placeholder?: string): ReactNode => (
    <Field label={label} unit="%" scale={100} path={at(key)} placeholder={placeholder} />
  );
  const barriers = (
    <>
      <Field label="Lower barrier" path={at('lower')} placeholder="none" />
      <Field label="Upper barrier" path={at('upper')} placeholder="none" />
      <Field label="Watched from" kind="when" path={at('window', 'from')} placeholder="today" />
      <Field label="Watched to" kind="when" path={at('window', 'to')} placeholder="expiry" />
    </>
  );
  const fixings = 'fixings' in trade && <FixingFields trade={trade} at={at} />;
  switch (trade.type) {
    case 'vanilla':
      return (
        <>
          {option()}
          {strikeField}
          <Select
            label="Exercise"
            value={trade.exercise ?? 'european'}
            options={[
              ['european', 'European'],
              ['american', 'American'],
            ]}
            onChange={(exercise) => report(setValue(at(), { ...trade, exercise, exerciseFrom: undefined }))}
          />
          {trade.exercise === 'american' && (
            <Field label="Exercise from" kind="when" path={at('exerciseFrom')} placeholder="today" />
          )}
        </>
      );
    case 'digital':
      return (
        <>
          {option()}
          {strikeField}
          {payout}
        </>
      );
    case 'touch':
      return (
        <>
          <Select
            label="Kind"
            term="touch"
            value={trade.kind}
            options={[
              ['one-touch', 'One-touch'],
              ['no-touch', 'No-touch'],
            ]}
            onChange={(kind) => report(setValue(at(), { ...trade, kind, paid: undefined }))}
          />
          {barriers}
          {payout}
          {trade.kind === 'one-touch' && (
            <ChoiceField
              label="Paid"
              path={at('paid')}
              options={[
                ['expiry', 'At expiry'],
                ['hit', 'At hit'],
              ]}
            />
          )}
        </>
      );
    case 'barrier':
      return (
        <>
          {option()}
          {strikeField}
          <ChoiceField
            label="Knock"
            path={at('knock')}
            options={[
              ['out', 'Out'],
              ['in', 'In'],
            ]}
          />
          {barriers}
          <Field label="Rebate" unit={`${domestic} a unit`} path={at('rebate')} placeholder="0" />
        </>
      );
    case 'asian':
      return (
        <>
          {option()}
          {strikeField}
          <ChoiceField
            label="Average"
            path={at('average')}
            options={[
              ['arithmetic', 'Arithmetic'],
              ['geometric', 'Geometric'],
            ]}
          />
          {fixings}
          <Field
            label="Past fixings"
            kind="text"
            path={at('pastFixings')}
            placeholder="none"
            shown={trade.pastFixings?.join(' ') ?? ''}
            store={(text) => setValue(at('pastFixings'), text ? words(text) : undefined)}
          />
        </>
      );
    case 'forward-start':
      return (
        <>
          {option()}
          <Field label="Strike set at" kind="when" path={at('start')} />
          {percent('Strike, of spot then', 'moneyness', '100')}
        </>
      );
    case 'custom':
      return (
        <div className="span">
          <Field
            label="Payoff at expiry"
            unit={`in ${domestic}: S, + − * / ^, comparisons, a ? b : c, max, min, abs, sqrt, exp, log`}
            kind="text"
            path={at('payoff')}
          />
        </div>
      );
    case 'tarf':
      return (
        <>
          {option(`Buy ${foreign}`, `Sell ${foreign}`)}
          {strikeField}
          {fixings}
          <Field label="Target" unit={`${domestic} a unit`} path={at('target')} />
          <Field label="Gearing on losses" path={at('gearing')} placeholder="1" />
          <ChoiceField
            label="Last payment"
            path={at('lastPayment')}
            options={[
              ['capped', 'Up to the target'],
              ['full', 'In full'],
              ['none', 'Nothing'],
            ]}
          />
        </>
      );
    case 'prdc':
      return (
        <>
          {fixings}
          {percent(`${foreign} coupon`, 'foreignCoupon')}
          {percent(`${domestic} coupon`, 'domesticCoupon')}
          <Field label="Reference spot" path={at('referenceSpot')} placeholder="today’s" />
          {percent('Floor', 'floor', '0')}
          {percent('Cap', 'cap', 'none')}
          <Field label="Redeems at spot" path={at('knockOut')} placeholder="never" />
          <ToggleField label="With principal" path={at('principal')} fallback />
        </>
      );
  }
}

/** The selected trade's terms. Every change prices at once. */
export function Ticket({ trade, index, strike }: { trade: Trade; index: number; strike?: number }): ReactNode {
  const { foreign, domestic } = currencyNames(useWorkspace().market);
  const at: At = (...keys) => ['trades', index, ...keys];
  const paysFixed = trade.type === 'touch' || trade.type === 'digital';
  const inDomestic = trade.type === 'prdc' || (paysFixed && trade.payout !== 'foreign');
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
        label={paysFixed ? 'Payout' : 'Notional'}
        unit={inDomestic ? domestic : foreign}
        path={at('notional')}
        placeholder="1"
      />
      <TermFields trade={trade} at={at} strike={strike} />
      {'fixings' in trade && <FixingDates trade={trade} />}
    </div>
  );
}
