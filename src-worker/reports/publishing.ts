// What every function of the library does first and last.
import { counted, InputError, type Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { createContext } from '../models/open.ts';
import { MODEL_IDS, onePairModel, PRICING_MODELS, type PricingModel } from '../models/registry.ts';
import { parseWorkspace } from '../workspace/parse.ts';
import type { Workspace } from '../workspace/schema.ts';
import { jointTradesOf, withoutJointTrades } from '../workspace/triangle.ts';

export const openWhole = (workspace: Workspace | string): Context => createContext(parseWorkspace(workspace));

/** What a report on `market` alone leaves out of a workspace with three pairs. */
export function leftOutWarnings(whole: Workspace): Warning[] {
  const count = jointTradesOf(whole).length;
  const trades = count ? `, and the ${counted(count, 'trade')} on them` : '';
  const message = `This report is on ${whole.market.underlying}, and leaves out the other two pairs${trades}.`;
  return whole.triangle ? [{ code: 'joint-left-out', message }] : [];
}

/** For a report on one pair, and perhaps on the one trade with that `id`. */
export function openWorkspace(workspace: Workspace | string, id?: string): Context {
  const whole = parseWorkspace(workspace);
  if (jointTradesOf(whole).some((trade) => trade.id === id))
    throw new InputError(
      `Trade ${JSON.stringify(id)} is on three pairs, and this takes a trade on ${whole.market.underlying} alone.`,
    );
  const context = createContext(withoutJointTrades(whole));
  if (!whole.triangle) return context;
  return {
    ...context,
    quoted: { ...context.quoted, warnings: [...context.quoted.warnings, ...leftOutWarnings(whole)] },
  };
}

export function checkName(kind: string, name: string, names: readonly string[]): void {
  if (!names.includes(name))
    throw new InputError(`There is no ${kind} ${JSON.stringify(name)}; the ${kind}s are ${names.join(', ')}.`);
}

/** `among` is the models that the caller takes: by default, those of one pair. */
export function checkModels<Model extends string>(models: Model[], among: PricingModel[] = MODEL_IDS): Model[] {
  if (!Array.isArray(models) || !models.length)
    throw new InputError(`Name at least one model from ${MODEL_IDS.join(', ')}.`);
  const joint = PRICING_MODELS.find((known) => !among.includes(known) && models.some((model) => model === known));
  if (joint)
    throw new InputError(
      `${joint} joins three pairs, so only price and triangle take it. Each pair alone is its ${onePairModel(joint)}.`,
    );
  for (const model of models) checkName('model', model, among);
  return [...new Set(models)];
}

/** A result as the command line prints it: plain JSON, with warnings as a code and a message. */
export const published = <Result extends { warnings: Warning[] }>(result: Result): Result =>
  JSON.parse(
    JSON.stringify({ ...result, warnings: result.warnings.map(({ code, message }) => ({ code, message })) }),
  ) as Result;
