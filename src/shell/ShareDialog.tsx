import { type ReactNode, useMemo, useState } from 'react';
import { columnsOf, dayCountOf, withoutHistory } from '../../src-worker/workspace/history.ts';
import type { Workspace } from '../../src-worker/workspace/schema.ts';
import { useViewStore } from '../state/view.ts';
import { wholeWorkspace } from '../state/workspace.ts';
import { Labelled, Toggle } from '../parts/controls/controls.tsx';
import { Dialog } from '../parts/controls/Dialog.tsx';
import { fixed } from '../text/format.ts';
import { downloadWorkspace } from '../state/keeping/files.ts';
import { encodeLink } from '../state/keeping/link.ts';

/** Many mail and chat programs cut a longer link. */
const SAFE_LENGTH = 8000;
/** No history with more figures packs into a safe link, so it is not tried unless asked for. */
const MOST_FIGURES = SAFE_LENGTH;

const linkOf = (workspace: Workspace): string =>
  `${location.href.split('#')[0]}#${encodeLink({ workspace, view: useViewStore.getState() })}`;

function fitsWithHistory(workspace: Workspace): boolean {
  const { history } = workspace;
  if (!history || dayCountOf(history) * columnsOf(history).length > MOST_FIGURES) return false;
  return linkOf(workspace).length <= SAFE_LENGTH;
}

export default function ShareDialog({ onClose }: { onClose(): void }): ReactNode {
  const [workspace] = useState(wholeWorkspace);
  const [withHistory, setWithHistory] = useState(() => fitsWithHistory(workspace));
  const link = useMemo(() => linkOf(withHistory ? workspace : withoutHistory(workspace)), [workspace, withHistory]);
  const [outcome, setOutcome] = useState('');
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(link);
      setOutcome('Copied.');
    } catch {
      setOutcome('The browser would not copy it: select the link and copy it yourself.');
    }
  };
  return (
    <Dialog title="Share" onClose={onClose}>
      <p>
        The link holds the whole workspace and this view after its # sign, which a browser never sends to a server.
        Whoever has the link has your quotes and trades.
      </p>
      <Labelled label="Link">
        {(id) => <textarea id={id} rows={4} readOnly value={link} onFocus={({ target }) => target.select()} />}
      </Labelled>
      {workspace.history && (
        <div className="toolbar">
          <Toggle
            label="Include the history"
            checked={withHistory}
            onChange={(checked) => {
              setWithHistory(checked);
              setOutcome('');
            }}
          />
          {!withHistory && <span className="note">The link leaves it out. A file holds it.</span>}
        </div>
      )}
      {link.length > SAFE_LENGTH && (
        <p className="message warn">
          At {fixed(link.length, 0)} characters it may be cut off in mail or chat. A file is safer.
        </p>
      )}
      {location.hostname === '127.0.0.1' && (
        <p className="note">
          It points at this machine, so it opens for someone who runs smilebench on the same port. From a hosted copy it
          opens for anyone.
        </p>
      )}
      <div className="toolbar">
        <button type="button" className="primary" onClick={() => void copy()}>
          Copy link
        </button>
        <button type="button" onClick={() => downloadWorkspace(wholeWorkspace())}>
          Save as a file
        </button>
        <span role="status">{outcome}</span>
      </div>
    </Dialog>
  );
}
