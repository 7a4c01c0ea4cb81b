import type { ReactNode } from 'react';
import { whatFloats } from '../../../src-worker/products/floating.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import { report } from '../../parts/controls/Field.tsx';
import { Running } from '../../shared/Running.tsx';
import { startErrand } from '../../state/jobs/errands.ts';
import { request } from '../../state/jobs/requests.ts';
import { notify } from '../../state/notices.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { counted } from '../../text/format.ts';
import { replaceTrades } from './replace-trades.ts';

interface Props {
  trades: Trade[];
  label: string;
  /** Its errand's, where the label may change while that runs. */
  name?: string;
}

/** Fixes the levels and dates of those of the trades that float. */
export function BookButton({ trades, label, name = label }: Props): ReactNode {
  const workspace = useWorkspace();
  const { market } = workspace;
  const floating = trades.filter((trade) => whatFloats(trade, !!market.valuationDate).length);
  const apply = (booked: Trade[]): void => {
    const objection = replaceTrades(floating, booked, market, { isRestated: true });
    if (objection) return report(objection);
    const fixed = market.valuationDate
      ? 'levels and dates are fixed'
      : 'levels are fixed. Give the market a valuation date to fix the dates too';
    notify(`Booked ${counted(booked.length, 'trade')} at an unchanged price: the ${fixed}.`);
  };
  const book = (): void =>
    startErrand({ name, doing: 'Booking' }, request(workspace, 'book', { trades: floating }), apply);
  if (!floating.length) return null;
  return (
    <Running name={name}>
      <button type="button" title="Write out the strike, dates and fixings as they stand today" onClick={book}>
        {label}
      </button>
    </Running>
  );
}
