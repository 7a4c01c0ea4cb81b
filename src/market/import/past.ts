// A history among what is pasted, dropped or opened. It is kept at once, and its last day is offered as quotes.
import type { HistoryOptions } from '../../../src-worker/import/history/read.ts';
import type { History } from '../../../src-worker/workspace/history-schema.ts';
import { keepHistory, withNotes } from '../../shared/history/keeping.ts';
import { callEngine } from '../../state/jobs/pool.ts';
import { openDocument } from '../../state/keeping/documents.ts';
import { wholeWorkspace } from '../../state/workspace.ts';
import { withoutFlags } from '../../text/notes.ts';

export interface Past {
  /** What was put into the open workspace. */
  kept?: History;
  /** That it was kept, or why not. */
  note: string;
}

/** The table as a history of the options' underlying, or why it cannot be one. Neither, if it does not look like one. */
export async function historyIn(
  input: string | Uint8Array,
  options: HistoryOptions,
): Promise<{ history?: History; problem?: string }> {
  const { reading, problem } = await callEngine((engine) => engine.findHistory(input, options));
  return { history: reading && withNotes(reading), problem: problem && withoutFlags(problem) };
}

export async function keepAnyHistory(input: string | Uint8Array, fileName?: string): Promise<Past | undefined> {
  const document = openDocument();
  const { underlying } = wholeWorkspace().market;
  const { history, problem } = await historyIn(input, { underlying, fileName });
  if (!history) return problem ? { note: `It is not kept as this workspace’s history. ${problem}` } : undefined;
  if (openDocument() !== document || wholeWorkspace().market.underlying !== underlying)
    throw new Error('The market changed meanwhile; paste the table again.');
  return { kept: history, note: keepHistory(history) };
}
