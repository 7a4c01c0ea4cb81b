// Copies each model's plain data to the page, which may not load the engine.
import { writeFileSync } from 'node:fs';
import { runnerImport } from 'vite';

const { MODELS } = (await runnerImport('./src-worker/models/registry.ts', { configFile: false })).module;
const plain = JSON.stringify(MODELS, (key, value) => (['closedForm', 'ownVols'].includes(key) ? undefined : value), 1);
writeFileSync(
  'src/state/models.generated.ts',
  `import type { ModelInfo } from '../../src-worker/models/model.ts';
import type { ModelId } from '../../src-worker/models/registry.ts';

export const MODEL_INFO: Record<ModelId, ModelInfo> = ${plain};
`,
);
