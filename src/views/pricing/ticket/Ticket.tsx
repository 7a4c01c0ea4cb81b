import { Fragment, type ReactNode } from 'react';
import { notionalOf } from '../../../../src-worker/products/registry.ts';
import { conventionsOf } from '../../../../src-worker/workspace/conventions.ts';
import { withValueAt } from '../../../../src-worker/workspace/parse.ts';
import { Field, report } from '../../../parts/controls/Field.tsx';
import { Panel } from '../../../parts/controls/Panel.tsx';
import { CutField } from '../../../shared/CutField.tsx';
import { useSelectedTrade } from '../../../shared/selected-trade.tsx';
import { currencyNames } from '../../../shared/use-expiry.tsx';
import { useJob } from '../../../state/jobs/use-job.ts';
import { setValue, useWorkspace } from '../../../state/workspace.ts';
import { BookButton } from '../BookButton.tsx';
import type { At } from './FixingFields.tsx';
import { Legs } from './Legs.tsx';
import { OutsideField } from './OutsideField.tsx';
import { Solver } from './Solver.tsx';
import { StrandedFixings } from './StrandedFixings.tsx';
import { TermFields } from './TermFields.tsx';

/** The selected trade's terms. Every change prices at once. */
export function Ticket(): ReactNode {
  const { trade, index } = useSelectedTrade();
  const { market } = useWorkspace();
  const currencies = currencyNames(market);
  const { data: terms, fault } = useJob('payoff', trade && { trade }, trade?.id);
  if (!trade) return null;
  const at: At = (...keys) => ['trades', index, ...keys];
  const { kind, currency, isPerFixing } = notionalOf(trade);
  const tools = (
    <>
      {terms?.expiryDate && !fault && (
        <span className="note">
          {terms.isExpired ? 'Expired' : 'Expires'} {terms.expiryDate}, delivers {terms.deliveryDate}
        </span>
      )}
      <BookButton trades={[trade]} label="Book" />
      <button type="button" className="quiet" onClick={() => report(setValue(at(), undefined))}>
        Remove trade
      </button>
    </>
  );
  return (
    <Panel id="ticket" title="Ticket" wide tools={tools}>
      <Fragment key={index}>
        <div className="fields">
          <Field label="Name" kind="text" path={at('id')} />
          <Field
            label="Expiry"
            kind="when"
            path={at('expiry')}
            store={(expiry) => setValue(at(), withValueAt({ ...trade, expiry }, ['delivery'], undefined))}
          />
          {(market.valuationDate ?? trade.cut) && <CutField path={at('cut')} usual={conventionsOf(market).cut} />}
          <Field
            label={kind === 'payout' ? 'Payout' : 'Notional'}
            unit={`${currencies[currency]}${isPerFixing ? ' a fixing' : ''}`}
            path={at('notional')}
            placeholder="1"
          />
          {(terms?.isExpired || trade.expirySpot) && (
            <Field label="Spot at expiry" isLevel path={at('expirySpot')} placeholder="not known" />
          )}
          <TermFields trade={trade} at={at} strike={terms?.strikes[0]} />
          <OutsideField trade={trade} at={at} strike={trade.type === 'structure' ? undefined : terms?.strikes[0]} />
        </div>
        <StrandedFixings trade={trade} index={index} />
        {trade.type === 'structure' && <Legs trade={trade} at={at} strikes={terms?.strikes} />}
        <Solver trade={trade} />
      </Fragment>
    </Panel>
  );
}
