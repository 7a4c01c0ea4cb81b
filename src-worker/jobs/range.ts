// The model range, one member at a time, so that it fills in as they finish.
import type { Context } from '../models/context.ts';
import { MODELS, type ModelId } from '../models/registry.ts';
import type { Task } from '../numerics/task.ts';
import type { Trade } from '../products/registry.ts';
import { weighMember } from '../range/evidence.ts';
import { rangeLimits } from '../range/limits.ts';
import { FAMILY, memberNamed } from '../range/member-context.ts';
import { laddersUnderMember, type Rungs } from '../range/member-ladder.ts';
import { priceUnderMember } from '../range/member-prices.ts';
import { wholeRange } from '../reports/range.ts';
import { rangeHtml, validationHtml } from '../validation/saved-report.ts';
import type { ValidationReport } from '../validation/validate.ts';
import { leftOutWarnings } from '../reports/publishing.ts';
import type { Workspace } from '../workspace/schema.ts';
import { atOnce, job, type Needs, type NoArgs } from './job.ts';

const reads: Needs['reads'] = ['settings', ...new Set(FAMILY.flatMap(({ model }) => MODELS[model].settings ?? []))];

const prices = (context: Context, { member, trades }: { member: string; trades: Trade[] }) =>
  priceUnderMember(context, memberNamed(member), trades);
const ladders = (context: Context, { member, rungs }: { member: string; rungs: Rungs[] }) =>
  laddersUnderMember(context, memberNamed(member), rungs);
const evidence = (context: Context, { member }: { member: string }) => weighMember(context, memberNamed(member));
const limits = atOnce((context, _: NoArgs) => rangeLimits(context));

interface ReportArgs {
  workspace: Workspace;
  model: ModelId;
  checks?: ValidationReport;
  /** The workspace of three pairs that it is one of, so that the report can say what it leaves out. */
  whole?: Workspace;
}

/** `workspace` is the whole of it, which the report names and lists. With `checks`, they follow its trades. */
function* report(given: Context, { workspace, model, checks, whole = workspace }: ReportArgs): Task<string> {
  const quoted = { ...given.quoted, warnings: [...given.quoted.warnings, ...leftOutWarnings(whole)] };
  const context = { ...given, workspace, quoted };
  return checks ? yield* validationHtml(context, checks) : rangeHtml(workspace, yield* wholeRange(context, model));
}

export const RANGE_JOBS = {
  memberPrices: job(prices, { priority: 'range', reads }),
  memberLadders: job(ladders, { priority: 'range', reads }),
  memberEvidence: job(evidence, { priority: 'range', reads: [...reads, 'history'] }),
  report: job(report, { priority: 'risk', modelsIn: ['model'] }),
  rangeLimits: job(limits, { priority: 'checks' }),
};
