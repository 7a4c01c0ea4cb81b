// The worker pool. Jobs are known by their inputs: one that nobody watches any more is cancelled, and a finished one is kept.
import type { Remote } from 'comlink';
import { identify } from '../../../src-worker/numerics/caches.ts';
import type { Frame, Progress } from '../../../src-worker/numerics/task.ts';
import type { Engine, JobFault, JobOutcome } from '../../../src-worker/worker.ts';
import { BACKGROUND, type JobRequest, PICTURES, URGENT, waveOf } from './requests.ts';
import { Seat, seats, WorkerStopped, type JobNews } from './seats.ts';

export interface JobState {
  status: 'waiting' | 'running' | 'done';
  value?: unknown;
  /** A first result, while the job goes on to its `value`. */
  provisional?: unknown;
  fault?: JobFault;
  progress?: Progress;
  /** The calibration frames so far, by stage. */
  frames: Record<string, Frame[]>;
  /** While a drag is changing its inputs: its result under the hand, or no `value` if it waits for the release. */
  dragged?: { value?: unknown };
}

interface Entry {
  id: number;
  request: JobRequest;
  state: JobState;
  watchers: Set<() => void>;
  deaths: number;
}

const KEPT_RESULTS = 120;
/** Watchers hear when a wave of jobs ends, and otherwise this often: each telling costs a render and a frame. */
const BEAT_MILLISECONDS = 200;
export const POOL_SIZE = Math.min(6, Math.max(2, navigator.hardwareConcurrency - 1));

const entries = new Map<string, Entry>();
/** The job that each busy worker is running, even one that has been cancelled. */
const running = new Map<Seat, Entry>();
const idleWatchers = new Set<() => void>();
const untold = new Set<() => void>();
let isHandOn = false;
let beat: ReturnType<typeof setTimeout> | undefined;

const priorityOf = ({ request, state }: Entry): number =>
  state.provisional === undefined ? request.priority : request.laterPriority;

function update(entry: Entry, change: Partial<JobState>): void {
  entry.state = { ...entry.state, ...change };
  for (const watcher of entry.watchers) untold.add(watcher);
  beat ??= setTimeout(tellWatchers, BEAT_MILLISECONDS);
}

function tellWatchers(): void {
  clearTimeout(beat);
  beat = undefined;
  const watchers = [...untold];
  untold.clear();
  for (const watcher of watchers) watcher();
}

function hear(from: Seat, { id, progress }: JobNews): void {
  const entry = running.get(from);
  if (entry?.id !== id) return;
  const frames = { ...entry.state.frames };
  for (const { stage, frame } of progress) if (frame) frames[stage] = [...(frames[stage] ?? []), frame];
  update(entry, { frames, progress: Object.assign({}, entry.state.progress, ...progress) as Progress });
}

const freeSeat = (): Seat | undefined =>
  seats.find((seat) => !running.has(seat)) ?? (seats.length < POOL_SIZE ? new Seat(hear) : undefined);

/** A job that its worker died under is tried once more. */
function afterDeath(entry: Entry): JobOutcome {
  entry.deaths++;
  if (entry.deaths === 1) return {};
  return {
    fault: { message: 'The calculation stopped its worker twice. Try a coarser grid or fewer paths, or reload.' },
  };
}

async function start(seat: Seat, entry: Entry): Promise<void> {
  const { name, args, workspace, workspaceKey, key } = entry.request;
  const order = { id: entry.id, name, args, workspace, workspaceKey, provisional: entry.state.provisional };
  const wave = waveOf(priorityOf(entry));
  running.set(seat, entry);
  update(entry, { status: 'running' });
  const outcome = await seat.run(order).catch(() => afterDeath(entry));
  running.delete(seat);
  const isDone = 'value' in outcome || !!outcome.fault;
  const change = isDone ? { status: 'done' as const, provisional: undefined } : { status: 'waiting' as const };
  const isWanted = entries.get(key) === entry;
  if (isWanted) update(entry, { ...change, ...outcome });
  schedule();
  if (isWanted && (isDone || 'provisional' in outcome) && !isBusy(wave)) queueMicrotask(tellWatchers);
}

const pending = (): Entry[] => [...entries.values()].filter(({ state }) => state.status !== 'done');

