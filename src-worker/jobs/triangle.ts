// Jobs on three pairs. Each calibrates the pairs for itself, so it waits for no model of one.
import { summariseTriangle } from '../reports/triangle.ts';
import type { Task } from '../numerics/task.ts';
import { jointGreeks } from '../triangle/greeks.ts';
import { correlationMap, jointLaw } from '../triangle/pictures.ts';
import { claimsOf, planJoint, runJoint, type JointRequest, type Run } from '../triangle/price.ts';
import { openTriangle, type Triangle } from '../triangle/triangle.ts';
import type { Job, NoArgs, Priority } from './job.ts';

const onTriangle = <Args, Result>(
  compute: (triangle: Triangle, args: Args) => Task<Result>,
  priority: Priority,
): Job<Args, Result> => ({
  *run(context, args) {
    return yield* compute(yield* openTriangle(context), args);
  },
  needs: { priority, reads: ['triangle', 'settings'] },
});

const summarise = (triangle: Triangle, _: NoArgs) => summariseTriangle(triangle);
const runBatches = (triangle: Triangle, { trades, ...run }: JointRequest & Omit<Run, 'claims'>) =>
  runJoint(triangle, { ...run, claims: trades.map((trade) => claimsOf(triangle, trade)) });

export const TRIANGLE_JOBS = {
  jointSummary: onTriangle(summarise, 'prices'),
  jointCorrelation: onTriangle(correlationMap, 'prices'),
  jointLaw: onTriangle(jointLaw, 'checks'),
  jointPlan: onTriangle(planJoint, 'risk'),
  jointBatches: onTriangle(runBatches, 'risk'),
  jointGreeks: onTriangle(jointGreeks, 'last'),
};
