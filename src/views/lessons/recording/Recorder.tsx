// The bar that stays above the workbench while a lesson is recorded.
import { useState, type ReactNode } from 'react';
import { Labelled } from '../../../parts/controls/controls.tsx';
import { Dialog } from '../../../parts/controls/Dialog.tsx';
import { report } from '../../../parts/controls/Field.tsx';
import { useViewStore } from '../../../state/view.ts';
import { counted } from '../../../text/format.ts';
import { downloadLesson } from '../files.ts';
import type { Step } from '../format.ts';
import { playStep } from '../playing/player.ts';
import { usePlaying } from '../playing/playing.ts';
import { useKeptPlace } from '../use-kept-place.ts';
import { reviseDraft, useDraft } from './draft.ts';
import { StepDialog } from './StepDialog.tsx';

function StepList({ onEdit, onClose }: { onEdit(index: number): void; onClose(): void }): ReactNode {
  const { steps } = useDraft();
  const moveUp = (n: number): void => report(reviseDraft({ steps: steps.toSpliced(n - 1, 2, steps[n], steps[n - 1]) }));
  const [removed, setRemoved] = useState<{ step: Step; place: number }[]>([]);
  const latest = removed.at(-1);
  const remove = (place: number): void => {
    setRemoved([...removed, { step: steps[place], place }]);
    report(reviseDraft({ steps: steps.toSpliced(place, 1) }));
  };
  const restore = ({ step, place }: (typeof removed)[number]): void => {
    setRemoved(removed.slice(0, -1));
    report(reviseDraft({ steps: steps.toSpliced(place, 0, step) }));
  };
  return (
    <Dialog title="The steps so far" onClose={onClose}>
      {steps.map(({ title }, n) => (
        <div key={n} className="toolbar" role="group" aria-label={`Step ${n + 1}`}>
          <span className="spacer">
            {n + 1}. {title}
          </span>
          <button type="button" onClick={() => onEdit(n)}>
            Edit
          </button>
          <button type="button" disabled={!n} onClick={() => moveUp(n)}>
            Move up
          </button>
          <button type="button" onClick={() => remove(n)}>
            Remove
          </button>
        </div>
      ))}
      {latest && (
        <div className="toolbar" role="status">
          <span className="spacer note">Removed “{latest.step.title}”.</span>
          <button type="button" onClick={() => restore(latest)}>
            Put it back
          </button>
        </div>
      )}
    </Dialog>
  );
}

export default function Recorder(): ReactNode {
  const draft = useDraft();
  useKeptPlace({ isRecording: true });
  const isOnLessons = useViewStore(({ tab }) => tab === 'lessons');
  const [open, setOpen] = useState<'list' | 'new' | number>();
  const close = (): void => setOpen(undefined);
  const isEmpty = !draft.steps.length;
  return (
    <section className="lesson recorder toolbar" aria-label="Recording">
      <Labelled label="Lesson">
        {(id) => (
          <input
            id={id}
            defaultValue={draft.title}
            onBlur={({ target }) => report(reviseDraft({ title: target.value.trim() || draft.title }))}
          />
        )}
      </Labelled>
      <button type="button" className="primary" disabled={isOnLessons} onClick={() => setOpen('new')}>
        Add this view
      </button>
      <button type="button" disabled={isEmpty} onClick={() => setOpen('list')}>
        {counted(draft.steps.length, 'step')}
      </button>
      <span className="spacer" />
      <button type="button" disabled={isEmpty} onClick={() => playStep(draft, 0)}>
        Play
      </button>
      <button type="button" disabled={isEmpty} onClick={() => downloadLesson(draft)}>
        Save the file
      </button>
      <button
        type="button"
        className="quiet"
        title="The steps are kept for next time"
        onClick={() => usePlaying.setState({ isRecording: false })}
      >
        Close
      </button>
      {open === 'list' && <StepList onEdit={setOpen} onClose={close} />}
      {open !== undefined && open !== 'list' && (
        <StepDialog index={open === 'new' ? undefined : open} onClose={close} />
      )}
    </section>
  );
}
