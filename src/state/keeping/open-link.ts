import { notify } from '../notices.ts';
import { openAsNew, wayBackTo } from './documents.ts';

/** Opens the link in the address bar, if there is one, beside the user's own work. */
export async function openLink(): Promise<void> {
  const fragment = location.hash.slice(1);
  if (!/^w\d/.test(fragment)) return;
  try {
    const { workspace, view } = (await import('./link.ts')).decodeLink(fragment);
    const { text, action } = wayBackTo(openAsNew(workspace, view, false));
    // From here it is a saved workspace, and a reload must not open the link over its edits.
    history.replaceState(null, '', location.pathname + location.search);
    notify(`Opened a shared workspace. ${text}`, 'info', { action });
  } catch (error) {
    notify(`Nothing was opened. ${(error as Error).message}`, 'error');
  }
}
