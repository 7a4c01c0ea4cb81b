// Puts a history that has been read into the workspace, and takes it out.
import type { HistoryReading } from '../../../src-worker/import/history/read.ts';
import { withoutHistory } from '../../../src-worker/workspace/history.ts';
import type { History } from '../../../src-worker/workspace/history-schema.ts';
import { spanOf } from '../../../src-worker/workspace/history-table.ts';
import { checkFileSize } from '../../../src-worker/workspace/parse.ts';
import { callEngine } from '../../state/jobs/pool.ts';
import { openDocument } from '../../state/keeping/documents.ts';
import { commitWhole, wholeWorkspace } from '../../state/workspace.ts';
import { withoutFlags } from '../../text/notes.ts';

/** How many components show the history just now. A paste there is meant for it. */
export const historyInputs = { shown: 0 };

/** The notes stay with it, so that what was assumed can be seen the next day. */
export function withNotes({ history, warnings }: HistoryReading): History {
  const notes = warnings.map(({ message }) => withoutFlags(message));
  return notes.length ? { ...history, notes } : history;
}

/** As one step of Undo. Gives what to tell the user. */
export function keepHistory(history: History): string {
  const whole = wholeWorkspace();
  const objection = commitWhole({ ...whole, history });
  if (objection) throw new Error(objection);
  const replaced = whole.history ? ' It replaces the one before, which Undo brings back.' : '';
  return `Kept a history of ${spanOf(history)}.${replaced}`;
}

export const removeHistory = (): void => void commitWhole(withoutHistory(wholeWorkspace()));

/** For text or a file that is surely meant as a history. */
export async function readAndKeep(given: string | File): Promise<void> {
  checkFileSize(typeof given === 'string' ? given.length : given.size);
  const document = openDocument();
  const { underlying } = wholeWorkspace().market;
  const input = typeof given === 'string' ? given : new Uint8Array(await given.arrayBuffer());
  const fileName = typeof given === 'string' ? undefined : given.name;
  const reading = await callEngine((engine) => engine.readHistory(input, { underlying, fileName }));
  if (openDocument() !== document || wholeWorkspace().market.underlying !== underlying)
    throw new Error('The market changed meanwhile.');
  keepHistory(withNotes(reading));
}
