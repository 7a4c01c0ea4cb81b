// Figures as numbers. Each kind needs its own hooks, so each is a component that hands its reading to its children.
import type { ReactNode } from 'react';
import { DEFAULT_MIXING } from '../../../../src-worker/workspace/model-schema.ts';
import { pathOf, valueAt } from '../../../../src-worker/workspace/parse.ts';
import { jointTradesOf } from '../../../../src-worker/workspace/triangle.ts';
import { betaAt } from '../../../shared/mixing/beta-at.ts';
import { useHistoryMixing } from '../../../shared/mixing/use-history-mixing.ts';
import { fairStrike } from '../../../shared/prices/fair-strike.ts';
import { premiumUnit } from '../../../shared/prices/premium.ts';
import { useJointPrices } from '../../../shared/prices/use-joint-prices.ts';
import { usePrices } from '../../../shared/prices/use-prices.ts';
import { useRange } from '../../../shared/range/use-range.ts';
import { useExpiry } from '../../../shared/use-expiry.tsx';
import { useMethod } from '../../../shared/use-method.ts';
import { useJob, useMarket, type Job } from '../../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../../state/models.ts';
import { useViewStore } from '../../../state/view.ts';
import { useWholeWorkspace, useWorkspace } from '../../../state/workspace.ts';
import { planOf } from './plans.ts';
import type { LessonFigure } from './schema.ts';

export interface Reading {
  /** Times the figure's scale. While it is busy, this is an earlier value. */
  value?: number;
  isBusy: boolean;
  fault?: string;
}

interface Props<Kind = LessonFigure['of']> {
  figure: Extract<LessonFigure, { of: Kind }>;
  children(reading: Reading): ReactNode;
}

function readingOf({ scale = 1 }: LessonFigure, value: unknown, jobs: (Job<unknown> | undefined)[]): Reading {
  const fault = jobs.find((job) => job?.fault)?.fault?.message;
  const isKnown = typeof value === 'number' && Number.isFinite(value) && !fault;
  return { value: isKnown ? scale * value : undefined, isBusy: jobs.some((job) => job?.running), fault };
}

function Planned({ figure, children }: Props): ReactNode {
  const whole = useWholeWorkspace();
  const { trades = [] } = useWorkspace();
  const market = useMarket();
  const { index: expiry, all: expiries } = useExpiry();
  const forwardYears = Number(useViewStore((view) => view.forwardMonths)) / 12;
  const onTriangle = figure.of === 'cross' || figure.of === 'correlation';
  const summary = useJob('jointSummary', onTriangle ? {} : undefined, 'summary', whole);
  const crossExpiries = summary.data?.gaps.slice(1).map(({ at }) => at) ?? [];
  const plan = planOf(figure, { trades, expiries, expiry, crossExpiries, forwardYears });
  const job = useJob(plan?.name ?? 'market', plan?.args, 'figure', onTriangle ? whole : undefined);
  return children(readingOf(figure, job.data && plan?.read(job.data), [job, market, summary]));
}

const Given = ({ figure, children }: Props<'value'>): ReactNode =>
  children(readingOf(figure, valueAt(useWholeWorkspace(), pathOf(figure.path)), []));

function OfMethod({ figure, children }: Props<'method'>): ReactNode {
  const job = useMethod(figure.picture);
  return children(readingOf(figure, valueAt(job.data?.readings, [figure.field]), [job, useMarket()]));
}

/** In percent of the payout, or of the foreign notional. */
function Priced({ figure, children }: Props<'price'>): ReactNode {
  const { market, trades } = useWorkspace();
  const trade = trades?.find(({ id }) => id === figure.trade);
  const job = usePrices(trade ? [{ trade, model: figure.model, engine: figure.engine }] : []).at(0);
  const value = figure.field === 'error' ? (job?.data?.standardError ?? job?.data?.gridError) : job?.data?.pv;
  const premium = trade && value !== undefined && value * premiumUnit('percent', market, trade).scale;
  return children(readingOf(figure, premium, [job]));
}

