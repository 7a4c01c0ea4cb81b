// The pool's workers: each one's life and death, and the calibrations that they pass to each other.
import { type Remote, transfer, wrap } from 'comlink';
import type { Stage } from '../../../src-worker/models/stages.ts';
import type { Engine, JobOrder, JobOutcome, WorkerNews } from '../../../src-worker/worker.ts';
import { notify } from '../notices.ts';

export type JobNews = Extract<WorkerNews, { id: number }>;

export class WorkerStopped extends Error {
  override message = 'A calculation worker stopped.';
}

/** A cancelled job that has not stopped by now is inside one long step, and its worker is replaced. */
const PATIENCE_MILLISECONDS = 2500;
/** The worker may only be reading a large file, so it gets this many such waits while a call is open. */
const MOST_WAITS = 8;
/** As many as a worker's own cache holds. */
const KEPT_STAGES = 32;

export const seats: Seat[] = [];
/** The latest calibration stages, oldest first, for a worker that opens later. */
const stages = new Map<string, Stage<unknown>>();

export class Seat {
  /** Its job has been cancelled, and has not yet ended. */
  isStopping = false;
  private readonly worker = new Worker(new URL('../../../src-worker/worker.ts', import.meta.url), { type: 'module' });
  private readonly engine: Remote<Engine> = wrap<Engine>(this.worker);
  private readonly channel = new MessageChannel();
  /** What rejects each call that is open, so that none waits for ever on a dead worker. */
  private readonly open = new Set<(error: Error) => void>();
  private patience?: ReturnType<typeof setTimeout>;

  constructor(onProgress: (from: Seat, news: JobNews) => void) {
    const { port1, port2 } = this.channel;
    this.worker.onerror = (event) => {
      event.preventDefault();
      notify(`A calculation worker stopped${event.message ? ` (${event.message})` : ''}, and was replaced.`, 'error');
      this.kill();
    };
    port1.onmessage = ({ data }: MessageEvent<WorkerNews>) =>
      'key' in data ? this.share(data.key, data.stage) : onProgress(this, data);
    void this.engine.listen(transfer(port2, [port2]));
    for (const [key, stage] of stages) void this.engine.adopt(key, stage);
    seats.push(this);
  }

  /** Rejects with `WorkerStopped` if the worker dies first. */
  call<Result>(ask: (engine: Remote<Engine>) => Promise<Result>): Promise<Result> {
    if (!seats.includes(this)) return Promise.reject(new WorkerStopped());
    return new Promise((resolve, reject) => {
      this.open.add(reject);
      void Promise.resolve(ask(this.engine))
        .then(resolve, reject)
        .finally(() => this.open.delete(reject));
    });
  }

  async run(order: JobOrder): Promise<JobOutcome> {
    try {
      return await this.call((engine) => engine.run(order));
    } finally {
      clearTimeout(this.patience);
      this.isStopping = false;
    }
  }

  cancel(id: number): void {
    if (this.isStopping) return;
    this.isStopping = true;
    void this.engine.cancel(id);
    this.killUnlessStopped(MOST_WAITS);
  }

  private killUnlessStopped(waits: number): void {
    this.patience = setTimeout(() => {
      const hasOtherCalls = this.open.size > 1;
      if (hasOtherCalls && waits > 1) this.killUnlessStopped(waits - 1);
      else this.kill();
    }, PATIENCE_MILLISECONDS);
  }

  private share(key: string, stage: Stage<unknown>): void {
    stages.delete(key);
    stages.set(key, stage);
    for (const old of [...stages.keys()].slice(0, -KEPT_STAGES)) stages.delete(old);
    for (const seat of seats) if (seat !== this) void seat.engine.adopt(key, stage);
  }

  private kill(): void {
    if (!seats.includes(this)) return;
    seats.splice(seats.indexOf(this), 1);
    this.worker.terminate();
    this.channel.port1.close();
    for (const reject of this.open) reject(new WorkerStopped());
  }
}
