import type { ReactNode } from 'react';
import type { CalibrationReport } from '../../src-worker/reports/fit.ts';
import { groupWarnings } from '../../src-worker/format/warning-groups.ts';
import { type Job, useMarket } from '../state/jobs/use-job.ts';
import { MODEL_INFO, modelColour } from '../state/models.ts';
import { setView } from '../state/view.ts';
import { useHasFaults } from '../state/workspace.ts';
import { basisPoints, counted, duration } from '../text/format.ts';
import { useCalibrations } from '../shared/use-calibrations.ts';
import { useLasting } from '../parts/controls/use-lasting.ts';

interface StepProps {
  name: string;
  colour: string;
  job: Job<unknown>;
  milliseconds?: number;
  result: string;
  resultIsStale: boolean;
  warnings: number;
}

function Step({ name, colour, job, milliseconds, result, resultIsStale, warnings }: StepProps): ReactNode {
  const hasFaults = useHasFaults();
  const activity = job.running ? 'running' : 'done';
  const state = job.fault ? 'failed' : activity;
  const waiting = useLasting(job.running) || (job.running && !job.data);
  const progress = waiting ? `${Math.round(100 * (job.progress?.fraction ?? 0))}%` : duration(milliseconds ?? 0);
  const unchecked = useLasting(resultIsStale);
  return (
    <li data-state={state} data-checked={!resultIsStale}>
      <button
        type="button"
        title={job.fault?.message ?? 'Show the calibration'}
        onClick={() => setView({ tab: 'calibration', calibration: 'fit' })}
      >
        <strong>{name}</strong>
        <span className="time">{state === 'failed' ? 'stopped' : progress}</span>
        <span className={unchecked || hasFaults ? 'result stale' : 'result'}>
          {state === 'failed' || hasFaults ? 'out of date' : result}
          {!job.fault && !waiting && warnings > 0 && <span className="badge warn">{counted(warnings, 'warning')}</span>}
        </span>
        <span
          className="bar"
          style={{
            width: `${waiting ? 100 * (job.progress?.fraction ?? 0.03) : 100}%`,
            background: state === 'failed' ? 'var(--bad)' : colour,
          }}
        />
      </button>
    </li>
  );
}

/** A smooth fit misses stale quotes on purpose, and they would swamp a root mean square. */
const fitText = ({ fit, smoothing }: CalibrationReport): string =>
  smoothing ? `${basisPoints(fit.medianBp)} median` : `${basisPoints(fit.rmsBp)} rms`;

/** Smile → local vol → Heston → leverage, each with its progress, time and error. */
export function Pipeline(): ReactNode {
  const market = useMarket();
  const quotes = market.data?.expiries.reduce((total, { points }) => total + points.length, 0);
  return (
    <ol className="pipeline" aria-label="Calibration pipeline">
      <Step
        name={market.data?.smoothing ? 'Smoothed' : 'Smile'}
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
