// A lesson's figures without a browser, from the jobs that the page would run.
import { METHOD_ARGUMENTS } from '../../src/shared/use-method.ts';
import { planOf } from '../../src/views/lessons/figures/plans.ts';
import type { LessonFigure } from '../../src/views/lessons/figures/schema.ts';
import { stageOf, type Lesson } from '../../src/views/lessons/format.ts';
import { JOBS, type JobArgs, type JobName, type JobResult } from '../../src-worker/jobs/jobs.ts';
import { openContext } from '../../src-worker/models/open.ts';
import { StageCache } from '../../src-worker/models/stages.ts';
import { finish, type Task } from '../../src-worker/numerics/task.ts';
import { pathOf, valueAt, withValueAt } from '../../src-worker/workspace/parse.ts';

const cache = new StageCache();

export interface Played {
  /** NaN for a price, which no one job gives. */
  figure(name: string): number;
  run<Name extends JobName>(name: Name, args: JobArgs<Name>): JobResult<Name>;
}

/** A step with its control at `value`. Steps count from 1. */
export function playStep(lesson: Lesson, step: number, value: unknown): Played {
  const { figures, ...stage } = stageOf(lesson, step - 1);
  const path = pathOf(lesson.steps[step - 1].control?.path ?? '');
  const { view, ...workspace } = withValueAt({ ...stage.workspace, view: stage.view }, path, value);
  const context = finish(openContext(workspace, cache));
  const run = <Name extends JobName>(name: Name, args: JobArgs<Name>): JobResult<Name> =>
    finish(JOBS[name].run(context, args as never) as Task<JobResult<Name>>);
  const { expiries } = run('market', {});
  const fromOneYear = expiries.map(({ time }) => Math.abs(time - 1));
  const expiry = view.expiry ?? fromOneYear.indexOf(Math.min(...fromOneYear));
  const trades = workspace.trades ?? [];
  const read = (figure: LessonFigure): unknown => {
    if (figure.of === 'value') return valueAt(workspace, pathOf(figure.path));
    if (figure.of === 'method')
      return valueAt(run(figure.picture, METHOD_ARGUMENTS[figure.picture](view, expiry)), ['readings', figure.field]);
    const gaps = workspace.triangle ? run('jointSummary', {}).gaps : [];
    const crossExpiries = gaps.slice(1).map(({ at }) => at);
    const forwardYears = Number(view.forwardMonths) / 12;
    const plan = planOf(figure, { trades, expiries, expiry, crossExpiries, forwardYears });
    return plan?.read(run(plan.name, plan.args));
  };
  const figure = (name: string): number => {
    const wanted = figures[name];
    return wanted ? (wanted.scale ?? 1) * Number(read(wanted)) : NaN;
  };
  return { figure, run };
}
