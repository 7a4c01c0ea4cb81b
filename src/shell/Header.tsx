import type { ReactNode } from 'react';
import { beginImport, chooseFile } from '../import/importing.ts';
import { type PresetId, PRESETS } from '../presets/index.ts';
import { notify } from '../store/notices.ts';
import { toggleTheme, useIsDark } from '../store/theme.ts';
import { setView } from '../store/view.ts';
import { redo, replaceWorkspace, undo, useHasFaults, useWorkspaceStore } from '../store/workspace.ts';
import { ActionMenu } from '../ui/controls.tsx';

const PRESET_OPTIONS = Object.entries(PRESETS).map(([id, { title = id }]) => [id as PresetId, title] as const);

function openPreset(id: PresetId): void {
  const workspace = PRESETS[id];
  replaceWorkspace(workspace);
  setView({ expiry: undefined, trade: 0, quoteForm: workspace.market.quotes[0].pillars ? 'pillars' : 'strategies' });
  notify(`Opened ${workspace.title}.`, 'info', { action: { label: 'Undo', run: undo } });
}

export function Header(): ReactNode {
  const { workspace, past, future } = useWorkspaceStore();
  const hasFaults = useHasFaults();
  return (
    <header className="masthead">
      <h1>
        <img src="./icon.svg" alt="" width="20" height="20" />
        smilebench
      </h1>
      <span className="title">{workspace.title ?? workspace.market.underlying}</span>
      <ActionMenu label="Presets" options={PRESET_OPTIONS} onChoose={openPreset} />
      <button
        type="button"
        title="Quotes as text, CSV or xlsx, or a saved workspace"
        onClick={() => chooseFile('.json,.csv,.tsv,.txt,.xlsx', (file) => void beginImport(file))}
      >
        Open file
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
    </header>
  );
}
