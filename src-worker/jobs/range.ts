// The model range, one member at a time, so that it fills in as they finish.
import type { Context } from '../models/context.ts';
import { MODELS } from '../models/registry.ts';
import type { Trade } from '../products/registry.ts';
import { weighMember } from '../range/evidence.ts';
import { pegWarnings } from '../range/limits.ts';
import { FAMILY, memberNamed } from '../range/member-context.ts';
import { laddersUnderMember, type Rungs } from '../range/member-ladder.ts';
import { priceUnderMember } from '../range/member-prices.ts';
import { atOnce, job, type Needs, type NoArgs } from './job.ts';

const reads: Needs['reads'] = ['settings', ...new Set(FAMILY.flatMap(({ model }) => MODELS[model].settings ?? []))];

const prices = (context: Context, { member, trades }: { member: string; trades: Trade[] }) =>
  priceUnderMember(context, memberNamed(member), trades);
const ladders = (context: Context, { member, rungs }: { member: string; rungs: Rungs[] }) =>
  laddersUnderMember(context, memberNamed(member), rungs);
const evidence = (context: Context, { member }: { member: string }) => weighMember(context, memberNamed(member));
const limits = atOnce((context, _: NoArgs) => pegWarnings(context));

export const RANGE_JOBS = {
  memberPrices: job(prices, { priority: 'range', reads }),
  memberLadders: job(ladders, { priority: 'range', reads }),
  memberEvidence: job(evidence, { priority: 'range', reads: [...reads, 'history'] }),
  rangeLimits: job(limits, { priority: 'checks' }),
};
