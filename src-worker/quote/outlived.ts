// Ageing brings a market's dates nearer, but cannot take it past one. So those that will have passed are taken out first.
import { InputError } from '../format/errors.ts';
import { isDate, type When } from '../format/when.ts';
import { contextAsQuoted, exactRowsAmong, type CleanedSpec, type Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import { INSTANT } from '../numerics/arrays.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { calibrateWhole } from '../pricing/calibration.ts';
import { RiskRun } from '../risk/revaluer.ts';

/** A run on the market without the dividends and the dated quotes of its first `age` years. The model's parameters are held. */
export function* runAfter(context: Context, model: ModelId, horizon: number, age: number): Task<RiskRun> {
  const { workspace, market, cache } = context;
  const spec: CleanedSpec = market.spec;
  const isAhead = (when: When): boolean => market.timeline.dayOf(when, 'market', []).time > age + INSTANT;
  const quotes = spec.quotes.filter(({ expiry }) => !isDate(expiry) || isAhead(expiry));
  const passesDividend = market.curves.dividends.some(({ exDate }) => exDate.time <= age + INSTANT);
  if (quotes.length === spec.quotes.length && !passesDividend) return new RiskRun(context, model, horizon);
  if (!quotes.length) throw new InputError('Every quote has expired by then.');
  if (passesDividend && spec.forwards) throw new InputError('The forwards hold a dividend that is paid by then.');
  const later: CleanedSpec = {
    ...spec,
    quotes,
    dividends: spec.dividends?.filter(({ at }) => isAhead(at)),
    exactRows: exactRowsAmong(spec, quotes),
  };
  const { parameters } = yield* quietly(calibrateWhole(context, model));
  const models = { ...workspace.models, ...parameters };
  return new RiskRun(contextAsQuoted({ ...workspace, market: later, models }, cache.branch()), model, horizon);
}
