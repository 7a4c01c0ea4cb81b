import { type ReactNode, useId } from 'react';
import { Chart } from '../../parts/charts/Chart.tsx';
import { Segmented } from '../../parts/controls/controls.tsx';
import { Dialog } from '../../parts/controls/Dialog.tsx';
import { Fold } from '../../parts/controls/Panel.tsx';
import { answer, choiceName } from './choices.ts';
import { ImportDetails, USUAL_ORDER } from './ImportDetails.tsx';
import { MarketFields } from './MarketFields.tsx';
import { applyPending, closeImport, describe, type PendingImport, reviseImport, withoutFlags } from './pending.ts';
import { smilePreview } from './smile-preview.ts';

function Notes({ title, notes }: { title: string; notes: string[] }): ReactNode {
  return (
    notes.length > 0 && (
      <div>
        <h3>{title}</h3>
        <ul>
          {notes.map((note) => (
            <li key={note}>{withoutFlags(note)}</li>
          ))}
        </ul>
      </div>
    )
  );
}

/** What was read, or what stands in the way, with a button for each answer. */
function Outcome({ pending: { proposal, answers } }: { pending: PendingImport }): ReactNode {
  const { workspace, problem = '', question, columns, draft } = proposal;
  const read = `Read ${describe(proposal)}, as ${proposal.layout}.`;
  if (workspace) return <p>{read}</p>;
  if (draft && question?.option === 'spot' && !answers.options.spot && !proposal.says.spot)
    return <p>{read} Type the spot, and press Enter.</p>;
  const lacksHeaders = !answers.options.roles && columns.length > 0 && columns.every(({ header }) => !header);
  const usualRoles = Object.fromEntries(columns.map(({ index }, k) => [index, USUAL_ORDER[k] ?? 'ignore']));
  return (
    <>
      <p className={question?.choices.length ? 'message warn' : 'message error'} role="alert">
        {withoutFlags(problem)}
      </p>
      <div className="toolbar">
        {question?.choices.slice(0, 40).map((choice) => (
          <button key={choice} type="button" onClick={() => answer(question.option, choice)}>
            {choiceName(question.option, choice)}
          </button>
        ))}
        {lacksHeaders && (
          <button type="button" onClick={() => reviseImport({ roles: usualRoles })}>
            They are {USUAL_ORDER.slice(0, columns.length).join(', ')}
          </button>
        )}
      </div>
    </>
  );
}

export default function ImportDialog({ pending }: { pending: PendingImport }): ReactNode {
  const form = useId();
  const { proposal, base, answers, past } = pending;
  const { draft, holds, assumed, ignored, workspace } = proposal;
  const targets = [
    ['same', `New quotes for ${base.market.underlying}`],
    ['other', 'Another market'],
  ] as const;
  // Enter may come before the last keystroke is read, so the button waits only where nothing has been understood.
  const canApply = !!workspace || (!!holds && !proposal.question?.choices.length);
  return (
    <Dialog
      title="Import preview"
      onClose={closeImport}
      actions={
        <>
          {past?.kept && (
            <button type="button" onClick={closeImport}>
              Only the history
            </button>
          )}
          <button type="submit" form={form} className="primary" disabled={!canApply}>
            Apply
          </button>
        </>
      }
    >
      {past && (
        <p className={past.kept ? 'message' : 'message warn'} role="status">
          <strong>{past.note}</strong>{' '}
          {holds === 'vols' && 'Apply takes its last day as quotes, and the history goes where they go.'}
        </p>
      )}
      <div className="import">
        <form
          id={form}
          onSubmit={(event) => {
            event.preventDefault();
            void applyPending();
          }}
        >
          {holds === 'vols' && (
            <Segmented
              label="These quotes are"
              value={answers.target ?? proposal.target}
              options={targets}
              onChange={(target) => reviseImport({}, target)}
            />
          )}
          <Outcome pending={pending} />
          {holds === 'vols' && <MarketFields pending={pending} />}
        </form>
        {holds === 'vols' && draft && (
          <Chart id="smiles-as-read" title="Smiles as read" figure={smilePreview(draft.quotes)} height={215} />
        )}
      </div>
      <div className="import-notes">
        <Notes title="Assumed" notes={assumed} />
        <Notes title="Ignored" notes={ignored} />
      </div>
      <Fold title="Columns and options">
        <ImportDetails pending={pending} />
      </Fold>
    </Dialog>
  );
}
