import { lazy, type ReactNode, Suspense, useState } from 'react';
import { beginImport, chooseFile } from '../market/import/importing.ts';
import { openAsNew, useSaving } from '../state/keeping/autosave.ts';
import { usePlaying } from '../views/lessons/playing.ts';
import { type PresetId, PRESETS } from '../state/presets/index.ts';
import { notify } from '../state/notices.ts';
import { usePinned } from '../state/pinned.ts';
import { toggleTheme, useIsDark } from '../state/theme.ts';
import { redo, undo, useHasFaults, useWorkspaceStore } from '../state/workspace.ts';
import { ActionMenu } from '../parts/controls/controls.tsx';
import { Boundary } from '../parts/controls/Panel.tsx';
import { useLasting } from '../parts/controls/use-lasting.ts';

const DIALOGS = {
  workspaces: lazy(() => import('./WorkspacesDialog.tsx')),
  share: lazy(() => import('./ShareDialog.tsx')),
};
const PRESET_OPTIONS = Object.entries(PRESETS).map(([id, { title = id }]) => [id as PresetId, title] as const);
const SAVING = { idle: '', saving: 'Saving…', saved: 'Saved', failed: 'Not saved' };

export function Header(): ReactNode {
  const { workspace, past, future } = useWorkspaceStore();
  const hasFaults = useHasFaults();
  const { status, id: savedAs } = useSaving();
  const slowSave = useLasting(status === 'saving');
  const { pinned } = usePinned();
  const inLesson = usePlaying(({ lesson }) => lesson !== undefined);
  const [dialog, setDialog] = useState<keyof typeof DIALOGS>();
  const Dialog = dialog && DIALOGS[dialog];
  const togglePin = (): void => {
    usePinned.setState({ pinned: pinned ? undefined : workspace });
    if (!pinned) notify('Pinned. After an edit, Pricing shows each price’s change and Surfaces the difference.');
  };
  return (
    <header className="masthead">
      <h1>
        <img src="./icon.svg" alt="" width="20" height="20" />
        smilebench
      </h1>
      <span className="title">{workspace.title ?? workspace.market.underlying}</span>
      <span className={status === 'failed' ? 'badge fail' : 'note'} data-saving={status}>
        {inLesson
          ? 'Lesson: your own work is set aside'
          : SAVING[status === 'saving' && savedAs && !slowSave ? 'saved' : status]}
      </span>
      <ActionMenu label="Presets" options={PRESET_OPTIONS} onChoose={(id) => openAsNew(PRESETS[id])} />
      <button
        type="button"
        title="Quotes as text, CSV or xlsx, or a saved workspace"
        onClick={() => chooseFile('.json,.csv,.tsv,.txt,.xlsx', (file) => void beginImport(file))}
      >
        Open file
      </button>
      <button type="button" onClick={() => setDialog('workspaces')}>
        Workspaces
      </button>
      <button type="button" onClick={() => setDialog('share')}>
        Share
      </button>
      <button type="button" title="Keep these results, to compare with after an edit" onClick={togglePin}>
        {pinned ? 'Unpin' : 'Pin'}
      </button>
      <button type="button" disabled={!past.length && !hasFaults} title="Ctrl+Z" onClick={undo}>
        Undo
      </button>
      <button type="button" disabled={!future.length} title="Ctrl+Shift+Z" onClick={redo}>
        Redo
      </button>
      <button type="button" onClick={toggleTheme}>
        {useIsDark() ? 'Light' : 'Dark'}
      </button>
      {Dialog && (
        <Boundary name="The dialog">
          <Suspense>
            <Dialog onClose={() => setDialog(undefined)} />
          </Suspense>
        </Boundary>
      )}
    </header>
  );
}
