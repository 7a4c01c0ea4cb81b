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

/** A prediction, with the figures when it was made and once its change had been worked out. */
interface Answer {
  chosen: number;
  before: Readings;
  after?: Readings;
}

function Outcome({ asked, figures, answer }: Props<'choices'> & { answer: Answer }): ReactNode {
  const { chosen, before, after } = answer;
  if (!after)
    return (
      <p className="verdict open" aria-busy>
        Working it out…
      </p>
    );
  const truth = asked.choices.findIndex(({ when }) => isTrue(when, after, before));
  const finding = truth < 0 ? 'None of these holds.' : `The answer is “${asked.choices[truth].text}”.`;
  return (
    <Verdict kind={truth === chosen ? 'pass' : 'warn'}>
      <strong>{truth === chosen ? 'Right.' : finding}</strong>{' '}
      <LessonText text={asked.why} figures={figures} readings={after} before={before} />
    </Verdict>
  );
}

/** A step's text and its question. The text is the premise of a prediction, so its numbers stop when that is made. */
export function Questioned({ text, asked, figures, readings }: Numbers & { text: string; asked: Asked }): ReactNode {
  const [answer, setAnswer] = useState<Answer>();
  if (answer && !answer.after && isSettled(readings)) setAnswer({ ...answer, after: readings });
  const premise = { figures, readings: answer?.before ?? readings };
  const choose = (chosen: number): void => {
    setAnswer({ chosen, before: readings });
    for (const [path, value] of Object.entries(('change' in asked && asked.change) || {}))
      report(changeStage(path, value));
  };
  return (
    <>
      <p>
        <LessonText text={text} {...premise} />
      </p>
      <div className="question" role="group" aria-label="Question">
        <p>
          <LessonText text={asked.ask} {...premise} />
        </p>
        {'goal' in asked && <Goal asked={asked} {...premise} />}
        {'choices' in asked && answer && <Outcome asked={asked} answer={answer} {...premise} />}
        {'choices' in asked && !answer && (
          <div className="toolbar" role="group" aria-label="Your answer">
            {asked.choices.map((choice, n) => (
              <button key={n} type="button" disabled={!isSettled(readings)} onClick={() => choose(n)}>
                {choice.text}
              </button>
            ))}
          </div>
        )}
      </div>
    </>
  );
}
