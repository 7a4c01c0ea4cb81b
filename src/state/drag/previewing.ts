// One drag's previews. A single worker computes all that is in view, and the latest draft wins.
import type { Remote } from 'comlink';
import type { FollowedName } from '../../../src-worker/preview/followers.ts';
import type { TicketPrice } from '../../../src-worker/pricing/ticket.ts';
import type { MarketSummary } from '../../../src-worker/reports/market-summary.ts';
import type { Engine } from '../../../src-worker/worker.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { oneEngine, setDragged, stateOf, watchedRequests } from '../jobs/pool.ts';
import { request, type JobRequest } from '../jobs/requests.ts';
import type { Job } from '../jobs/use-job.ts';
import { jobsInView } from './in-view.ts';

/** A hand that is still for this long gets the exact results. */
const REST_MILLISECONDS = 160;

/** Those of the pool's jobs are positive. */
let restId = 0;

const isChangedBy = (draft: Workspace, { name, args, key }: JobRequest): boolean =>
  request(draft, name, args as never).key !== key;

/** A price follows only once it is known to need no paths. */
function canFollow({ request: job, data, fault }: Job<unknown>): boolean {
  if (!job?.canPreview || fault) return false;
  const price = data as TicketPrice | undefined;
  return job.name !== 'price' || (!!price && price.engine !== 'mc' && !price.error);
}

const marketPart = ({ format, market, models, settings }: Workspace): Workspace => ({
  format,
  market,
  models,
  settings,
});

export class Previewing {
  private readonly call = oneEngine();
  private readonly followed: JobRequest[];
  private readonly changed: JobRequest[];
  private readonly onMarket: (market: MarketSummary) => void;
  private wanted?: Workspace;
  private isComputing = false;
  private isOver = false;
  private resting?: ReturnType<typeof setTimeout>;

  /** None, if nothing in view can be previewed. */
  static begin(start: Workspace, draft: Workspace, onMarket: (market: MarketSummary) => void): Previewing | undefined {
    const inView = jobsInView().flatMap((job) => (job.request && canFollow(job) ? [job.request] : []));
    const followed = [...new Map(inView.map((job) => [job.key, job])).values()].filter((job) =>
      isChangedBy(draft, job),
    );
    return followed.length ? new Previewing(start, draft, followed, onMarket) : undefined;
  }

  private constructor(
    start: Workspace,
    draft: Workspace,
    followed: JobRequest[],
    onMarket: (market: MarketSummary) => void,
  ) {
    this.followed = followed;
    this.onMarket = onMarket;
    // Nearly every component reads the market's summary, so only the market pane is told of its previews.
    this.changed = watchedRequests().filter((job) => job.name !== 'market' && isChangedBy(draft, job));
    const jobs = followed.map(({ name, args, key }) => ({
      name: name as FollowedName,
      args,
      settled: stateOf(key)?.value,
    }));
    const order = {
      start: marketPart(start),
      movesMarket: draft.market !== start.market,
      jobs: [...jobs, { name: 'market' as const, args: {} }],
    };
    void this.ask((engine) => engine.beginPreview(order));
    const lagging = this.changed.filter((job) => !followed.some(({ key }) => key === job.key));
    setDragged(lagging.map(({ key }) => [key, {}]));
  }

  follow(draft: Workspace): void {
    this.wanted = draft;
    this.stopResting();
    if (!this.isComputing) void this.catchUp();
  }

  /** After a commit the previews stay on screen until the settled results come. */
  end(isCommitted: boolean): void {
    this.isOver = true;
    this.stopResting();
    setDragged(
      this.changed.map(({ key }) => [key, undefined]),
      isCommitted,
    );
  }

  /** A preview that fails shows as out of date. The settled job reports the cause. */
  private ask<Result>(call: (engine: Remote<Engine>) => Promise<Result>): Promise<Result | undefined> {
    return this.call(call).catch(() => undefined);
  }

  private async catchUp(): Promise<void> {
    this.isComputing = true;
    let shown: Workspace | undefined;
    while (this.wanted && this.wanted !== shown && !this.isOver) {
      const draft = this.wanted;
      this.show((await this.ask((engine) => engine.preview(marketPart(draft)))) ?? []);
      shown = draft;
    }
    this.isComputing = false;
    if (shown && !this.isOver) this.resting = setTimeout(() => void this.rest(shown), REST_MILLISECONDS);
  }

  private async rest(draft: Workspace): Promise<void> {
    restId--;
    const outcome = await this.ask((engine) => engine.restPreview(restId, marketPart(draft)));
    if (outcome?.value && this.wanted === draft) this.show(outcome.value as unknown[]);
  }

  private stopResting(): void {
    if (this.resting === undefined) return;
    clearTimeout(this.resting);
    this.resting = undefined;
    void this.ask((engine) => engine.cancel(restId));
  }

  private show(results: unknown[]): void {
    if (this.isOver) return;
    setDragged(this.followed.map(({ key }, n) => [key, { value: results[n] }]));
    const market = results[this.followed.length] as MarketSummary | undefined;
    if (market) this.onMarket(market);
  }
}
