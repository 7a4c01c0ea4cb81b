import katex from 'katex';
import 'katex/dist/katex.min.css';
import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import { pathOf, valueAt } from '../../../src-worker/workspace/parse.ts';
import { report } from '../../parts/controls/Field.tsx';
import { LiveSlider } from '../../parts/controls/LiveSlider.tsx';
import { Segmented } from '../../parts/controls/controls.tsx';
import { useViewStore, viewSchema } from '../../state/view.ts';
import { setValue, useWorkspace } from '../../state/workspace.ts';
import { fixed } from '../../text/format.ts';
import { LiveFigure } from './LiveFigure.tsx';
import type { Control, Lesson } from './format.ts';
import { leaveLesson, playStep } from './player.ts';
import { usePlaying } from './playing.ts';
import { reveal } from './reveal.ts';

/** KaTeX builds the nodes itself and trusts nothing, so a lesson file can hold no markup or link. */
function Formula({ tex }: { tex: string }): ReactNode {
  const element = useRef<HTMLSpanElement>(null);
  useEffect(
    () =>
      void (
        element.current &&
        katex.render(tex, element.current, { throwOnError: false, trust: false, maxSize: 4, strict: false })
      ),
    [tex],
  );
  return <span ref={element} />;
}

function StepControl({ control }: { control: Control }): ReactNode {
  const path = pathOf(control.path);
  const view = useViewStore();
  const value = valueAt({ ...useWorkspace(), view }, path);
  const change = (next: unknown, gesture?: string): void =>
    path[0] === 'view'
      ? useViewStore.setState(viewSchema.parse({ ...view, [path[1]]: next }))
      : report(setValue(path, next, gesture));
  if ('options' in control) {
    const chosen = String(control.options.findIndex(([choice]) => choice === value));
    return (
      <>
        <span className="note">{control.label}</span>
        <Segmented
          label={control.label}
          value={chosen}
          options={control.options.map(([, text], n) => [String(n), text] as const)}
          onChange={(n) => change(control.options[Number(n)][0])}
        />
      </>
    );
  }
  const { label, min, max, step, scale = 1, digits = 2, unit = '' } = control;
  return (
    <LiveSlider
      label={label}
      value={typeof value === 'number' ? value : min}
      min={min}
      max={max}
      step={step}
      text={(shown) => fixed(shown * scale, digits) + unit}
      onChange={change}
    />
  );
}

export default function LessonBar({ lesson }: { lesson: Lesson }): ReactNode {
  const { step: index, presenting } = usePlaying();
  const step = lesson.steps[index];
  const figures = { ...lesson.figures, ...step.figures };
  const isLast = index === lesson.steps.length - 1;
  // A slider, field or grid keeps the arrow keys while it has the focus; a presenter's clicker sends the page keys.
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const isTaken =
      event.defaultPrevented || (event.target as Element).closest('input, select, textarea, [role="tablist"], dialog');
    const move = { PageDown: 1, PageUp: -1, ...(!isTaken && { ArrowRight: 1, ArrowLeft: -1 }) }[event.key];
    if (event.key === 'Escape' && !isTaken) usePlaying.setState({ presenting: false });
    if (!move || !lesson.steps[index + move]) return;
    event.preventDefault();
    playStep(lesson, index + move);
  });
  useEffect(() => {
    if (!presenting) return undefined;
    document.documentElement.classList.add('presenting');
    addEventListener('keydown', onKey);
    return () => {
      document.documentElement.classList.remove('presenting');
      removeEventListener('keydown', onKey);
    };
  }, [presenting]);
  useEffect(() => reveal(step.show), [step, presenting]);
  const parts = step.text.split(/(\$[^$]+\$|\{\{\w+\}\})/).map((part, n) => {
    const key = `${index} ${n}`;
    if (n % 2 === 0) return part;
    if (part.startsWith('$')) return <Formula key={key} tex={part.slice(1, -1)} />;
    return <LiveFigure key={key} figure={figures[part.slice(2, -2)]} />;
  });
  return (
    <section className="lesson" aria-label="Lesson">
      <div className="toolbar">
        <h2>{step.title}</h2>
        <span className="note spacer">
          {lesson.title}, step {index + 1} of {lesson.steps.length}
        </span>
        <button
          type="button"
          aria-pressed={presenting}
          title="Large type, and the arrow keys turn the steps"
          onClick={() => usePlaying.setState({ presenting: !presenting })}
        >
          {presenting ? 'Stop presenting' : 'Present'}
        </button>
        <button type="button" onClick={leaveLesson}>
          Leave
        </button>
      </div>
      <p>{parts}</p>
      <div className="toolbar">
        <div className="control">
          <StepControl key={index} control={step.control} />
        </div>
        <span className="spacer" />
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
