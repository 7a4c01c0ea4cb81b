// Whatever is pasted, dropped or opened.
import { decodeText, isWorkbook } from '../../../src-worker/import/text.ts';
import { checkFileSize, parseWorkspace } from '../../../src-worker/workspace/parse.ts';
import { historyInputs } from '../../shared/history/keeping.ts';
import { openAsNew, wayBackTo } from '../../state/keeping/documents.ts';
import { notify } from '../../state/notices.ts';
import { addTrades } from './adding-trades.ts';
import { keepAnyHistory } from './past.ts';
import { fail, proposeQuotes } from './pending.ts';

/** Other JSON may be an option chain. */
const isWorkspaceText = (text: string): boolean =>
  /^\s*\{/.test(text) && /"format"\s*:\s*\d|"market"\s*:\s*\{/.test(text);

const textOf = (bytes: Uint8Array): string => (isWorkbook(bytes) ? '' : decodeText(bytes).text);

/** Where the history is on screen, its last day is offered as quotes without a dialog in the way. */
async function takeTable(input: string | Uint8Array, fileName?: string): Promise<void> {
  const past = await keepAnyHistory(input, fileName);
  const offer = (): Promise<void> => proposeQuotes(input, fileName, past);
  if (!past?.kept || !historyInputs.shown) return offer();
  const action = past.kept.tenors && { label: 'Use its last day as quotes', run: () => void offer().catch(fail) };
  notify(past.note, 'info', { action });
}

/** A workspace opens, a list of trades is added, a history is kept, and anything else is read as quotes. */
export async function beginImport(given: string | File): Promise<void> {
  try {
    checkFileSize(typeof given === 'string' ? given.length : given.size);
    const input = typeof given === 'string' ? given : new Uint8Array(await given.arrayBuffer());
    const text = typeof input === 'string' ? input : textOf(input);
    if (!isWorkspaceText(text)) {
      if (!(await addTrades(input, false))) await takeTable(input, typeof given === 'string' ? undefined : given.name);
      return;
    }
    const workspace = parseWorkspace(text);
    const { text: way, action } = wayBackTo(openAsNew(workspace, {}, false));
    notify(`Opened ${workspace.title ?? workspace.market.underlying}. ${way}`, 'info', { action });
  } catch (error) {
    fail(error);
  }
}

/** Takes a paste or a drop anywhere on the page. A field keeps a paste of one line for itself. */
export function listenForImports(): void {
  document.addEventListener('paste', (event) => {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    const file = event.clipboardData?.files.item(0);
    const inField = event.target instanceof HTMLInputElement && !text.trim().includes('\n');
    if (
      event.defaultPrevented ||
      inField ||
      event.target instanceof HTMLTextAreaElement ||
      document.querySelector('dialog[open]') ||
      !(text.trim() || file)
    )
      return;
    event.preventDefault();
    void beginImport(text.trim() || !file ? text : file);
  });
  document.addEventListener('dragover', (event) => event.preventDefault());
  document.addEventListener('drop', (event) => {
    const [file, ...others] = event.dataTransfer?.files ?? [];
    const text = event.dataTransfer?.getData('text/plain') ?? '';
    if (!file && !text.includes('\n')) return;
    event.preventDefault();
    if (others.length) notify('Drop one file at a time. Nothing was changed.', 'error');
    else void beginImport(file ?? text);
  });
}

export { chooseFile } from '../../state/choose-file.ts';
