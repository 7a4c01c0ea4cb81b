import { useState, type ReactNode } from 'react';
import { whatFloats } from '../../../src-worker/products/floating.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import { report } from '../../parts/controls/Field.tsx';
import { RunOnce } from '../../shared/RunOnce.tsx';
import { notify } from '../../state/notices.ts';
import { currentWorkspace, setValue, useWorkspace } from '../../state/workspace.ts';
import { counted } from '../../text/format.ts';

/** Fixes the levels and dates of those of the trades that float. */
export function BookButton({ trades, label }: { trades: Trade[]; label: string }): ReactNode {
  const { valuationDate } = useWorkspace().market;
  const [isBooking, setBooking] = useState(false);
  const floating = trades.filter((trade) => whatFloats(trade, !!valuationDate).length);
  const apply = (booked?: Trade[]): void => {
    setBooking(false);
    if (!booked) return;
    const byId = new Map(booked.map((trade) => [trade.id, trade]));
    report(
      setValue(
        ['trades'],
        currentWorkspace().trades?.map((trade) => byId.get(trade.id) ?? trade),
      ),
    );
    const fixed = valuationDate
      ? 'levels and dates are fixed'
      : 'levels are fixed. Give the market a valuation date to fix the dates too';
    notify(`Booked ${counted(booked.length, 'trade')} at an unchanged price: the ${fixed}.`);
  };
  if (!floating.length) return null;
  if (isBooking) return <RunOnce name="book" args={{ trades: floating }} doing="Booking" onDone={apply} />;
  return (
    <button
      type="button"
      title="Write out the strike, dates and fixings as they stand today"
      onClick={() => setBooking(true)}
    >
      {label}
    </button>
  );
}
