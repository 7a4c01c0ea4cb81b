import type { JobResult } from '../../src-worker/jobs/jobs.ts';
import type { ModelId } from '../../src-worker/models/registry.ts';
import { type Job, useJobs } from '../state/jobs/use-job.ts';
import { MODEL_INFO, modelsWhere } from '../state/models.ts';
import { useView } from '../state/view.ts';

export interface CalibrationJobs {
  model: ModelId;
  calibration: Job<JobResult<'calibrate'>>;
  fit: Job<JobResult<'fit'>>;
}

/** The compared models that have something to calibrate, with those that they stand on, in the pipeline's order. */
export function useCalibrations(): CalibrationJobs[] {
  const [compared] = useView('models');
  const wanted = compared.flatMap((id) => [id, ...(MODEL_INFO[id].standsOn ?? [])]);
  const list = modelsWhere(({ step }, id) => step && wanted.includes(id)).map((model) => ({ model }));
  const calibrations = useJobs('calibrate', list);
  const fits = useJobs('fit', list);
  return list.map(({ model }, n) => ({ model, calibration: calibrations[n], fit: fits[n] }));
}
