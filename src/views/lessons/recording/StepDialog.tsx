import { useId, useState, type FormEvent, type ReactNode } from 'react';
import { Labelled, Select } from '../../../parts/controls/controls.tsx';
import { Dialog } from '../../../parts/controls/Dialog.tsx';
import { useExpiry } from '../../../shared/use-expiry.tsx';
import { usePair } from '../../../state/workspace.ts';
import { presentStage, reviseDraft, useDraft } from './draft.ts';
import { controlsOnOffer } from './offers.ts';

/** The panels of the view, those in sight first. */
function panelTitles(): string[] {
  const panels = [...document.querySelectorAll('.view section.panel')];
  const top = document.querySelector('.view')?.getBoundingClientRect().top ?? 0;
  const isPassed = (panel: Element): number => Number(panel.getBoundingClientRect().top < top - 40);
  return [...new Set(panels.sort((a, b) => isPassed(a) - isPassed(b)).map(({ ariaLabel }) => ariaLabel ?? ''))];
}

/** Adds what is on screen as a step or, with `index`, rewords one. */
export function StepDialog({ index, onClose }: { index?: number; onClose(): void }): ReactNode {
  const { steps } = useDraft();
  const old = index === undefined ? undefined : steps[index];
  const [pictures] = useState(panelTitles);
  const { expiry } = useExpiry();
  const controls = controlsOnOffer(usePair() ? undefined : expiry);
  const [typed, setTyped] = useState({
    title: old?.title ?? '',
    text: old?.text ?? '',
    show: pictures[0],
    control: '',
  });
  const [objection, setObjection] = useState<string>();
  const form = useId();
  const keep = (event: FormEvent): void => {
    event.preventDefault();
    const { title, text, show, control } = typed;
    const handed = controls.find((offer) => offer.control?.label === control);
    const step = old ? { ...old, title, text } : { title, text, show, ...handed, ...presentStage() };
    const refusal = reviseDraft({ steps: steps.toSpliced(index ?? steps.length, 1, step) });
    setObjection(refusal);
    if (!refusal) onClose();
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
        <Labelled label="Text" unit="(a formula goes between dollar signs)">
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
        {!old && (
          <div className="toolbar">
            <Select
              label="Picture"
              value={typed.show}
              options={pictures.map((title) => [title, title] as const)}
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
      </form>
      {objection && (
        <p className="message error" role="alert">
          {objection}
        </p>
      )}
    </Dialog>
  );
}
