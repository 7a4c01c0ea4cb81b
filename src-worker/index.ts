// The library's public face. Every function takes a workspace, as an object or as JSON text, checks it, and throws an
// InputError that names the place and the cause if it cannot be used.
import { InputError, type Warning } from './format/errors.ts';
import type { ImportOptions } from './import/options.ts';
import { type Context, contextAsQuoted } from './models/context.ts';
import { createContext } from './models/open.ts';
import { MODEL_IDS, type ModelId } from './models/registry.ts';
import { StageCache } from './models/stages.ts';
import { finish } from './numerics/task.ts';
import { type CalibrationReport, reportCalibration } from './reports/fit.ts';
import { type PillarTable, pillarTable } from './reports/pillar-table.ts';
import { type PriceOptions, type PriceReport, priceWorkspace } from './reports/prices.ts';
import { reportHtml } from './validation/html.ts';
import { validateModels, type ValidationReport } from './validation/validate.ts';
import { ENGINE_IDS } from './workspace/model-schema.ts';
import { parseWorkspace } from './workspace/parse.ts';
import type { Workspace } from './workspace/schema.ts';

export { InputError, parseWorkspace };
export type {
  CalibrationReport,
  ImportOptions,
  PillarTable,
  PriceOptions,
  PriceReport,
  ValidationReport,
  Warning,
  Workspace,
};
export type { ReportedPrice as PriceResult } from './reports/prices.ts';
export type { ModelId } from './models/registry.ts';
export type { EngineId } from './workspace/model-schema.ts';
export type { Trade } from './products/registry.ts';

const open = (workspace: Workspace | string): Context => createContext(parseWorkspace(workspace));

function checkName(kind: string, name: string, names: readonly string[]): void {
  if (!names.includes(name))
    throw new InputError(`There is no ${kind} ${JSON.stringify(name)}; the ${kind}s are ${names.join(', ')}.`);
}

function checkModels(models: ModelId[]): ModelId[] {
  if (!Array.isArray(models) || !models.length)
    throw new InputError(`Name at least one model from ${MODEL_IDS.join(', ')}.`);
  for (const model of models) checkName('model', model, MODEL_IDS);
  return [...new Set(models)];
}

/** A result as the command line prints it: plain JSON, with warnings as a code and a message. */
const published = <Result extends { warnings: Warning[] }>(result: Result): Result =>
  JSON.parse(
    JSON.stringify({ ...result, warnings: result.warnings.map(({ code, message }) => ({ code, message })) }),
  ) as Result;

/** The dates, forward, strikes and premiums of every quote. */
export const pillars = (workspace: Workspace | string): PillarTable =>
  published(pillarTable(contextAsQuoted(parseWorkspace(workspace), new StageCache())));

/** Calibrates a model, and measures how well it reprices the quotes. */
export function calibrate(workspace: Workspace | string, options: { model: ModelId }): CalibrationReport {
  const [model] = checkModels([options.model]);
  return published(finish(reportCalibration(open(workspace), model)).report);
}

/** Prices every trade under every model. */
export function price(workspace: Workspace | string, options: PriceOptions): PriceReport {
  const models = checkModels(options.models);
  if (options.engine !== undefined) checkName('engine', options.engine, ENGINE_IDS);
  return published(finish(priceWorkspace(open(workspace), { ...options, models })));
}

/** Reads quotes from text, or from the bytes of a text file or an .xlsx workbook. The warnings say what was assumed or ignored. */
export async function importQuotes(
  input: string | Uint8Array,
  options: ImportOptions = {},
): Promise<{ workspace: Workspace; warnings: Warning[] }> {
  // Loaded on demand, so that pricing does not wait for the file readers.
  const { previewImport } = await import('./import/import.ts');
  const {
    workspace,
    problem = '',
    assumed,
    ignored,
  } = await previewImport(input, { ...options, into: options.into && parseWorkspace(options.into) });
  if (!workspace) throw new InputError(problem);
  const warnings = [
    ...assumed.map((message) => ({ code: 'assumed', message })),
    ...ignored.map((message) => ({ code: 'ignored', message })),
  ];
  return { workspace, warnings };
}

/** Runs the validation checks under each model (by default `lv` and `slv`). `html` is the whole report as one page. */
export function validate(
  workspace: Workspace | string,
  options: { models?: ModelId[] } = {},
): ValidationReport & { html: string } {
  const models = checkModels(options.models ?? ['lv', 'slv']);
  const context = open(workspace);
  const report = published(finish(validateModels(context, { models })));
  return { ...report, html: reportHtml(context.workspace, report) };
}
