// A history among what is pasted, dropped or opened. It is kept at once, and its last day is offered as quotes.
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

/** The table as a history of this underlying, or why it cannot be one. Nothing, if it does not look like one. */
export async function historyIn(
  input: string | Uint8Array,
  underlying: string,
  fileName?: string,
): Promise<{ history?: History; problem?: string } | undefined> {
  const found = await callEngine((engine) => engine.findHistory(input, { underlying, fileName }));
  return found && ('problem' in found ? { problem: withoutFlags(found.problem) } : { history: withNotes(found) });
}

export async function keepAnyHistory(input: string | Uint8Array, fileName?: string): Promise<Past | undefined> {
  const document = openDocument();
  const { underlying } = wholeWorkspace().market;
  const found = await historyIn(input, underlying, fileName);
  if (!found?.history) return found && { note: `It is not kept as this workspace’s history. ${found.problem}` };
  if (openDocument() !== document || wholeWorkspace().market.underlying !== underlying)
    throw new Error('The market changed meanwhile; paste the table again.');
  return { kept: found.history, note: keepHistory(found.history) };
}