/** A job waits for the calibrations that it stands on, so that no two workers do the same one. */
function dispatch(): void {
  const open = pending();
  const calibrating = new Set(open.flatMap(({ request }) => request.calibrates ?? []));
  const ready = open.filter(
    ({ state, request }) => state.status === 'waiting' && !request.waitsFor.some((model) => calibrating.has(model)),
  );
  const isHurried = isHandOn || isBusy(PICTURES);
  for (const [seat, entry] of running) if (isHurried && priorityOf(entry) === BACKGROUND) seat.cancel(entry.id);
  for (const entry of ready.sort((a, b) => priorityOf(a) - priorityOf(b) || a.id - b.id)) {
    if (isHurried && priorityOf(entry) === BACKGROUND) break;
    // No other job is interrupted, so the last free worker is kept for what a dragging hand still waits for.
    if (priorityOf(entry) > URGENT && isBusy(URGENT) && running.size >= POOL_SIZE - 1) break;
    const seat = freeSeat();
    if (seat) void start(seat, entry);
  }
  const forgotten = [...entries].filter(([, { watchers, state }]) => !watchers.size && state.status === 'done');
  for (const [key] of forgotten.slice(0, -KEPT_RESULTS)) entries.delete(key);
  for (const watcher of idleWatchers) watcher();
}

let scheduled = false;

/** Once for all that one render asks for, so that priorities decide the order and a job that is asked for again lives on. */
function schedule(): void {
  if (scheduled) return;
  scheduled = true;
  queueMicrotask(() => {
    scheduled = false;
    pending()
      .filter(({ watchers }) => !watchers.size)
      .forEach(abandon);
    dispatch();
  });
}

/** While a hand is on a control, background jobs stop. They start again from their workers' caches. */
export function setHandOn(isOn: boolean): void {
  isHandOn = isOn;
  schedule();
}

function abandon(entry: Entry): void {
  entries.delete(entry.request.key);
  for (const [seat, its] of running) if (its === entry) seat.cancel(entry.id);
}

export const stateOf = (key: string): JobState | undefined => entries.get(key)?.state;

/** Runs the job unless it is known, and calls `watcher` as it moves on. Gives the function that stops watching. */
export function watch(request: JobRequest, watcher: () => void): () => void {
  const entry = entries.get(request.key) ?? {
    id: identify(request),
    request,
    state: { status: 'waiting', frames: {} },
    watchers: new Set(),
    deaths: 0,
  };
  entries.delete(request.key);
  entries.set(request.key, entry);
  entry.watchers.add(watcher);
  schedule();
  return () => {
    entry.watchers.delete(watcher);
    // It may have a result that should stay on screen until the next one comes.
    if (untold.delete(watcher)) watcher();
    schedule();
  };
}

/** Whether any job of at most this priority number is still to finish. */
export const isBusy = (priority = Infinity): boolean => pending().some((entry) => priorityOf(entry) <= priority);

export function watchActivity(watcher: () => void): () => void {
  idleWatchers.add(watcher);
  return () => idleWatchers.delete(watcher);
}

export const watchedRequests = (): JobRequest[] =>
  [...entries.values()].filter(({ watchers }) => watchers.size).map(({ request }) => request);

/** Sets what a drag has made of these jobs. `quietly` leaves their watchers with what they last saw. */
export function setDragged(changes: [key: string, dragged: JobState['dragged']][], quietly = false): void {
  for (const [key, dragged] of changes) {
    const entry = entries.get(key);
    if (entry && quietly) entry.state = { ...entry.state, dragged };
    else if (entry) update(entry, { dragged });
  }
  if (!quietly) tellWatchers();
}

export type EngineCall = <Result>(call: (engine: Remote<Engine>) => Promise<Result>) => Promise<Result>;

/** One worker, for a run of calls that share its state. A busy worker takes each between two steps. */
export function oneEngine(): EngineCall {
  const seat =
    seats.find((other) => !running.has(other)) ?? seats.find((other) => !other.isStopping) ?? freeSeat() ?? seats[0];
  return (call) => seat.call(call);
}

/** A call that needs no workspace, such as reading a file. If its worker dies, another takes it. */
export const callEngine: EngineCall = (call) =>
  oneEngine()(call).catch((error: unknown) => {
    if (!(error instanceof WorkerStopped)) throw error;
    return oneEngine()(call);
  });
