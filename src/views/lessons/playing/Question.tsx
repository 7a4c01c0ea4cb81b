// The learner sets or predicts something, and the live numbers judge it.
import { useState, type ReactNode } from 'react';
import { report } from '../../../parts/controls/Field.tsx';
import { holds } from '../figures/conditions.ts';
import type { Readings } from '../figures/Readings.tsx';
import type { Question as Asked } from '../format.ts';
import { LessonText, type Numbers } from './LessonText.tsx';
import { changeStage } from './player.ts';

type Props<Key extends string> = Numbers & { asked: Extract<Asked, Record<Key, unknown>> };

const isSettled = (readings: Readings): boolean => Object.values(readings).every(({ isBusy }) => !isBusy);

/** A condition on a figure that has no value does not hold. */
function isTrue(condition: string, now: Readings, before = now): boolean {
  try {
    return holds(condition, (name, isBefore) => (isBefore ? before : now)[name].value ?? NaN);
  } catch {
    return false;
  }
}

const Verdict = ({ kind, children }: { kind: 'pass' | 'warn' | 'open'; children: ReactNode }): ReactNode => (
  <p className={`verdict ${kind}`} role="status">
    {children}
  </p>
);

function Goal({ asked, ...numbers }: Props<'goal'>): ReactNode {
  const [wasMet, setMet] = useState(false);
  // Between an edit and its results, the last verdict stands.
  const isMet = isSettled(numbers.readings) ? isTrue(asked.goal, numbers.readings) : wasMet;
  if (isMet !== wasMet) setMet(isMet);
  if (!isMet) return <Verdict kind="open">Not there yet.</Verdict>;
  return (
    <Verdict kind="pass">
      <strong>That is it.</strong> <LessonText text={asked.why} {...numbers} />
    </Verdict>
  );
}

function Prediction({ asked, figures, readings }: Props<'choices'>): ReactNode {
  const { choices, change = {}, why } = asked;
  const [answer, setAnswer] = useState<{ chosen: number; before: Readings; after?: Readings }>();
  if (answer && !answer.after && isSettled(readings)) setAnswer({ ...answer, after: readings });
  const choose = (chosen: number): void => {
    setAnswer({ chosen, before: readings });
    for (const [path, value] of Object.entries(change)) report(changeStage(path, value));
  };
  if (!answer)
    return (
      <div className="toolbar" role="group" aria-label="Your answer">
        {choices.map(({ text }, n) => (
          <button key={n} type="button" disabled={!isSettled(readings)} onClick={() => choose(n)}>
            {text}
          </button>
        ))}
      </div>
    );
  const { chosen, before, after } = answer;
  if (!after)
    return (
      <p className="verdict open" aria-busy>
        Working it out…
      </p>
    );
  const truth = choices.findIndex(({ when }) => isTrue(when, after, before));
  const correction = truth < 0 ? 'None of them holds here.' : `No: ${choices[truth].text}.`;
  return (
    <Verdict kind={truth === chosen ? 'pass' : 'warn'}>
      <strong>{truth === chosen ? `Right: ${choices[chosen].text}.` : correction}</strong>{' '}
      <LessonText text={why} figures={figures} readings={after} before={before} />
    </Verdict>
  );
}

export const Question = ({ asked, ...numbers }: Numbers & { asked: Asked }): ReactNode => (
  <div className="question" role="group" aria-label="Question">
    <p>
      <LessonText text={asked.ask} {...numbers} />
    </p>
    {'goal' in asked ? <Goal asked={asked} {...numbers} /> : <Prediction asked={asked} {...numbers} />}
  </div>
);
