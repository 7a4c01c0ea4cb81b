// Copies each model's and each job's plain data to the page, which may not load the engine.
import { writeFileSync } from 'node:fs';
import { runnerImport } from 'vite';

const load = async (path) => (await runnerImport(path, { configFile: false })).module;

const { MODELS } = await load('./src-worker/models/registry.ts');
const plain = JSON.stringify(MODELS, (key, value) => (['closedForm', 'ownVols'].includes(key) ? undefined : value), 1);
writeFileSync(
  'src/state/models.generated.ts',
  `import type { ModelInfo } from '../../src-worker/models/model.ts';
import type { ModelId } from '../../src-worker/models/registry.ts';

export const MODEL_INFO: Record<ModelId, ModelInfo> = ${plain};
`,
);

const { JOBS } = await load('./src-worker/jobs/jobs.ts');
const needs = Object.fromEntries(Object.entries(JOBS).map(([name, job]) => [name, job.needs]));
writeFileSync(
  'src/state/jobs/needs.generated.ts',
  `import type { Needs } from '../../../src-worker/jobs/job.ts';
import type { JobName } from '../../../src-worker/jobs/jobs.ts';

export const JOB_NEEDS: Record<JobName, Needs> = ${JSON.stringify(needs, null, 1)};
`,
);
