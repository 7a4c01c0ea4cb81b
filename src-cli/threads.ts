// A long job's trades, shared out over the machine's cores, with its progress on the terminal.
import { realpathSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { InputError } from '../src-worker/format/errors.ts';
import type { Context } from '../src-worker/models/context.ts';
import { createContext } from '../src-worker/models/open.ts';
import { mean, range } from '../src-worker/numerics/arrays.ts';
import type { Task } from '../src-worker/numerics/task.ts';
import { reportScenarios, shareBuckets } from '../src-worker/reports/desk.ts';
import type { Share } from '../src-worker/reports/prices.ts';
import { shareRange } from '../src-worker/reports/range.ts';
import { priceAll } from '../src-worker/reports/triangle.ts';
import type { Workspace } from '../src-worker/workspace/schema.ts';

const SHARED_JOBS = {
  price: priceAll,
  range: shareRange,
  buckets: shareBuckets,
  scenarios: reportScenarios,
};

type JobName = keyof typeof SHARED_JOBS;
type OptionsOf<Name extends JobName> = Parameters<(typeof SHARED_JOBS)[Name]>[1];
type ResultOf<Name extends JobName> =
  ReturnType<(typeof SHARED_JOBS)[Name]> extends Generator<unknown, infer Result, void> ? Result : never;

interface Order {
  name: JobName;
  workspace: Workspace;
  options: unknown;
  share: Share;
}

type News = { fraction: number } | { result: unknown } | { refusal: string };

/** A thread starts cold and calibrates for itself, which pays only for this many prices. */
const PRICES_A_THREAD = 60;
/** Each takes up to a few hundred megabytes. */
const MOST_THREADS = 8;
const BEAT_MILLISECONDS = 200;
const STAGES = ['prices', 'range', 'buckets', 'scenarios'];

function runShare(context: Context, { name, options, share }: Order, hear: (fraction: number) => void): unknown {
  const task: Task<unknown> = SHARED_JOBS[name](context, options as never, share);
  let told = performance.now();
  for (let step = task.next(); ; step = task.next()) {
    if (step.done) return step.value;
    if (!step.value || !STAGES.includes(step.value.stage) || performance.now() - told < BEAT_MILLISECONDS) continue;
    told = performance.now();
    hear(step.value.fraction);
  }
}

/** What a thread does in place of reading the command line. */
export function serveShare(): void {
  const order = workerData as Order;
  const tell = (news: News): void => parentPort?.postMessage(news);
  try {
    tell({ result: runShare(createContext(order.workspace), order, (fraction) => tell({ fraction })) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    tell({ refusal: error.message });
  }
}

const resultOf = (worker: Worker, hear: (fraction: number) => void): Promise<unknown> =>
  new Promise((resolve, reject) => {
    worker.on('error', reject);
    worker.on('message', (news: News) => {
      if ('fraction' in news) hear(news.fraction);
      else if ('result' in news) resolve(news.result);
      else reject(new InputError(news.refusal));
    });
  });

/** Each share's result. `pricesEach` is about how many prices one trade costs. */
export async function runShared<Name extends JobName>(
  context: Context,
  name: Name,
  options: OptionsOf<Name>,
  { pricesEach, threads }: { pricesEach: number; threads?: number },
): Promise<ResultOf<Name>[]> {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= 64))
    throw new InputError('--threads must be a whole number from 1 to 64.');
  const { workspace } = context;
  const trades = workspace.trades?.length ?? 0;
  const worthwhile = Math.min(
    availableParallelism(),
    MOST_THREADS,
    Math.floor((trades * pricesEach) / PRICES_A_THREAD),
  );
  const count = Math.max(1, Math.min(trades, threads ?? worthwhile));
  const orders = range(count).map((index) => ({ name, workspace, options, share: { index, count } }));
  const fractions = orders.map(() => 0);
  const hearing = (index: number) => (fraction: number) => {
    fractions[index] = fraction;
    if (process.stderr.isTTY) process.stderr.write(`\r${name}: ${Math.floor(100 * mean(fractions))}%`);
  };
  const workers =
    count > 1 ? orders.map((order) => new Worker(realpathSync(process.argv[1]), { workerData: order })) : [];
  try {
    const results = workers.length
      ? await Promise.all(workers.map((worker, n) => resultOf(worker, hearing(n))))
      : [runShare(context, orders[0], hearing(0))];
    return results as ResultOf<Name>[];
  } finally {
    for (const worker of workers) void worker.terminate();
    if (process.stderr.isTTY && fractions.some(Boolean)) process.stderr.write('\r\x1b[K');
  }
}
