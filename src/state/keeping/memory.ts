// Small notes that outlive a reload, and the request that the browser keep the saves.
import { notify } from '../notices.ts';

type Scope = 'tab' | 'browser';

const storageOf = (scope: Scope): Storage => (scope === 'tab' ? sessionStorage : localStorage);

/** A browser may deny this memory, and the page then does without. */
export function recall(scope: Scope, key: string): string | null {
  try {
    return storageOf(scope).getItem(key);
  } catch {
    return null;
  }
}

export function remember(scope: Scope, key: string, value: string): void {
  try {
    storageOf(scope).setItem(key, value);
  } catch {
    // Nothing that the user made is kept here.
  }
}

export const SAFARI_CLEARS =
  'Safari may clear saved work after a week away from this page. Keep what matters as a file.';
const TOLD_KEY = 'smilebench-told-of-clearing';

let hasAsked = false;

/** Asked with the user's first own work, since Firefox puts the question to them. Safari's users are told once. */
export function askToKeepStorage(): void {
  if (hasAsked) return;
  hasAsked = true;
  navigator.storage?.persist?.().catch(() => undefined);
  if (!navigator.vendor?.startsWith('Apple') || recall('browser', TOLD_KEY)) return;
  remember('browser', TOLD_KEY, 'yes');
  notify(SAFARI_CLEARS, 'error');
}
