import { lazy, Suspense, useState, type ReactNode } from 'react';
import { beginImport, chooseFile } from '../market/import/importing.ts';
import { IconButton } from '../parts/controls/Icon.tsx';
import { ActionMenu, Menu, MenuItem } from '../parts/controls/Menu.tsx';
import { Boundary } from '../parts/controls/Panel.tsx';
import { openAsNew, openDocument, wayBackTo } from '../state/keeping/documents.ts';
import { downloadWorkspace } from '../state/keeping/files.ts';
import { notify } from '../state/notices.ts';
import { PRESETS, type PresetId } from '../state/presets/index.ts';
import { toggleTheme, useIsDark } from '../state/theme.ts';
import { wholeWorkspace, redo, undo, useHasFaults, useWorkspaceStore } from '../state/workspace.ts';
import { Tabs } from './Tabs.tsx';

const DIALOGS = {
  workspaces: lazy(() => import('./WorkspacesDialog.tsx')),
  share: lazy(() => import('./ShareDialog.tsx')),
};
const PRESET_OPTIONS = Object.entries(PRESETS).map(([id, { title = id }]) => [id as PresetId, title] as const);

const openFile = (): void => chooseFile('.json,.csv,.tsv,.txt,.xlsx', (file) => void beginImport(file));

function openPreset(id: PresetId): void {
  const before = openAsNew(PRESETS[id]);
  const { text, action } = wayBackTo(before);
  if (before !== openDocument()) notify(text, 'info', { action });
}

export function Header(): ReactNode {
  const canUndo = useWorkspaceStore(({ past }) => past.length > 0);
  const canRedo = useWorkspaceStore(({ future }) => future.length > 0);
  const hasFaults = useHasFaults();
  const [dialog, setDialog] = useState<keyof typeof DIALOGS>();
  const Dialog = dialog && DIALOGS[dialog];
  return (
    <header className="masthead">
      <h1>
        <img src="./icon.svg" alt="" width="20" height="20" />
        <span>smilebench</span>
      </h1>
      <Tabs />
      <button type="button" className="skip" onClick={() => document.getElementById('view')?.focus()}>
        Skip to the view
      </button>
      <ActionMenu label="Presets" options={PRESET_OPTIONS} onChoose={openPreset} />
      <Menu label="File">
        <MenuItem onChoose={openFile}>Open quotes or a workspace…</MenuItem>
        <MenuItem onChoose={() => downloadWorkspace(wholeWorkspace())}>Save as a file</MenuItem>
        <MenuItem onChoose={() => setDialog('workspaces')}>Workspaces…</MenuItem>
        <MenuItem onChoose={() => setDialog('share')}>Share a link…</MenuItem>
      </Menu>
      <IconButton icon="undo" label="Undo" title="Undo (Ctrl+Z)" disabled={!canUndo && !hasFaults} onClick={undo} />
      <IconButton icon="redo" label="Redo" title="Redo (Ctrl+Shift+Z)" disabled={!canRedo} onClick={redo} />
      <IconButton icon="theme" label={useIsDark() ? 'Light' : 'Dark'} title="Light or dark" onClick={toggleTheme} />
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
