// What every function of the library does first and last.
import { InputError, type Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { createContext } from '../models/open.ts';
import { MODEL_IDS, type ModelId } from '../models/registry.ts';
import { parseWorkspace } from '../workspace/parse.ts';
import type { Workspace } from '../workspace/schema.ts';

export const openWorkspace = (workspace: Workspace | string): Context => createContext(parseWorkspace(workspace));

export function checkName(kind: string, name: string, names: readonly string[]): void {
  if (!names.includes(name))
    throw new InputError(`There is no ${kind} ${JSON.stringify(name)}; the ${kind}s are ${names.join(', ')}.`);
}

export function checkModels(models: ModelId[]): ModelId[] {
  if (!Array.isArray(models) || !models.length)
    throw new InputError(`Name at least one model from ${MODEL_IDS.join(', ')}.`);
  for (const model of models) checkName('model', model, MODEL_IDS);
  return [...new Set(models)];
}

/** A result as the command line prints it: plain JSON, with warnings as a code and a message. */
export const published = <Result extends { warnings: Warning[] }>(result: Result): Result =>
  JSON.parse(
    JSON.stringify({ ...result, warnings: result.warnings.map(({ code, message }) => ({ code, message })) }),
  ) as Result;
