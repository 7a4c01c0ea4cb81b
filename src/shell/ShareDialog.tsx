import { type ReactNode, useState } from 'react';
import { useViewStore } from '../state/view.ts';
import { wholeWorkspace } from '../state/workspace.ts';
import { Labelled } from '../parts/controls/controls.tsx';
import { Dialog } from '../parts/controls/Dialog.tsx';
import { fixed } from '../text/format.ts';
import { downloadWorkspace } from '../state/keeping/files.ts';
import { encodeLink } from '../state/keeping/link.ts';

/** Many mail and chat programs cut a longer link. */
const SAFE_LENGTH = 8000;

export default function ShareDialog({ onClose }: { onClose(): void }): ReactNode {
  const [link] = useState(
    () =>
      `${location.href.split('#')[0]}#${encodeLink({ workspace: wholeWorkspace(), view: useViewStore.getState() })}`,
  );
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
