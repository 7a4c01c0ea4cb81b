// A range in a sentence.
import type { ReactNode } from 'react';
import type { Trade } from '../../../src-worker/products/registry.ts';
import type { Span } from '../../../src-worker/range/span.ts';
import { useJob } from '../../state/jobs/use-job.ts';
import { setView } from '../../state/view.ts';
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

export const RangeLink = ({ children }: { children: ReactNode }): ReactNode => (
  <button type="button" className="link" onClick={() => setView({ tab: 'range' })}>
    {children}
  </button>
);

export const RANGE_TO_COME = 'on its way';

/** For after a range that stands without its warnings. */
export function PegCaveat(): ReactNode {
  const isPeg = useJob('rangeLimits', {}).data?.some(({ code }) => code === 'peg');
  return isPeg && ' These quotes look like a peg’s, and none of the models knows its band.';
}

/** For beside a price. It is worked out once the user pauses. */
export function RangeInBrief({ trade, unit }: { trade: Trade; unit: PremiumUnit }): ReactNode {
  const { trades, isComplete } = useRange(useRested(trade) ? [trade] : []);
  const { low, high } = (isComplete && trades.at(0)) || {};
  const waiting = isComplete && trades.length ? 'not known' : RANGE_TO_COME;
  return (
    <>
      {' '}
      Its <RangeLink>model range</RangeLink> is{' '}
      {low === undefined || high === undefined ? waiting : <strong>{spanText(unit, { low, high })}</strong>}.
      <PegCaveat />
    </>
  );
}
