/** One picture of a calibration under way: a finished expiry, or an optimiser's iteration. */
export interface Frame {
  label: string;
  /** Model time of the finished expiry, in years. */
  time?: number;
  /** The fitted function at that time, at each of `FRAME_DEVIATIONS`. */
  curve?: number[];
  /** A whole surface at this iteration: one curve for each of `times`. */
  surface?: { times: number[]; curves: number[][] };
  error?: number;
  damping?: number;
}

/** Where a frame's curve is sampled: ln(K/F) in at-the-money standard deviations. */
export const FRAME_DEVIATIONS: number[] = Array.from({ length: 41 }, (_, i) => (i - 20) / 8);

export interface Progress {
  stage: string;
  /** Share of the stage that is done, 0 to 1. */
  fraction: number;
  frame?: Frame;
  /** The job's result so far. */
  partial?: unknown;
}

/** A computation that pauses often, so that its driver can report progress or abandon it. */
export type Task<T> = Generator<Progress | undefined, T, void>;

export function finish<T>(task: Generator<unknown, T, void>): T {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

/** A task with nothing to wait for. */
export function* instant<T>(compute: () => T): Task<T> {
  yield;
  return compute();
}

/** Runs a task and keeps its pauses, but not its reports: for an inner step of a larger job. */
export function* quietly<T>(task: Task<T>): Task<T> {
  try {
    for (;;) {
      const step = task.next();
      if (step.done) return step.value;
      yield;
    }
  } finally {
    task.return(undefined as T);
  }
}
