// A drag's own path: everything in view as one job.
import type { Heston } from '../engines/factors/square-root.ts';
import { Unsupported } from '../engines/valuation.ts';
import { InputError } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import type { HestonFit } from '../models/heston/calibrate.ts';
import { createContext, openContext } from '../models/open.ts';
import { StageCache } from '../models/stages.ts';
import { quietly, type Task } from '../numerics/task.ts';
import type { Workspace } from '../workspace/schema.ts';
import { type Followed, type Follower, followerOf, runExactly } from './followers.ts';

const isRefusal = (error: unknown): boolean => error instanceof InputError || error instanceof Unsupported;

/** Nothing, where the market or the model refuses. The job itself says why, once the drag is over. */
function attempt<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

export interface PreviewOrder {
  start: Workspace;
  /** Each with its result before the drag, if that had come. */
  jobs: (Followed & { settled?: unknown })[];
  /** It is the quotes that move, and not a model's settings. */
  movesMarket: boolean;
}

export class Preview {
  /** Its own, so that a drag neither floods the other workers nor pushes settled stages out. */
  private readonly cache = new StageCache();
  private readonly order: PreviewOrder;
  private heston?: Heston;
  private followers: (Follower | undefined)[] = [];

  constructor(order: PreviewOrder) {
    this.order = order;
    this.cache.onComputed = (_, { name, value }) => {
      if (name === 'heston' && order.movesMarket) this.heston = (value as HestonFit).heston;
    };
    const settled = order.jobs.map((job) => job.settled);
    attempt(() => this.anchorAt(createContext(order.start, this.cache), settled));
  }

  /** Each job's quick result on this workspace. */
  at(workspace: Workspace): unknown[] {
    const context = attempt(() => ({ ...createContext(workspace, this.cache), nearbyHeston: this.heston }));
    return this.followers.map((follow) => context && attempt(() => follow?.(context)));
  }

  /** For a hand at rest: each job's exact result, from which later previews then start. */
  *rest(workspace: Workspace): Task<unknown[]> {
    const context = yield* openContext(workspace, this.cache);
    const exact: unknown[] = [];
    for (const job of this.order.jobs) exact.push(yield* quietly(runExactly(context, job)));
    this.anchorAt(context, exact);
    return exact;
  }

  private anchorAt(context: Context, exact: unknown[]): void {
    const quickest = this.order.movesMarket ? 0 : 1;
    this.followers = this.order.jobs.map((job, n) =>
      attempt(() => followerOf(job, { context, exact: exact[n], quickest })),
    );
  }
}
