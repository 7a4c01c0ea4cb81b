// The report that is saved: the trades first, then any checks, then the settings and inputs.
import { InputError } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import type { Task } from '../numerics/task.ts';
import { type RangeReport, wholeRange } from '../reports/range.ts';
import type { Workspace } from '../workspace/schema.ts';
import { checksHtml, inputsHtml } from './html.ts';
import { escape, pageHtml } from './markup.ts';
import { tradesHtml } from './trades-html.ts';
import type { ValidationReport } from './validate.ts';

const nameOf = ({ title, market }: Workspace): string => title ?? market.underlying;

export const rangeHtml = (workspace: Workspace, report: RangeReport): string =>
  pageHtml(`Model risk: ${nameOf(workspace)}`, `${tradesHtml(workspace, report)}\n${inputsHtml(workspace)}`);

/** A validation is still saved where its trades cannot be priced. */
function* openingHtml(context: Context, model: ModelId): Task<string> {
  if (!context.workspace.trades?.length) return '';
  try {
    return tradesHtml(context.workspace, yield* wholeRange(context, model));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return `<h2>Trades</h2><p class="fail">They could not be priced. ${escape(error.message)}</p>`;
  }
}

/** The trades are priced under the last of the models that were checked. */
export function* validationHtml(context: Context, report: ValidationReport): Task<string> {
  const { workspace } = context;
  const opening = yield* openingHtml(context, report.results.at(-1)?.model ?? 'slv');
  return pageHtml(
    `Model validation: ${nameOf(workspace)}`,
    [opening, checksHtml(report), inputsHtml(workspace)].join('\n'),
  );
}
