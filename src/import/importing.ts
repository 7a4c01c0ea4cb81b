// Whatever is pasted, dropped or opened.
import { create } from 'zustand';
import type { ImportPreview } from '../../src-worker/import/import.ts';
import type { ImportOptions } from '../../src-worker/import/reading.ts';
import { decodeText, isWorkbook } from '../../src-worker/import/text.ts';
import { checkFileSize, parseWorkspace, quoteCount } from '../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../src-worker/workspace/schema.ts';
import { callEngine } from '../jobs/pool.ts';
import { PRESETS } from '../presets/index.ts';
import { notify } from '../store/notices.ts';
import { setView } from '../store/view.ts';
import { currentWorkspace, replaceWorkspace } from '../store/workspace.ts';
import { counted } from '../ui/format.ts';
import { openAsNew, whereWorkWent } from '../keeping/autosave.ts';

export interface PendingImport {
  input: string | Uint8Array;
  /** The workspace that it goes into. */
  base: Workspace;
  options: ImportOptions;
  preview: ImportPreview;
}

export const useImport = create<{ pending?: PendingImport }>(() => ({}));

export const closeImport = (): void => useImport.setState({ pending: undefined });

/** A preset's traded exotics belong to the preset's own vols, so they do not outlive them. */
function withoutPresetExotics(workspace: Workspace): Workspace {
  const own = JSON.stringify(workspace.market.exotics);
  return Object.values(PRESETS).some(({ market }) => market.exotics && JSON.stringify(market.exotics) === own)
    ? { ...workspace, market: { ...workspace.market, exotics: undefined } }
    : workspace;
}

async function read(input: string | Uint8Array, base: Workspace, options: ImportOptions): Promise<PendingImport> {
  const preview = await callEngine((engine) =>
    engine.previewImport(input, { ...options, into: withoutPresetExotics(base) }),
  );
  return { input, base, options, preview };
}

export const describeQuotes = ({ market }: Workspace): string =>
  `${counted(
    market.quotes.reduce((total, row) => total + quoteCount(row), 0),
    'quote',
  )} at ${counted(market.quotes.length, 'expiry', 'expiries')} of ${market.underlying}`;

function applyImport(pending: PendingImport): void {
  const { workspace, assumed, ignored } = pending.preview;
  if (!workspace) return;
  // Another underlying is another piece of work, and the old one stays saved.
  if (workspace.market.underlying === currentWorkspace().market.underlying) replaceWorkspace(workspace);
  else openAsNew(workspace, {}, false);
  setView({
    expiry: undefined,
    quoteForm: workspace.market.quotes.some((row) => row.pillars) ? 'pillars' : 'strategies',
  });
  closeImport();
  const details = [...assumed, ...ignored.map((note) => `Ignored: ${note}`)];
  notify(`Read ${describeQuotes(workspace)}.`, 'info', {
    details,
    action: { label: 'Review', run: () => useImport.setState({ pending }) },
  });
}

const fail = (error: unknown): void => notify(`Nothing was changed. ${(error as Error).message}`, 'error');

let latestRevision: Promise<void> | undefined;

/** Reads the previewed input again. The options are kept at once, so that a quick second change builds on the first. */
export function reviseImport(change: ImportOptions): void {
  const { pending } = useImport.getState();
  if (!pending) return;
  const options = { ...pending.options, ...change };
  useImport.setState({ pending: { ...pending, options } });
  latestRevision = read(pending.input, pending.base, options).then(
    (revised) => {
      if (useImport.getState().pending?.options === options) useImport.setState({ pending: revised });
    },
    (error: unknown) => {
      closeImport();
      fail(error);
    },
  );
}

/** A click on Apply also leaves a field, so it waits for that field's change to be read. */
export async function applyPreview(): Promise<void> {
  await latestRevision;
  const { pending } = useImport.getState();
  if (pending) applyImport(pending);
}

/** A workspace opens. Quotes that leave no doubt apply at once, and any others open the preview. */
export async function beginImport(given: string | File): Promise<void> {
  try {
    checkFileSize(typeof given === 'string' ? given.length : given.size);
    const input = typeof given === 'string' ? given : new Uint8Array(await given.arrayBuffer());
    const text = typeof input === 'string' ? input : isWorkbook(input) ? '' : decodeText(input).text;
    if (/^\s*\{/.test(text)) {
      const workspace = parseWorkspace(text);
      openAsNew(workspace, {}, false);
      return notify(`Opened ${workspace.title ?? workspace.market.underlying}. ${whereWorkWent()}`);
    }
    const pending = await read(input, currentWorkspace(), {});
    if (pending.preview.certain) applyImport(pending);
    else useImport.setState({ pending });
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

export function chooseFile(accept: string, take: (file: File) => void): void {
  const picker = Object.assign(document.createElement('input'), { type: 'file', accept });
  picker.onchange = () => picker.files?.[0] && take(picker.files[0]);
  picker.click();
}
