import { buildLegs } from '../contracts/build.ts';
import { Unsupported } from '../engines/valuation.ts';
import { distinctWarnings, InputError, type Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { type ModelId, onePairModel, type PricingModel } from '../models/registry.ts';
import { finish, type Task } from '../numerics/task.ts';
import { calibrateWhole, marketWarnings, stageWarnings } from '../pricing/calibration.ts';
import { checkModels, openWorkspace, published } from '../reports/publishing.ts';
import type { Workspace } from '../workspace/schema.ts';
import { type CheckResult, type Outcome, varied } from './check.ts';
import { DESK_CHECK } from './desk-products.ts';
import { GREEK_CHECKS } from './greeks.ts';
import { IDENTITY_CHECKS } from './identities.ts';
import { LIFE_CHECKS } from './life.ts';
import { LIMIT_CHECKS } from './limits.ts';
import { CONSERVATION_CHECKS, NUMERICAL_CHECKS } from './numerics.ts';
import { REPRICING_CHECKS } from './repricing.ts';
import { TRIANGLE_CHECK } from './triangle.ts';

const CHECKS = [
  ...REPRICING_CHECKS,
  ...NUMERICAL_CHECKS,
  ...IDENTITY_CHECKS,
  DESK_CHECK,
  ...LIFE_CHECKS,
  ...GREEK_CHECKS,
  ...LIMIT_CHECKS,
  ...CONSERVATION_CHECKS,
];

export interface ValidationReport {
  /** No check failed. */
  passed: boolean;
  results: CheckResult[];
  warnings: Warning[];
}

/** A check allows for the standard error, so one that stopped early would pass more easily. */
function withoutTolerance(context: Context): Context {
  const { settings } = context.workspace;
  if (!settings?.mc?.tolerance) return context;
  return varied(context, { settings: { ...settings, mc: { ...settings.mc, tolerance: undefined } } });
}

/** Every check under each model. Input that cannot be used at all is refused; a check that cannot finish fails. */
export function* validateModels(given: Context, { models }: { models: ModelId[] }): Task<ValidationReport> {
  const context = withoutTolerance(given);
  context.workspace.trades?.forEach((trade, index) => buildLegs(trade, context.market, ['trades', index]));
  const warnings = marketWarnings(context);
  const results: CheckResult[] = [];
  for (const model of models) {
    warnings.push(...stageWarnings(yield* calibrateWhole(context, model)));
    const checks = model === 'lv' && context.workspace.triangle ? [...CHECKS, TRIANGLE_CHECK] : CHECKS;
    for (const { id, title, run } of checks) {
      let outcome: Outcome;
      try {
        outcome = yield* run(context, model);
      } catch (error) {
        if (!(error instanceof InputError || error instanceof Unsupported)) throw error;
        outcome = { status: 'fail', detail: `It could not be run: ${error.message}` };
      }
      results.push({ check: id, title, model, ...outcome });
      yield {
        stage: 'validation',
        fraction: results.length / (models.length * CHECKS.length + 1),
        partial: [...results],
      };
    }
  }
  return { passed: results.every(({ status }) => status !== 'fail'), results, warnings: distinctWarnings(warnings) };
}

/** For the command line and the library. */
export function runChecks(
  workspace: Workspace | string,
  wanted: PricingModel[] = ['lv', 'slv'],
): { context: Context; report: ValidationReport } {
  const models = checkModels(wanted.map(onePairModel));
  const context = openWorkspace(workspace);
  return { context, report: published(finish(validateModels(context, { models }))) };
}
