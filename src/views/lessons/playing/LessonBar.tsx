import { useEffect, useEffectEvent, useMemo, type ReactNode } from 'react';
import { notify } from '../../../state/notices.ts';
import { useSpotlight } from '../../../state/spotlight.ts';
import { WithReadings, type Readings } from '../figures/Readings.tsx';
import { figuresUsedBy, type Lesson, type Step } from '../format.ts';
import { linkTo, nameInLinks } from '../links.ts';
import { useKeptPlace } from '../use-kept-place.ts';
import { LessonText } from './LessonText.tsx';
import { leaveLesson, playStep } from './player.ts';
import { usePlaying } from './playing.ts';
import { Questioned } from './Question.tsx';
import { reveal, spotlight } from './reveal.ts';
import { StepControl } from './StepControl.tsx';

/** A slider that was moved by hand gives the arrow keys back to the presenter. */
const releaseFocus = (): void => (document.activeElement as HTMLElement | null)?.blur();

function usePresenting(lesson: Lesson): void {
  const { step: index, presenting } = usePlaying();
  // A slider, field or grid keeps the arrow keys while it has the focus; a presenter's clicker sends the page keys.
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const isTaken =
      event.defaultPrevented || (event.target as Element).closest('input, select, textarea, [role="tablist"], dialog');
    const move = { PageDown: 1, PageUp: -1, ...(!isTaken && { ArrowRight: 1, ArrowLeft: -1 }) }[event.key];
    if (event.key === 'Escape') usePlaying.setState({ presenting: false });
    if (!move || !lesson.steps[index + move]) return;
    event.preventDefault();
    playStep(lesson, index + move);
  });
  useEffect(() => {
    if (!presenting) return undefined;
    document.documentElement.classList.add('presenting');
    useSpotlight.setState({ isOn: true });
    addEventListener('keydown', onKey);
    return () => {
      document.documentElement.classList.remove('presenting');
      useSpotlight.setState({ isOn: false });
      removeEventListener('keydown', onKey);
    };
  }, [presenting]);
  const step = lesson.steps[index];
  useEffect(() => (presenting ? spotlight : reveal)(step.show), [step, presenting]);
}

/** Why each figure that reads "none" has no value. */
const Gaps = ({ readings }: { readings: Readings }): ReactNode =>
  Object.entries(readings)
    .filter(([, { value, isBusy }]) => value === undefined && !isBusy)
    .map(([name, { fault = 'Check the expiry, label, trade or field that it names.' }]) => (
      <div key={name} className="message warn">
        The figure “{name}” has no value. {fault}
      </div>
    ));

function Words({ lesson, step }: { lesson: Lesson; step: Step }): ReactNode {
  const { text, question: asked } = step;
  const figures = { ...lesson.figures, ...step.figures };
  const names = figuresUsedBy(step);
  return (
    <WithReadings figures={names.map((name) => [name, figures[name]])}>
      {(readings) => (
        <div className="words">
          {asked ? (
            <Questioned text={text} asked={asked} figures={figures} readings={readings} />
          ) : (
            <p>
              <LessonText text={text} figures={figures} readings={readings} />
            </p>
          )}
          <Gaps readings={readings} />
        </div>
      )}
    </WithReadings>
  );
}

async function copyLink(toStep: string): Promise<void> {
  const link = `${location.href.split('#')[0]}#${toStep}`;
  try {
    await navigator.clipboard.writeText(link);
    notify('Copied a link to this step.');
  } catch {
    notify('The browser would not copy the link to this step, so here it is.', 'error', { details: [link] });
  }
}

export default function LessonBar({ lesson }: { lesson: Lesson }): ReactNode {
  const { step: index, presenting, isRecording } = usePlaying();
  const name = useMemo(() => nameInLinks(lesson), [lesson]);
  const link = linkTo(name, index);
  useKeptPlace({ link: presenting ? `${link}&present` : link, isRecording });
  usePresenting(lesson);
  const step = lesson.steps[index];
  const isLast = index === lesson.steps.length - 1;
  const togglePresenting = (): void => usePlaying.setState({ presenting: !presenting });
  return (
    <section className="lesson" aria-label="Lesson">
      <div className="toolbar">
        <h2>{step.title}</h2>
        {!presenting && (
          <>
            <span className="note spacer">
              {lesson.title}, step {index + 1} of {lesson.steps.length}
            </span>
            <button type="button" className="quiet" onClick={() => void copyLink(link)}>
              Copy link
            </button>
            <button
              type="button"
              title="One large picture a step, turned with the arrow keys"
              onClick={togglePresenting}
            >
              Present
            </button>
            <button type="button" onClick={leaveLesson}>
              Leave
            </button>
          </>
        )}
      </div>
      <Words key={`${lesson.title} ${index}`} lesson={lesson} step={step} />
      <div className="toolbar turning">
        <div className="control" onPointerUp={() => presenting && releaseFocus()}>
          {step.control && <StepControl key={index} control={step.control} />}
        </div>
        {presenting && (
          <button type="button" className="quiet" onClick={togglePresenting}>
            Stop presenting
          </button>
        )}
        <span className="spacer note">{presenting && `${index + 1} of ${lesson.steps.length}`}</span>
        <button type="button" disabled={index === 0} onClick={() => playStep(lesson, index - 1)}>
          Back
        </button>
        <button
          type="button"
          className="primary"
          onClick={() => (isLast ? leaveLesson() : playStep(lesson, index + 1))}
        >
          {isLast ? 'Finish' : 'Next'}
        </button>
      </div>
    </section>
  );
}
