// What every function of the library does first and last.
import { counted, InputError, type Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { createContext } from '../models/open.ts';
import { MODEL_IDS } from '../models/registry.ts';
import { parseWorkspace } from '../workspace/parse.ts';
import type { Workspace } from '../workspace/schema.ts';
import { withoutJointTrades } from '../workspace/triangle.ts';

export const openWhole = (workspace: Workspace | string): Context => createContext(parseWorkspace(workspace));

/** For a report on one pair. It warns of the trades that need three, which it leaves out. */
export function openWorkspace(workspace: Workspace | string): Context {
  const whole = parseWorkspace(workspace);
  const kept = withoutJointTrades(whole);
  const context = createContext(kept);
  if (kept === whole) return context;
  const count = (whole.trades?.length ?? 0) - (kept.trades?.length ?? 0);
  const message = `This is a report on ${whole.market.underlying} alone, and leaves out ${counted(count, 'trade')} on three pairs.`;
  const warnings = [...context.quoted.warnings, { code: 'joint-left-out', message }];
  return { ...context, quoted: { ...context.quoted, warnings } };
}

export function checkName(kind: string, name: string, names: readonly string[]): void {
  if (!names.includes(name))
    throw new InputError(`There is no ${kind} ${JSON.stringify(name)}; the ${kind}s are ${names.join(', ')}.`);
}

export function checkModels<Model extends string>(models: Model[], others: string[] = []): Model[] {
  if (!Array.isArray(models) || !models.length)
    throw new InputError(`Name at least one model from ${MODEL_IDS.join(', ')}.`);
  if (models.some((model) => model === 'lc' && !others.includes(model)))
    throw new InputError('lc joins three pairs, so only price and triangle take it. Each pair alone is its lv.');
  for (const model of models) checkName('model', model, [...MODEL_IDS, ...others]);
  return [...new Set(models)];
}

/** A result as the command line prints it: plain JSON, with warnings as a code and a message. */
export const published = <Result extends { warnings: Warning[] }>(result: Result): Result =>
  JSON.parse(
    JSON.stringify({ ...result, warnings: result.warnings.map(({ code, message }) => ({ code, message })) }),
  ) as Result;
