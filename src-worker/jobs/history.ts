// Jobs that read the workspace's history.
import { mixingFromHistory } from '../history/mixing.ts';
import type { Context } from '../models/context.ts';
import { type ModelId, MODELS } from '../models/registry.ts';
import { job } from './job.ts';

const historyMixing = (context: Context, { model }: { model: ModelId }) =>
  mixingFromHistory(context, { model: MODELS[model].mixing ?? 'slv' });

export const HISTORY_JOBS = {
  historyMixing: job(historyMixing, { priority: 'pictures', modelsIn: ['model'], reads: ['history'] }),
};
