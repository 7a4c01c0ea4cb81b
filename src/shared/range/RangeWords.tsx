// A range in a sentence.
import type { ReactNode } from 'react';
import type { Trade } from '../../../src-worker/products/registry.ts';
import type { Span } from '../../../src-worker/range/span.ts';
import { useJob } from '../../state/jobs/use-job.ts';
import { setView, useView } from '../../state/view.ts';
import { amountFormat } from '../../text/columns.ts';
import { fixed } from '../../text/format.ts';
import type { PremiumUnit } from '../prices/premium.ts';
import { useRange } from './use-range.ts';
import { useRested } from './use-rested.ts';

/** A range is known less finely than a price, so it is given one decimal fewer, unless its ends are under 1. */
export function rangeDecimals({ scale, precision }: PremiumUnit, { low, high }: Span): number {
  const amounts = [low, high].map((end) => ({ value: scale * end }));
  if (precision.decimals === undefined) return amountFormat(amounts, false).decimals;
  return amounts.every(({ value }) => Math.abs(value) < 1) ? precision.decimals : precision.decimals - 1;
}

export function spanText(unit: PremiumUnit, span: Span): string {
  const [low, high] = [span.low, span.high].map((end) => fixed(unit.scale * end, rangeDecimals(unit, span)));
  return low === high ? low : `${low} to ${high}`;
}

/** For after a range that stands without its warnings. */
function PegCaveat(): ReactNode {
  const isPeg = useJob('rangeLimits', {}).data?.some(({ code }) => code === 'peg');
  return isPeg && ' These quotes look like a peg’s, and none of the models knows its band.';
}

/** To follow a sentence that gives a price. `children` is the range, once it is known. */
export function ItsRange({ children }: { children: ReactNode }): ReactNode {
  const [isShown] = useView('showRange');
  if (!isShown) return null;
  return (
    <>
      {' '}
      Its{' '}
      <button type="button" className="link" onClick={() => setView({ tab: 'range' })}>
        model range
      </button>{' '}
      is {children ?? 'on its way'}.
      <PegCaveat />
    </>
  );
}

/** One trade's. It is worked out once the user pauses. */
export function RangeInBrief({ trade, unit }: { trade: Trade; unit: PremiumUnit }): ReactNode {
  const [isShown] = useView('showRange');
  const { trades, isComplete } = useRange(useRested(trade) && isShown ? [trade] : []);
  const range = isComplete ? trades.at(0) : undefined;
  const { low, high } = range ?? {};
  const text = low === undefined || high === undefined ? 'not known' : <strong>{spanText(unit, { low, high })}</strong>;
  return <ItsRange>{range && text}</ItsRange>;
}
