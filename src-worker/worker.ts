// The engine behind comlink. A worker runs one job at a time, and looks up between steps to see if it is still wanted.
import { expose } from 'comlink';
import { Unsupported } from './engines/valuation.ts';
import { InputError, type Path } from './format/errors.ts';
import { readCells } from './import/cells.ts';
import type { HistoryOptions } from './import/history/read.ts';
import type { ImportOptions } from './import/options.ts';
import type { Setting } from './import/proposal.ts';
import type { TradeImportOptions } from './import/trades/read.ts';
import { JOBS, type JobName } from './jobs/jobs.ts';
import type { Context } from './models/context.ts';
import { openContext } from './models/open.ts';
import { StageCache, type Stage } from './models/stages.ts';
import { moveBetween, placeSamples, type Sample } from './moving/between-markets.ts';
import { Recent } from './numerics/caches.ts';
import type { Progress, Task } from './numerics/task.ts';
import { Preview, type PreviewOrder } from './preview/preview.ts';
import type { Trade } from './products/registry.ts';
import type { MarketSpec } from './workspace/market-schema.ts';
import type { Workspace } from './workspace/schema.ts';

export interface JobOrder {
  id: number;
  name: JobName;
  args: unknown;
  workspace: Workspace;
  /** The same for two orders only if their workspaces are equal. */
  workspaceKey: string;
  /** What an earlier run of the same job gave, for it to go on from. */
  provisional?: unknown;
}

export interface JobFault {
  message: string;
  path?: Path;
}

/** An empty one means that the job was cancelled. */
export interface JobOutcome {
  value?: unknown;
  /** A result to show until the job has been run again with it. */
  provisional?: unknown;
  fault?: JobFault;
}

/** What a worker says unasked: a job's progress, and each stage that other workers may adopt. */
export type WorkerNews = { id: number; progress: Progress[] } | { key: string; stage: Stage<unknown> };

const SLICE_MILLISECONDS = 12;

const cache = new StageCache();
const contexts = new Recent<Context>(6);
const channel = new MessageChannel();
const breathing: (() => void)[] = [];
channel.port1.onmessage = () => breathing.shift()?.();
const cancelled = new Set<number>();
let preview: Preview | undefined;
let tell: (news: WorkerNews) => void = () => undefined;

/** The page prices TARFs and accumulators on the grid, unless the workspace says otherwise. Programs default to paths. */
const forPage = (workspace: Workspace): Workspace => ({
  ...workspace,
  settings: { stripEngine: 'pde', ...workspace.settings },
});

/** Lets waiting messages in, without a timer's 4 ms floor. */
const breathe = (): Promise<void> =>
  new Promise((resolve) => {
    breathing.push(resolve);
    channel.port2.postMessage(0);
  });

async function drive(id: number, task: Task<JobOutcome>): Promise<JobOutcome> {
  let progress = [] as Progress[];
  let since = performance.now();
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    if (step.value) progress.push(step.value);
    if (performance.now() - since < SLICE_MILLISECONDS) continue;
    if (progress.length)
      tell({
        id,
        progress: progress.filter((report, i) => report.frame ?? report.partial ?? i === progress.length - 1),
      });
    await breathe();
    progress = [];
    since = performance.now();
    if (!cancelled.delete(id)) continue;
    task.return({});
    return {};
  }
}

function* perform({ name, args, workspace, workspaceKey, provisional }: JobOrder): Task<JobOutcome> {
  const context =
    contexts.get(workspaceKey) ?? contexts.set(workspaceKey, yield* openContext(forPage(workspace), cache));
  const job = JOBS[name];
  if (job.runProvisionally && provisional === undefined) {
    const first = yield* job.runProvisionally(context, args as never);
    if (first !== undefined) return { provisional: first };
  }
  return { value: yield* job.run(context, args as never, provisional as never) };
}

function* rest(workspace: Workspace): Task<JobOutcome> {
  return preview ? { value: yield* preview.rest(forPage(workspace)) } : {};
}

async function outcomeOf(id: number, task: Task<JobOutcome>): Promise<JobOutcome> {
  try {
    return await drive(id, task);
  } catch (error) {
    if (error instanceof InputError) return { fault: { message: error.message, path: error.path } };
    const message = error instanceof Error ? error.message : String(error);
    const opening = error instanceof Unsupported ? 'This cannot be done' : 'The engine failed';
    return { fault: { message: `${opening}: ${message}.` } };
  }
}

const engine = {
  listen(port: MessagePort): void {
    tell = (news) => port.postMessage(news);
    cache.onComputed = (key, stage) => tell({ key, stage });
  },
  run: (order: JobOrder): Promise<JobOutcome> => outcomeOf(order.id, perform(order)),
  cancel(id: number): void {
    cancelled.add(id);
  },
  beginPreview(order: PreviewOrder): void {
    preview = new Preview({ ...order, start: forPage(order.start) });
  },
  preview: (workspace: Workspace): unknown[] => preview?.at(forPage(workspace)) ?? [],
  restPreview: (id: number, workspace: Workspace): Promise<JobOutcome> => outcomeOf(id, rest(workspace)),
  placeSamples: (samples: Sample[], market: MarketSpec) => placeSamples(samples, market, cache),
  moveTrades: (trades: Trade[], from: MarketSpec, to: MarketSpec) => moveBetween(trades, from, to, cache),
  adopt: (key: string, stage: Stage<unknown>): void => cache.adopt(key, stage),
  readCells,
  async readHistory(input: string | Uint8Array, options: HistoryOptions) {
    return (await import('./import/history/read.ts')).readHistory(input, options);
  },
  async findHistory(input: string | Uint8Array, options: HistoryOptions) {
    return (await import('./import/history/read.ts')).findHistory(input, options);
  },
  /** Nothing, unless the table is a list of trades or is `surely` meant as one. */
  async importTrades(
    input: string | Uint8Array,
    workspace: Workspace,
    { surely, ...options }: TradeImportOptions & { surely: boolean },
  ) {
    const { holdsTrades } = await import('./import/trades/read.ts');
    if (!surely && !(await holdsTrades(input).catch(() => false))) return undefined;
    return (await import('./reports/trade-import.ts')).importTradeList(input, workspace, options);
  },
  async proposeImport(input: string | Uint8Array, options: ImportOptions, setting: Setting) {
    return (await import('./import/proposal.ts')).proposeImport(input, options, setting);
  },
};

export type Engine = typeof engine;

expose(engine);
