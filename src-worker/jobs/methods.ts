// Jobs that take a numerical method apart.
import { descent } from '../methods/descent.ts';
import { dupireParts } from '../methods/dupire.ts';
import { forwardParts } from '../methods/fokker-planck.ts';
import { latticeErrors, latticeParts } from '../methods/lattice.ts';
import { bridgedPath, pathErrors, pointSets } from '../methods/monte-carlo.ts';
import { rollback } from '../methods/rollback.ts';
import { atOnce, job } from './job.ts';

export const METHOD_JOBS = {
  dupireParts: job(atOnce(dupireParts), { priority: 'risk' }),
  latticeParts: job(latticeParts, { priority: 'risk', models: ['lv'] }),
  latticeErrors: job(latticeErrors, { priority: 'risk', models: ['lv'] }),
  forwardParts: job(forwardParts, { priority: 'risk', models: ['slv'] }),
  descent: job(descent, { priority: 'risk' }),
  pointSets: job(atOnce(pointSets), { priority: 'risk', reads: ['settings'] }),
  bridgedPath: job(atOnce(bridgedPath), { priority: 'risk', reads: ['settings'] }),
  pathErrors: job(pathErrors, { priority: 'risk', models: ['lv'] }),
  rollback: job(rollback, { priority: 'risk', models: ['lv', 'slv'] }),
};
