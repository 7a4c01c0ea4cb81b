// Workspaces as files. A file holds the view too, where that is not the usual one.
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { download, fileName } from '../export.ts';
import { useViewStore, viewSchema, type View } from '../view.ts';
import type { Stored } from './saves.ts';

export function fileOf(workspace: Workspace, view: View): Workspace {
  const usual = viewSchema.parse({});
  const isChosen = ([key, value]: [string, unknown]): boolean =>
    JSON.stringify(value) !== JSON.stringify(usual[key as keyof View]);
  return { ...workspace, view: Object.fromEntries(Object.entries(view).filter(isChosen)) };
}

/** A file's workspace, and its view if it has one. */
export function partsOfFile({ view, ...workspace }: Workspace): { workspace: Workspace; view?: View } {
  return { workspace, view: view && viewSchema.parse(view) };
}

export const downloadWorkspace = (workspace: Workspace, view = useViewStore.getState()): void =>
  download(
    `${fileName(workspace.title ?? workspace.market.underlying)}.json`,
    `${JSON.stringify(fileOf(workspace, view), null, 2)}\n`,
    'application/json',
  );

export const downloadUnreadable = ({ raw }: Stored): void =>
  download('unreadable-save.json', JSON.stringify(raw, null, 2) ?? '', 'application/json');