/** Its ends are in the same unit as a price. */
function OfRange({ figure, children }: Props<'range'>): ReactNode {
  const { market, trades = [] } = useWorkspace();
  const chosen = trades.filter(({ id }) => id === figure.trade);
  const { trades: ranges, isComplete, jobs } = useRange(chosen);
  const range = isComplete ? ranges.at(0) : undefined;
  if (figure.field === 'kept')
    return children(readingOf(figure, range?.members.filter(({ kept }) => kept).length, jobs));
  const end = range?.[figure.field];
  return children(readingOf(figure, end && end * premiumUnit('percent', market, chosen[0]).scale, jobs));
}

function FairStrike({ figure, children }: Props<'fairStrike'>): ReactNode {
  const trade = useWorkspace().trades?.find(({ id }) => id === figure.trade);
  const swap = trade?.type === 'variance-swap' || trade?.type === 'volatility-swap' ? trade : undefined;
  const struck = swap && { ...swap, id: swap.type, strike: 0, notional: 1 };
  const job = usePrices(struck ? [{ trade: struck, model: figure.model }] : []).at(0);
  const payoff = useJob('payoff', swap && { trade: swap }, 'payoff');
  const strike = swap && job?.data && payoff.data && fairStrike(swap.type, job.data, payoff.data.discount);
  return children(readingOf(figure, strike?.value, [job, payoff]));
}

/** In the domestic currency. It is priced with all the others, as the Triangle tab prices it. */
function JointlyPriced({ figure, children }: Props<'jointPrice'>): ReactNode {
  const trades = jointTradesOf(useWholeWorkspace());
  const { jobs, prices } = useJointPrices(trades, [figure.model]);
  return children(readingOf(figure, prices.at(0)?.[trades.findIndex(({ id }) => id === figure.trade)]?.pv, jobs));
}

function OfHistory({ figure, children }: Props<'beta' | 'historyMixing'>): ReactNode {
  const model = MODEL_INFO[figure.model].mixing;
  const job = useHistoryMixing(model);
  const mixing = useWorkspace().models?.[model ?? 'slv']?.mixing ?? DEFAULT_MIXING;
  const { report, pictures = [] } = job.data ?? {};
  if (figure.of === 'historyMixing') return children(readingOf(figure, report?.[figure.field], [job]));
  const place = pictures.findIndex(({ label }) => label === figure.expiry);
  const modelBeta = place >= 0 && typeof mixing === 'number' && betaAt(pictures[place].curve, mixing);
  return children(
    readingOf(figure, figure.field === 'model' ? modelBeta : report?.tenors[place]?.[figure.field], [job]),
  );
}

export function WithReading({ figure, children }: Props): ReactNode {
  switch (figure.of) {
    case 'value':
      return <Given figure={figure}>{children}</Given>;
    case 'method':
      return <OfMethod figure={figure}>{children}</OfMethod>;
    case 'price':
      return <Priced figure={figure}>{children}</Priced>;
    case 'range':
      return <OfRange figure={figure}>{children}</OfRange>;
    case 'fairStrike':
      return <FairStrike figure={figure}>{children}</FairStrike>;
    case 'jointPrice':
      return <JointlyPriced figure={figure}>{children}</JointlyPriced>;
    case 'beta':
    case 'historyMixing':
      return <OfHistory figure={figure}>{children}</OfHistory>;
    default:
      return <Planned figure={figure}>{children}</Planned>;
  }
}

export type Readings = Record<string, Reading>;

interface ManyProps {
  figures: [name: string, figure: LessonFigure][];
  children(readings: Readings): ReactNode;
}

export function WithReadings({ figures: [first, ...rest], children }: ManyProps): ReactNode {
  if (!first) return children({});
  const [name, figure] = first;
  return (
    <WithReading figure={figure}>
      {(reading) => <WithReadings figures={rest}>{(others) => children({ ...others, [name]: reading })}</WithReadings>}
    </WithReading>
  );
}
