// The pool, over stand-in workers whose jobs end when the test says so.
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import type { JobOrder, JobOutcome } from '../../src-worker/worker.ts';
import { PRESETS } from '../../src/state/presets/index.ts';
import { request } from '../../src/state/jobs/requests.ts';

let workers: FakeWorker[] = [];

class FakeWorker {
  running?: { order: JobOrder; finish(outcome: JobOutcome): void };
  cancelled: number[] = [];
  terminated = false;
  onerror?: (event: { preventDefault(): void; message: string }) => void;

  constructor() {
    workers.push(this);
  }

  listen = (port: MessagePort) => port.close();
  cancel = (id: number) => this.cancelled.push(id);
  run = (order: JobOrder) =>
    new Promise((finish) => {
      this.running = { order, finish };
    });

  terminate() {
    this.terminated = true;
    this.running = undefined;
  }
}

let pool: typeof import('../../src/state/jobs/pool.ts');

beforeEach(async () => {
  workers = [];
  vi.useFakeTimers();
  vi.stubGlobal('navigator', { hardwareConcurrency: 2 });
  vi.stubGlobal('Worker', FakeWorker);
  vi.resetModules();
  vi.doMock('comlink', () => ({ wrap: (worker: unknown) => worker, transfer: (port: unknown) => port }));
  pool = await import('../../src/state/jobs/pool.ts');
});

afterEach(() => {
  vi.doUnmock('comlink');
  vi.resetModules();
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

const WORKSPACE = PRESETS['eurusd-2012'];
const [TRADE] = WORKSPACE.trades ?? [];
const CALIBRATION = request(WORKSPACE, 'calibrate', { model: 'lv' });
const PRICE = request(WORKSPACE, 'price', { model: 'lv', trade: TRADE });
const RISK = request(WORKSPACE, 'buckets', { model: 'bs', trades: [TRADE] });
const MARKET = request(WORKSPACE, 'market', {});

const settle = (milliseconds = 0) => vi.advanceTimersByTimeAsync(milliseconds);
const runningJobs = () => workers.flatMap(({ running }) => running?.order.name ?? []);

async function finish(name: string, outcome: JobOutcome = { value: name }) {
  const worker = workers.find(({ running }) => running?.order.name === name) as FakeWorker;
  const { running } = worker;
  worker.running = undefined;
  running?.finish(outcome);
  await settle();
}

async function crash() {
  workers.findLast(({ running }) => running)?.onerror?.({ preventDefault: () => undefined, message: 'out of memory' });
  await settle();
}

it('runs a job once for all who watch it, and keeps its result', async () => {
  const watchers = [vi.fn(), vi.fn()];
  const stops = watchers.map((watcher) => pool.watch(MARKET, watcher));
  await settle();
  expect(runningJobs()).toEqual(['market']);
  await finish('market');
  for (const watcher of watchers) expect(watcher).toHaveBeenCalled();
  for (const stop of stops) stop();
  await settle();
  pool.watch(MARKET, vi.fn());
  await settle();
  expect(runningJobs()).toEqual([]);
  expect(pool.stateOf(MARKET.key)).toMatchObject({ status: 'done', value: 'market' });
});

it('holds a price until its calibration is done, and keeps the last worker for it', async () => {
  for (const job of [RISK, PRICE, CALIBRATION]) pool.watch(job, vi.fn());
  await settle();
  expect(runningJobs()).toEqual(['calibrate']);
  await finish('calibrate');
  expect(runningJobs()).toEqual(['price']);
  await finish('price');
  expect(runningJobs()).toEqual(['buckets']);
});

it('cancels a job that nobody watches, and replaces a worker that will not stop', async () => {
  const stop = pool.watch(RISK, vi.fn());
  await settle();
  const [worker] = workers;
  const id = worker.running?.order.id;
  stop();
  await settle();
  expect(worker.cancelled).toEqual([id]);
  expect(pool.isBusy()).toBe(false);
  expect(worker.terminated).toBe(false);
  await settle(3000);
  expect(worker.terminated).toBe(true);
});

it('lets a job live on when one render drops it and asks for it again', async () => {
  const stop = pool.watch(RISK, vi.fn());
  await settle();
  stop();
  pool.watch(RISK, vi.fn());
  await settle();
  expect(workers[0].cancelled).toEqual([]);
});

it('tries a job once more when its worker dies, and then says why it failed', async () => {
  pool.watch(RISK, vi.fn());
  await settle();
  await crash();
  expect(runningJobs()).toEqual(['buckets']);
  await crash();
  expect(runningJobs()).toEqual([]);
  expect(pool.stateOf(RISK.key)?.fault?.message).toMatch(/stopped its worker twice/);
});
