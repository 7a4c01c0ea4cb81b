import type { ReactNode } from 'react';
import type { CalibrationReport } from '../../src-worker/reports/fit.ts';
import { groupWarnings } from '../../src-worker/format/warning-groups.ts';
import { type Job, useMarket } from '../state/jobs/use-job.ts';
import { foldMarket } from '../state/market-pane.ts';
import { MODEL_INFO, modelColour } from '../state/models.ts';
import { setView } from '../state/view.ts';
import { useHasFaults } from '../state/workspace.ts';
import { basisPoints, counted, duration } from '../text/format.ts';
import { useCalibrations } from '../shared/use-calibrations.ts';
import { worstExpiry } from '../shared/worst-expiry.ts';
import { useLasting } from '../parts/controls/use-lasting.ts';

interface StepProps {
  name: string;
  colour: string;
  job: Job<unknown>;
  milliseconds?: number;
  result: ReactNode;
  resultIsStale: boolean;
  warnings: number;
  isMarket?: boolean;
}

function Step({ name, colour, job, milliseconds, result, resultIsStale, warnings, isMarket }: StepProps): ReactNode {
  const hasFaults = useHasFaults();
  const activity = job.running ? 'running' : 'done';
  const state = job.fault ? 'failed' : activity;
  const waiting = useLasting(job.running) || (job.running && !job.data);
  const isBehind = useLasting(resultIsStale) || hasFaults || job.isLagging;
  const progress = `${Math.round(100 * (job.progress?.fraction ?? 0))}%`;
  const outcome = waiting ? progress : result;
  const finding = hasFaults ? 'out of date' : outcome;
  const show = (): void => (isMarket ? foldMarket(false) : setView({ tab: 'calibration', calibration: 'fit' }));
  return (
    <li data-state={state} data-checked={!resultIsStale}>
      <button
        type="button"
        className="quiet"
        title={job.fault?.message ?? `It took ${duration(milliseconds ?? 0)}.`}
        onClick={show}
      >
        <span className="model-name">
          <i style={{ background: job.fault ? 'var(--bad)' : colour }} />
          {name}
        </span>
        <span className={isBehind ? 'result stale' : 'result'}>{job.fault ? 'stopped' : finding}</span>
        {!job.fault && !waiting && warnings > 0 && (
          <span className="badge warn" aria-label={counted(warnings, 'warning')}>
            {warnings}
            <span className="wordy">{warnings > 1 ? ' warnings' : ' warning'}</span>
          </span>
        )}
      </button>
    </li>
  );
}

/** The worst expiry is named once it is missed by this many bp, and by this multiple of the median quote's miss. */
const STANDS_OUT = { bp: 2, times: 5 };

/** A smooth fit misses stale quotes on purpose, and they would swamp a root mean square. */
function fitText({ fit, smoothing }: CalibrationReport): ReactNode {
  const { expiry, rmsBp } = worstExpiry(fit.quotes);
  const standsOut = rmsBp > STANDS_OUT.bp && rmsBp > STANDS_OUT.times * fit.medianBp;
  if (standsOut) return `${basisPoints(rmsBp)} rms at ${expiry}`;
  if (smoothing) return `${basisPoints(fit.medianBp)} median`;
  return (
    <>
      {basisPoints(fit.rmsBp)}
      <span className="wordy"> rms</span>
    </>
  );
}

/** Smile → local vol → Heston → leverage, each with its progress or its error. */
export function Pipeline(): ReactNode {
  const market = useMarket();
  const quotes = market.data?.expiries.reduce((total, { points }) => total + points.length, 0);
  return (
    <ol className="pipeline" aria-label="Calibration pipeline">
      <Step
        name={market.data?.smoothing ? 'Smoothed' : 'Smile'}
        isMarket
        colour="var(--faint)"
        job={market}
        milliseconds={market.data?.milliseconds}
        result={quotes ? counted(quotes, 'quote') : 'reading'}
        resultIsStale={market.stale}
        warnings={groupWarnings(market.data?.warnings ?? []).length}
      />
      {useCalibrations().map(({ model, calibration, fit }) => {
        const ownStages =
          calibration.data?.stages.filter(
            ({ name }, n, all) => n === all.length - 1 || (name !== 'localVol' && name !== 'heston'),
          ) ?? [];
        const unmeasured = fit.fault ? 'not checked' : 'checking';
        return (
          <Step
            key={model}
            name={MODEL_INFO[model].step ?? ''}
            colour={modelColour(model)}
            job={calibration}
            milliseconds={ownStages.reduce((total, stage) => total + stage.milliseconds, 0)}
            result={fit.data ? fitText(fit.data.report) : unmeasured}
            resultIsStale={fit.stale}
            warnings={ownStages.reduce((total, stage) => total + stage.warnings, 0)}
          />
        );
      })}
    </ol>
  );
}
