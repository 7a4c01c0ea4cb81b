import type { ReactNode } from 'react';
import { pathOf, valueAt } from '../../../src-worker/workspace/parse.ts';
import { premiumUnit } from '../../shared/prices/premium.ts';
import { usePrices } from '../../shared/prices/use-prices.ts';
import { useJob, useMarket, type Job } from '../../state/jobs/use-job.ts';
import { useViewStore } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { fixed } from '../../text/format.ts';
import type { LessonFigure } from './format.ts';

type Of<Kind> = { figure: Extract<LessonFigure, { of: Kind }> };

function Reading({ figure, value, job }: { figure: LessonFigure; value: unknown; job?: Job<unknown> }): ReactNode {
  const known = typeof value === 'number' && Number.isFinite(value) && !job?.fault;
  const gap = job?.running ? '…' : 'none';
  return (
    <b className="live" aria-busy={job?.running} title={job?.fault?.message}>
      {known ? fixed(value * (figure.scale ?? 1), figure.digits ?? 2) : gap}
    </b>
  );
}

const curvature = (low: number, middle: number, high: number): number => (low + high) / 2 - middle;

function MarketFigure({ figure }: Of<'value' | 'pillar' | 'arbitrages'>): ReactNode {
  const workspace = useWorkspace();
  const job = useMarket();
  if (figure.of === 'value') return <Reading figure={figure} value={valueAt(workspace, pathOf(figure.path))} />;
  if (figure.of === 'arbitrages')
    return (
      <Reading
        figure={{ digits: 0, ...figure }}
        job={job}
        value={job.data?.warnings.filter(({ code }) => code.endsWith('arbitrage')).length}
      />
    );
  return (
    <Reading
      figure={figure}
      job={job}
      value={
        job.data?.expiries
          .find(({ label }) => label === figure.expiry)
          ?.points.find(({ label }) => label === figure.label)?.[figure.field]
      }
    />
  );
}

function CalibrationFigure({ figure }: Of<'fit' | 'parameter'>): ReactNode {
  const calibration = useJob('calibrate', { model: figure.model });
  const check = useJob('fit', figure.of === 'fit' ? { model: figure.model } : undefined);
  if (figure.of === 'parameter')
    return (
      <Reading figure={figure} job={calibration} value={valueAt(calibration.data?.parameters, pathOf(figure.path))} />
    );
  if (figure.field === 'iterations')
    return (
      <Reading
        figure={{ digits: 0, ...figure }}
        job={calibration}
        value={calibration.data && Math.max(0, (calibration.data.stages.at(-1)?.frames.length ?? 0) - 1)}
      />
    );
  const value = check.data?.report.fit[figure.field];
  return (
    <Reading
      figure={Array.isArray(value) ? { digits: 0, ...figure } : figure}
      job={check}
      value={Array.isArray(value) ? value.length : value}
    />
  );
}

/** Skew and butterfly are taken between the fan's columns nearest 25 delta. */
function SurfaceFigure({ figure }: Of<'surface'>): ReactNode {
  const job = useJob('surface', {
    kind: figure.kind,
    model: figure.kind === 'implied' ? 'bs' : figure.model,
    axis: 'delta',
  });
  const { deltas = [], values = [], expiries = [] } = job.data ?? {};
  const row = values.at(expiries.find(({ label }) => label === figure.expiry)?.row ?? values.length) ?? [];
  const at = (delta: number): number => {
    const upper = deltas.findIndex((column) => column >= delta);
    return row[upper] + ((row[upper - 1] - row[upper]) * (deltas[upper] - delta)) / (deltas[upper] - deltas[upper - 1]);
  };
  return (
    <Reading
      figure={figure}
      job={job}
      value={{ atm: at(50), skew: at(75) - at(25), butterfly: curvature(at(25), at(50), at(75)) }[figure.field]}
    />
  );
}

/** In percent of the payout, or of the foreign notional. */
function PriceFigure({ figure }: Of<'price'>): ReactNode {
  const { market, trades } = useWorkspace();
  const trade = trades?.find(({ id }) => id === figure.trade);
  const job = usePrices(trade ? [{ trade, model: figure.model, engine: figure.engine }] : []).at(0);
  const value = figure.field === 'error' ? (job?.data?.standardError ?? job?.data?.gridError) : job?.data?.pv;
  return (
    <Reading
      figure={figure}
      job={job}
      value={trade && value !== undefined && value * premiumUnit('percent', market, trade).scale}
    />
  );
}

function DynamicsFigure({ figure }: Of<'forwardSmile' | 'ratesShare'>): ReactNode {
  const start = useMarket().data?.expiries.find(({ label }) => label === figure.expiry)?.time;
  const tenor = Number(useViewStore((view) => view.forwardMonths)) / 12;
  const smile = useJob(
    'forwardSmile',
    figure.of === 'forwardSmile' && start ? { model: figure.model, start, tenor } : undefined,
  );
  const split = useJob('varianceSplit', figure.of === 'ratesShare' ? { model: 'lv-hw' } : undefined);
  if (figure.of === 'ratesShare') {
    const row = split.data?.find(({ label }) => label === figure.expiry);
    return <Reading figure={figure} job={split} value={row && (row.rates + row.covariance) / row.total} />;
  }
  const vols = (smile.data?.[figure.field === 'today' ? 'today' : 'vols'] ?? []).map((vol) => vol ?? NaN);
  return <Reading figure={figure} job={smile} value={curvature(vols[2], vols[6], vols[10])} />;
}

export function LiveFigure({ figure }: { figure: LessonFigure }): ReactNode {
  switch (figure.of) {
    case 'fit':
    case 'parameter':
      return <CalibrationFigure figure={figure} />;
    case 'surface':
      return <SurfaceFigure figure={figure} />;
    case 'price':
      return <PriceFigure figure={figure} />;
    case 'forwardSmile':
    case 'ratesShare':
      return <DynamicsFigure figure={figure} />;
    default:
      return <MarketFigure figure={figure} />;
  }
}
