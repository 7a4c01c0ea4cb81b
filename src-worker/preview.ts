// A drag's own path: everything in view as one job, on a coarse grid and only as far as each result needs.
// A price is its settled value at the start of the drag, plus the coarse grid's change since, so the grid's error cancels.
import { Unsupported } from './engines/valuation.ts';
import { InputError } from './format/errors.ts';
import { type JobArgs, type JobResult, JOBS } from './jobs.ts';
import type { Context } from './models/context.ts';
import { openContext } from './models/open.ts';
import { StageCache } from './models/stages.ts';
import { largest } from './numerics/arrays.ts';
import { finish } from './numerics/task.ts';
import { preparePricing, valueContract } from './pricing/engine-choice.ts';
import type { Ladder } from './pricing/ladder.ts';
import { notionalOf, productOf } from './products/registry.ts';
import type { Workspace } from './workspace/schema.ts';
import { scaledGrid } from './workspace/settings.ts';

export type PreviewName = 'market' | 'surface' | 'survivors' | 'price' | 'ladder' | 'tradeLadder';

/** One job whose result is to follow the hand. */
export interface Followed {
  name: PreviewName;
  args: unknown;
  /** Its result before the drag, if that had come. */
  settled?: unknown;
}

/** The grids that a preview may take, as shares of the settings' own. */
const SCALES = [0.25, 0.5, 1];
/** A grid serves if it starts within this share of the payout or notional from the settled price. */
const NEAR = 15e-4;
const PICTURE_SCALE = 0.5;

/** One workspace, on any of the grids. */
type Grids = (scale: number) => Context;

function gridsOf(context: Context): Grids {
  const { settings } = context;
  return (scale) => ({
    ...context,
    settings: { ...settings, pde: scaledGrid(settings.pde, scale) },
    stopsAtHorizon: true,
  });
}

/** How one kind of result is read as prices per unit of payout or notional, and written back. */
interface Priced {
  compute(context: Context): unknown;
  read(result: unknown): number[];
  write(result: unknown, prices: number[]): unknown;
}

function pricedTicket({ trade, model, engine }: JobArgs<'price'>, settled: unknown, spot: number): Priced {
  const notional = trade.notional ?? 1;
  const size = (notional || 1) * (notionalOf(trade).currency === 'foreign' ? spot : 1);
  const least = productOf(trade).isAsset?.(trade) ? 0 : -Infinity;
  type Ticket = JobResult<'price'>;
  return {
    compute(context): Ticket {
      const pricing = finish(preparePricing(context, model, trade, engine));
      const { value } = finish(valueContract(pricing));
      const known = {
        trade: trade.id,
        model,
        engine: pricing.engine,
        warnings: [],
        ...(settled as Ticket | undefined),
      };
      return { ...known, pv: notional * value, strike: pricing.contract.strike };
    },
    read: (result) => [((result as Ticket).pv ?? NaN) / size],
    write: (result, [price]) => ({ ...(result as Ticket), pv: size * Math.max(least, price) }),
  };
}

function pricedLadder(name: 'ladder' | 'tradeLadder', args: unknown): Priced {
  return {
    compute: (context) => finish(JOBS[name](context, args as never)),
    read: (result) => (result as Ladder).prices,
    write: (result, prices) => ({ ...(result as Ladder), prices }),
  };
}

/** Finds the coarsest grid that is near the settled result, and gives what follows a drag on it. */
function anchored({ compute, read, write }: Priced, settled: unknown, start: Grids): (now: Grids) => unknown {
  if (settled === undefined) return (now) => compute(now(1));
  let scale = 1;
  let offsets: number[] = [];
  for (scale of SCALES) {
    const coarse = read(compute(start(scale)));
    offsets = read(settled).map((price, k) => price - coarse[k]);
    if (largest(offsets.map(Math.abs)) < NEAR) break;
  }
  return (now) => {
    const result = compute(now(scale));
    const prices = read(result);
    // A ladder gains a rung when the trade's own level leaves its span.
    if (prices.length !== offsets.length) return compute(now(1));
    return write(
      result,
      prices.map((price, k) => price + offsets[k]),
    );
  };
}

function follower({ name, args, settled }: Followed, start: Grids): (now: Grids) => unknown {
  if (name === 'ladder' || name === 'tradeLadder') return anchored(pricedLadder(name, args), settled, start);
  if (name !== 'price') return (now) => finish<unknown>(JOBS[name](now(PICTURE_SCALE), args as never));
  return anchored(pricedTicket(args as JobArgs<'price'>, settled, start(1).market.curves.spot), settled, start);
}

/** Nothing, where the market or the model refuses. The settled job then says why. */
function attempt<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof InputError || error instanceof Unsupported) return undefined;
    throw error;
  }
}

export class Preview {
  /** Its own, so that a drag neither floods the other workers nor pushes settled stages out. */
  private readonly cache = new StageCache();
  private readonly followers: (((now: Grids) => unknown) | undefined)[];

  constructor(start: Workspace, followed: Followed[]) {
    const grids = attempt(() => this.open(start));
    this.followers = followed.map((job) => grids && attempt(() => follower(job, grids)));
  }

  /** Each followed job's result on this workspace. */
  at(workspace: Workspace): unknown[] {
    const grids = attempt(() => this.open(workspace));
    return this.followers.map((follow) => grids && attempt(() => follow?.(grids)));
  }

  private open(workspace: Workspace): Grids {
    return gridsOf(finish(openContext(workspace, this.cache)));
  }
}
