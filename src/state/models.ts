import type { ModelInfo } from '../../src-worker/models/model.ts';
import type { ModelId } from '../../src-worker/models/registry.ts';
import { MODEL_INFO } from './models.generated.ts';

export { MODEL_INFO };

export const ALL_MODELS = Object.keys(MODEL_INFO) as ModelId[];

/** Those compared at first, and those that a picker shows before "More". */
export const USUAL_MODELS: ModelId[] = ['bs', 'lv', 'heston', 'slv'];

export const modelsWhere = (test: (info: ModelInfo, id: ModelId) => unknown, among = ALL_MODELS): ModelId[] =>
  among.filter((id) => test(MODEL_INFO[id], id));

/** A CSS colour that follows the theme. */
export const modelColour = (id: ModelId): string => `light-dark(${MODEL_INFO[id].colours.join(', ')})`;

/** The models that have a mixing of their own. */
export const MIXED_MODELS = modelsWhere(({ mixing }, id) => mixing === id);
