// Jobs that give the data behind a chart.
import type { Context } from '../models/context.ts';
import { pictureDensities } from '../pictures/densities.ts';
import { pictureGaps } from '../pictures/gap-map.ts';
import { picturePayoff } from '../pictures/payoff.ts';
import { pictureRealisedVol } from '../pictures/realised-vol.ts';
import { picturePaths } from '../pictures/sample-paths.ts';
import { forwardSmile, smileAfterMove } from '../pictures/smile-dynamics.ts';
import { compareSmiles } from '../pictures/smiles.ts';
import { pictureSurface } from '../pictures/surfaces.ts';
import { pictureSurvivors } from '../pictures/survivors.ts';
import { splitVariance } from '../pictures/variance-split.ts';
import { atOnce, job, type NoArgs } from './job.ts';

const varianceSplit = (context: Context, _: NoArgs) => splitVariance(context, { model: 'lv-hw' });

export const PICTURE_JOBS = {
  surface: job(pictureSurface, { priority: 'prices', modelsIn: ['model'], slowWith: 'byParticles', preview: {} }),
  smiles: job(compareSmiles, { priority: 'pictures', models: ['lv'] }),
  densities: job(pictureDensities, { priority: 'pictures', modelsIn: ['model'] }),
  payoff: job(atOnce(picturePayoff), { priority: 'pictures' }),
  survivors: job(pictureSurvivors, { priority: 'pictures', modelsIn: ['model'], preview: {} }),
  forwardSmile: job(forwardSmile, { priority: 'pictures', modelsIn: ['model'] }),
  smileAfterMove: job(smileAfterMove, { priority: 'pictures', modelsIn: ['model'] }),
  gapMap: job(pictureGaps, { priority: 'checks', modelsIn: ['models'] }),
  paths: job(picturePaths, { priority: 'risk', modelsIn: ['model'] }),
  realisedVol: job(pictureRealisedVol, { priority: 'risk', modelsIn: ['model'] }),
  varianceSplit: job(varianceSplit, { priority: 'risk', models: ['lv-hw'] }),
};
