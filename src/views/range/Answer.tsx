// The range in one sentence, and what narrowed it in another.
import type { ReactNode } from 'react';
import { liesIn, type Range, reserveOf, traitEffects } from '../../../src-worker/range/span.ts';
import { membersInWords } from '../../../src-worker/range/words.ts';
import type { PremiumUnit } from '../../shared/prices/premium.ts';
import { rangeDecimals, spanText } from '../../shared/range/RangeWords.tsx';
import { FAMILY } from '../../shared/range/use-range.ts';
import { currencyNames } from '../../shared/use-expiry.tsx';
import { setView } from '../../state/view.ts';
import { useHasFaults, useWorkspace } from '../../state/workspace.ts';
import { amountFormat } from '../../text/columns.ts';
import { counted, fixed } from '../../text/format.ts';
import { isFixedByVanillas } from './status.ts';

interface Props {
  name: string;
  range: Range;
  unit: PremiumUnit;
  isComplete: boolean;
  /** The user’s own model, and its present value. */
  marked: { text: string; pv?: number };
}

function Reserve({ range, marked }: Pick<Props, 'range' | 'marked'>): ReactNode {
  const { domestic } = currencyNames(useWorkspace().market);
  const reserve = reserveOf(range, marked.pv);
  if (reserve === undefined || marked.pv === undefined) return null;
  if (!reserve) return ` Your ${marked.text} price is below that, so it needs no reserve.`;
  const { decimals } = amountFormat([{ value: reserve }], false);
  return (
    <>
      {liesIn(range, marked.pv) ? ` From your ${marked.text} price,` : ` Your ${marked.text} price is above that, and`}{' '}
      the reserve is{' '}
      <strong>
        {fixed(reserve, decimals)}&nbsp;{domestic}
      </strong>
      .
    </>
  );
}

function Reasons({ range, unit, text }: Pick<Props, 'range' | 'unit'> & { text(pv: number): string }): ReactNode {
  const [first, second] = traitEffects(FAMILY, range);
  const { before, withHistory, members } = range;
  const { market, history } = useWorkspace();
  const isNarrowed = members.some(({ leftOut }) => leftOut === 'exotics');
  const isMarked = members.some(({ kept, contradicted }) => kept && contradicted);
  const showExotics = (): void => setView({ tab: 'calibration', calibration: 'mixing' });
  return (
    <p>
      {isNarrowed && before ? `The vanillas alone allow ${spanText(unit, before)}, within which` : 'Changing'} the{' '}
      {first.trait} moves it by up to {text(first.effect)}, and the {second.trait} by {text(second.effect)}.
      {members.some(({ kept, contradicted }) => !kept || contradicted) && ` ${membersInWords(range)}`}
      {isMarked && withHistory && ` Those that agree with the history give ${spanText(unit, withHistory)}.`}
      {!market.exotics?.length && (
        <>
          {' '}
          <button type="button" className="link" onClick={showExotics}>
            Exotic quotes
          </button>{' '}
          {history ? 'would narrow it.' : 'would narrow it, and so might a history.'}
        </>
      )}
    </p>
  );
}

export function Answer({ name, range, unit, isComplete, marked }: Props): ReactNode {
  const { low, high, members } = range;
  const look = useHasFaults() ? 'answer stale' : 'answer';
  const subject = <strong>{name}</strong>;
  if (!isComplete)
    return (
      <div className="answer" role="status">
        <p className="finding">Pricing {subject} under each model…</p>
        <p>
          {members.length} of {FAMILY.length} are done.
        </p>
      </div>
    );
  if (low === undefined || high === undefined) return <p className="finding">{subject} has no range.</p>;
  const text = (pv: number): string => fixed(unit.scale * pv, rangeDecimals(unit, { low, high }));
  if (isFixedByVanillas(range))
    return (
      <p className={`finding ${look}`} role="status">
        {subject} is worth {text((low + high) / 2)} ({unit.unit}) under every model, to within numerical error. The
        vanillas alone fix its price.
      </p>
    );
  const count = members.filter(({ kept }) => kept).length;
  return (
    <div className={look} role="status">
      <p className="finding">
        {subject} is worth <strong>{spanText(unit, { low, high })}</strong> ({unit.unit}), across{' '}
        {counted(count, 'model')}.<Reserve range={range} marked={marked} />
      </p>
      <Reasons range={range} unit={unit} text={text} />
    </div>
  );
}
