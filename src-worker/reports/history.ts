// The mixing that a history implies, as the library and the command line give it.
import { InputError, type Warning } from '../format/errors.ts';
import { type HistoryReport, mixingFromHistory } from '../history/mixing.ts';
import type { HistoryOptions as ReadingOptions } from '../import/history/read.ts';
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import { finish } from '../numerics/task.ts';
import { MIXING_KEYS } from '../workspace/model-schema.ts';
import { parseWorkspace } from '../workspace/parse.ts';
import type { Workspace } from '../workspace/schema.ts';
import { withModelWarnings } from './desk.ts';
import { checkModels, openWorkspace, published } from './publishing.ts';

export interface HistoryOptions extends Omit<ReadingOptions, 'underlying'> {
  /** One that has a mixing; `slv` by default. */
  model?: ModelId;
  /** A history's text, or the bytes of a text file or a workbook, in place of the workspace's own. */
  file?: string | Uint8Array;
}

function reportOn(context: Context, name: ModelId, notes: Warning[]): HistoryReport {
  const model = MIXING_KEYS.find((key) => key === name);
  if (!model) throw new InputError(`A history tells the mixing of ${MIXING_KEYS.join(', ')}, and not of ${name}.`);
  const { report, missing } = finish(mixingFromHistory(context, { model }));
  if (!report) throw new InputError([missing, ...notes.map(({ message }) => message)].join(' '), ['history']);
  return published({ ...report, warnings: finish(withModelWarnings(context, model, [...report.warnings, ...notes])) });
}

/** The mixing at which a model's risk reversal follows spot as it did in a history, with its interval. */
export async function history(workspace: Workspace | string, options: HistoryOptions = {}): Promise<HistoryReport> {
  const { file, model = 'slv', ...reading } = options;
  checkModels([model]);
  if (file === undefined) return reportOn(openWorkspace(workspace), model, []);
  const given = parseWorkspace(workspace);
  // Loaded on demand, so that pricing does not wait for the file readers.
  const { readHistory } = await import('../import/history/read.ts');
  const read = await readHistory(file, { ...reading, underlying: given.market.underlying });
  return reportOn(openWorkspace({ ...given, history: read.history }), model, read.warnings);
}
