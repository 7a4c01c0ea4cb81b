// The pool, over stand-in workers whose jobs end when the test says so.
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import type { JobOrder, JobOutcome } from '../../src-worker/worker.ts';
import { PRESETS } from '../../src/state/presets/index.ts';
import { request, URGENT } from '../../src/state/jobs/requests.ts';

let workers: FakeWorker[] = [];

interface FakePort {
  onmessage?(event: { data: unknown }): void;
  close(): void;
}

/** Both ends are one object, so a message arrives at once. */
class FakeChannel {
  port1: FakePort = { close: () => undefined };
  port2 = this.port1;
}

class FakeWorker {
  running?: { order: JobOrder; finish(outcome: JobOutcome): void };
  cancelled: number[] = [];
  terminated = false;
  onerror?: (event: { preventDefault(): void; message: string }) => void;

  constructor() {
    workers.push(this);
  }

  port?: FakePort;
  adopted: string[] = [];
  reading?: (answer: string) => void;

  listen = (port: FakePort) => {
    this.port = port;
  };
  adopt = (key: string) => this.adopted.push(key);
  readCells = () =>
    new Promise((answer) => {
      this.reading = answer;
    });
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

async function openPool(cores: number) {
  workers = [];
  vi.useFakeTimers();
  vi.stubGlobal('navigator', { hardwareConcurrency: cores });
  vi.stubGlobal('MessageChannel', FakeChannel);
  vi.stubGlobal('Worker', FakeWorker);
  vi.resetModules();
  vi.doMock('comlink', () => ({ wrap: (worker: unknown) => worker, transfer: (port: unknown) => port }));
  pool = await import('../../src/state/jobs/pool.ts');
}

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
const risks = (count: number) =>
  Array.from({ length: count }, (_, n) =>
    request(WORKSPACE, 'buckets', { model: 'bs', trades: [{ ...TRADE, id: `${n}` }] }),
  );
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

describe.each([
  { cores: 2, size: 2 },
  { cores: 8, size: 6 },
])('on $cores cores, the pool', ({ cores, size }) => {
  beforeEach(() => openPool(cores));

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
    for (const job of [...risks(size), PRICE, CALIBRATION]) pool.watch(job, vi.fn());
    await settle();
    const others = Array(size - 2).fill('buckets');
    expect(runningJobs()).toEqual(['calibrate', ...others]);
    await finish('calibrate');
    expect(runningJobs()).toEqual(['price', ...others]);
    await finish('price');
    expect(runningJobs()).toEqual(Array(size).fill('buckets'));
  });

  it('stops the model range for a drag or a price, and takes it up again', async () => {
    const member = request(WORKSPACE, 'memberPrices', { member: 'Local vol', trades: [TRADE] });
    pool.watch(member, vi.fn());
    await settle();
    pool.setHandOn(true);
    await settle();
    expect(workers[0].cancelled).toHaveLength(1);
    await finish('memberPrices', {});
    expect(runningJobs()).toEqual([]);
    pool.setHandOn(false);
    pool.watch(PRICE, vi.fn());
    await settle();
    expect(runningJobs()).toEqual(['price']);
    await finish('price');
    expect(runningJobs()).toEqual(['memberPrices']);
  });

  it('spares the worker of a job that is stopped twice over, and ends in time', async () => {
    const stop = pool.watch(request(WORKSPACE, 'memberEvidence', { member: 'Local vol' }), vi.fn());
    await settle();
    pool.setHandOn(true);
    await settle();
    stop();
    await settle();
    await finish('memberEvidence', {});
    await settle(10_000);
    expect(workers[0].terminated).toBe(false);
  });

  it('shows a provisional price with the first wave, and then goes on from it', async () => {
    const watcher = vi.fn();
    pool.watch(PRICE, watcher);
    await settle();
    await finish('price', { provisional: 'first' });
    expect(watcher).toHaveBeenCalled();
    expect(pool.stateOf(PRICE.key)).toMatchObject({ status: 'running', provisional: 'first' });
    expect(pool.stateOf(PRICE.key)?.value).toBeUndefined();
    expect([pool.isBusy(URGENT), pool.isBusy()]).toEqual([false, true]);
    expect(workers.flatMap(({ running }) => running?.order.provisional ?? [])).toEqual(['first']);
    await finish('price', { value: 'final' });
    expect(pool.stateOf(PRICE.key)).toMatchObject({ status: 'done', value: 'final', provisional: undefined });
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

  it('gives a worker that opens late the calibrations made before it', async () => {
    pool.watch(CALIBRATION, vi.fn());
    await settle();
    workers[0].port?.onmessage?.({ data: { key: 'local vol', stage: {} } });
    await finish('calibrate');
    for (const job of risks(size)) pool.watch(job, vi.fn());
    await settle();
    expect(workers.map(({ adopted }) => adopted)).toEqual([[], ...Array(size - 1).fill(['local vol'])]);
  });

  it('does not kill a worker that is reading a file for the sake of a cancelled job', async () => {
    const stops = risks(size).map((job) => pool.watch(job, vi.fn()));
    await settle();
    const reading = pool.callEngine((engine) => engine.readCells([]));
    for (const stop of stops) stop();
    await settle(6000);
    const [reader, ...others] = workers;
    expect([reader.terminated, ...others.map(({ terminated }) => !terminated)]).not.toContain(true);
    reader.reading?.('read');
    expect(await reading).toBe('read');
    await settle(3000);
    expect(reader.terminated).toBe(true);
  });

  it('reads a file on another worker if the first dies', async () => {
    const reading = pool.callEngine((engine) => engine.readCells([]));
    workers[0].onerror?.({ preventDefault: () => undefined, message: 'out of memory' });
    await settle();
    workers[1].reading?.('read');
    expect(await reading).toBe('read');
  });
});
