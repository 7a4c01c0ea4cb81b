import type { ReactNode } from 'react';
import { dateAndTimeAt, parseTimeOfDay, spellTimeOfDay, timeOfDayLabel } from '../../src-worker/format/time-of-day.ts';
import type { When } from '../../src-worker/format/when.ts';
import { conventionsOf } from '../../src-worker/workspace/conventions.ts';
import { Field, report } from '../parts/controls/Field.tsx';
import { currentWorkspace, setValue, useWorkspace } from '../state/workspace.ts';

function localZone(): string {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  return parseTimeOfDay(`00:00 ${zone}`) ? zone : 'UTC';
}

const setMoment = (valuationDate?: When, valuationTime?: string): string | undefined =>
  setValue(['market'], { ...currentWorkspace().market, valuationDate, valuationTime });

function setToNow(): void {
  const { date, time } = dateAndTimeAt(Date.now(), localZone());
  report(setMoment(date, time));
}

/** The valuation date, with its time once there is one. */
export function ValuationFields(): ReactNode {
  const { market } = useWorkspace();
  const { valuationDate, valuationTime } = market;
  const usualZone = parseTimeOfDay(valuationTime ?? '')?.zone ?? localZone();
  return (
    <>
      <Field
        label="Valuation date"
        kind="when"
        path={['market', 'valuationDate']}
        placeholder="no calendar"
        store={(date) => setMoment(date, date === undefined ? undefined : valuationTime)}
      />
      <button type="button" className="link now" title="Value at this computer’s date and time" onClick={setToNow}>
        Now
      </button>
      {(valuationDate ?? valuationTime) && (
        <div className="span">
          <Field
            label="Valuation time"
            term="valuationTime"
            kind="text"
            path={['market', 'valuationTime']}
            placeholder={`the cut: ${timeOfDayLabel(conventionsOf(market).cut)}`}
            store={(text) => setValue(['market', 'valuationTime'], text && spellTimeOfDay(String(text), usualZone))}
          />
        </div>
      )}
    </>
  );
}
