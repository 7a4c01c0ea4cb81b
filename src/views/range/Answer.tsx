// The range in one sentence, and what narrowed it in another.
import type { ReactNode } from 'react';
import { type Range, traitEffects } from '../../../src-worker/range/span.ts';
import { membersInWords } from '../../../src-worker/range/words.ts';
import type { PremiumUnit } from '../../shared/prices/premium.ts';
import { rangeDecimals, spanText } from '../../shared/range/RangeWords.tsx';
import { FAMILY } from '../../shared/range/use-range.ts';
import { setView } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { fixed } from '../../text/format.ts';

interface Props {
  name: string;
  range: Range;
  unit: PremiumUnit;
  isComplete: boolean;
}

function Narrowing({ range, unit }: Pick<Props, 'range' | 'unit'>): ReactNode {
  const { before, withHistory, members } = range;
  const { market, history } = useWorkspace();
  const isNarrowed = members.some(({ leftOut }) => leftOut === 'exotics');
  const isMarked = members.some(({ kept, contradicted }) => kept && contradicted);
  const showExotics = (): void => setView({ tab: 'calibration', calibration: 'mixing' });
  return (
    <p>
      {membersInWords(range)}
      {isNarrowed && before && ` Without the exotic quotes it would be ${spanText(unit, before)}.`}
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

export function Answer({ name, range, unit, isComplete }: Props): ReactNode {
  const { low, high, before, uncertainty = 0, members } = range;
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
  if (low === undefined || high === undefined || !before) return <p className="finding">{subject} has no range.</p>;
  const text = (pv: number): string => fixed(unit.scale * pv, rangeDecimals(unit, { low, high }));
  if (before.high - before.low <= 2 * uncertainty)
    return (
      <p className="finding answer" role="status">
        {subject} is worth {text((low + high) / 2)} ({unit.unit}) under every model, to within numerical error. The
        vanillas alone fix its price.
      </p>
    );
  const [first, second] = traitEffects(FAMILY, range);
  return (
    <div className="answer" role="status">
      <p className="finding">
        {subject} is worth <strong>{spanText(unit, { low, high })}</strong> ({unit.unit}); the {first.trait} matters
        most, and alone moves it by up to {text(first.effect)}, against {text(second.effect)} for the {second.trait}.
      </p>
      <Narrowing range={range} unit={unit} />
    </div>
  );
}
