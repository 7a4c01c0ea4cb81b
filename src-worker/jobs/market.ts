// Jobs on the quotes, and on the models' fits to them.
import { groupWarnings } from '../format/warning-groups.ts';
import type { Context } from '../models/context.ts';
import { mimicSchobelZhu } from '../models/hybrids/schobel-zhu.ts';
import type { MixingFit } from '../models/leverage/mixing.ts';
import type { ModelId } from '../models/registry.ts';
import { calibrateWhole, stageWarnings } from '../pricing/calibration.ts';
import { proposeRepair, type RepairMethod } from '../repair/repair.ts';
import { reportCalibration } from '../reports/fit.ts';
import { summariseMarket } from '../reports/market-summary.ts';
import { rankModel } from '../reports/ranking.ts';
import { readVol } from '../reports/vol.ts';
import { atOnce, job, type NoArgs } from './job.ts';

function* calibrate(context: Context, { model }: { model: ModelId }) {
  const calibration = yield* calibrateWhole(context, model);
  const stages = calibration.stages.map(({ name, frames, milliseconds, warnings }) => ({
    name,
    frames,
    milliseconds,
    warnings: groupWarnings(warnings).length,
  }));
  const mixingFit = calibration.stages.find(({ name }) => name === 'mixing')?.value as MixingFit | undefined;
  return { stages, mixingFit, parameters: calibration.parameters, warnings: stageWarnings(calibration) };
}

const summarise = atOnce((context, _: NoArgs) => summariseMarket(context));
const repair = (context: Context, { method }: { method: RepairMethod }) => proposeRepair(context, method);
const measureFit = (context: Context, { model }: { model: ModelId }) => reportCalibration(context, model, true);
const mimic = (context: Context, _: NoArgs) => mimicSchobelZhu(context);

export const MARKET_JOBS = {
  market: job(summarise, { priority: 'market' }),
  vol: job(atOnce(readVol), { priority: 'pictures' }),
  repair: job(repair, { priority: 'pictures' }),
  calibrate: job(calibrate, { priority: 'calibrations', modelsIn: ['model'], isCalibration: true }),
  fit: job(measureFit, { priority: 'checks', modelsIn: ['model'] }),
  rank: job(rankModel, { priority: 'risk', modelsIn: ['model'] }),
  mimic: job(mimic, { priority: 'risk', reads: ['settings', 'rates', 'schobel-zhu'] }),
};
