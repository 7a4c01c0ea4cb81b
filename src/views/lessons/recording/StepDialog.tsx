import { useId, useState, type FormEvent, type ReactNode } from 'react';
import { create } from 'zustand';
import { Labelled, Select, Toggle } from '../../../parts/controls/controls.tsx';
import { Dialog } from '../../../parts/controls/Dialog.tsx';
import { useExpiry } from '../../../shared/use-expiry.tsx';
import { usePair } from '../../../state/workspace.ts';
import { LessonText } from '../playing/LessonText.tsx';
import { presentStage, reviseDraft, useDraft } from './draft.ts';
import { controlsOnOffer, whatIsNotKept } from './offers.ts';

/** The panels of the view, those in sight first. */
function panelOptions(): [id: string, title: string][] {
  const panels = [...document.querySelectorAll<HTMLElement>('.view section.panel')];
  const top = document.querySelector('.view')?.getBoundingClientRect().top ?? 0;
  const isPassed = (panel: Element): number => Number(panel.getBoundingClientRect().top < top - 40);
  panels.sort((a, b) => isPassed(a) - isPassed(b));
  return [...new Map(panels.map(({ dataset, ariaLabel }) => [dataset.panel ?? '', ariaLabel ?? '']))];
}

const NO_WORDS = { title: '', text: '' };

/** A new step's words wait here, so that closing the dialog to set the view loses none. */
const useUnsent = create(() => NO_WORDS);

/** Adds what is on screen as a step or, with `index`, edits one. */
export function StepDialog({ index, onClose }: { index?: number; onClose(): void }): ReactNode {
  const { steps } = useDraft();
  const old = index === undefined ? undefined : steps[index];
  const [pictures] = useState(panelOptions);
  const { expiry } = useExpiry();
  const controls = controlsOnOffer(usePair() ? undefined : expiry);
  const { title, text } = old ?? useUnsent.getState();
  const [typed, setState] = useState({ title, text, show: pictures[0]?.[0], control: '' });
  const setTyped = (next: typeof typed): void => {
    setState(next);
    if (!old) useUnsent.setState({ title: next.title, text: next.text });
  };
  const [takesView, setTakesView] = useState(!old);
  const [objection, setObjection] = useState<string>();
  const form = useId();
  const keep = (event: FormEvent): void => {
    event.preventDefault();
    const { show, control, ...words } = typed;
    const handed = controls.find((offer) => offer.control?.label === control);
    const step = takesView ? { ...words, show, ...handed, ...presentStage() } : { ...old, ...words };
    const refusal = reviseDraft({ steps: steps.toSpliced(index ?? steps.length, 1, step) });
    setObjection(refusal);
    if (refusal) return;
    if (!old) useUnsent.setState(NO_WORDS);
    onClose();
  };
  const actions = (
    <button type="submit" form={form} className="primary">
      {old ? 'Keep' : 'Add'}
    </button>
  );
  return (
    <Dialog title={`Step ${1 + (index ?? steps.length)}`} onClose={onClose} actions={actions}>
      <form id={form} className="body" onSubmit={keep}>
        <Labelled label="Heading">
          {(id) => (
            <input
              id={id}
              required
              value={typed.title}
              onChange={({ target }) => setTyped({ ...typed, title: target.value })}
            />
          )}
        </Labelled>
        <Labelled label="Text" unit="(a formula goes between dollar signs; \$ is the sign itself)">
          {(id) => (
            <textarea
              id={id}
              required
              rows={5}
              value={typed.text}
              onChange={({ target }) => setTyped({ ...typed, text: target.value })}
            />
          )}
        </Labelled>
        {typed.text.includes('$') && (
          <p role="note" aria-label="As it will read">
            <LessonText text={typed.text} figures={{}} readings={{}} />
          </p>
        )}
        {old && pictures.length > 0 && (
          <Toggle label="Take the view that is on screen now" checked={takesView} onChange={setTakesView} />
        )}
        {takesView && (
          <div className="toolbar">
            <Select
              label="Picture"
              value={typed.show}
              options={pictures}
              onChange={(show) => setTyped({ ...typed, show })}
            />
            <Select
              label="The learner moves"
              value={typed.control}
              options={[
                ['', 'Nothing'],
                ...controls.map(({ control }) => [control?.label ?? '', control?.label ?? ''] as const),
              ]}
              onChange={(control) => setTyped({ ...typed, control })}
            />
          </div>
        )}
        {takesView && <p className="note">{whatIsNotKept(typed.control)}</p>}
      </form>
      {objection && (
        <p className="message error" role="alert">
          {objection}
        </p>
      )}
    </Dialog>
  );
}
