// Where a table's SLV prices got their mixing.
import type { ModelId } from '../../../src-worker/models/registry.ts';
import { mixingSource, mixingWords } from '../../../src-worker/workspace/mixing-source.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { MODEL_INFO } from '../../state/models.ts';

/** Such as "mixing 0.60, the default". Nothing for a model without one. */
export function mixingOf(workspace: Workspace, model: ModelId): string | undefined {
  const key = MODEL_INFO[model].mixing;
  return key && mixingWords(workspace.models?.[key]?.mixing, mixingSource(workspace, key));
}

/** A sentence for each of these models that has a mixing, after any other note. */
export function withMixingNote(workspace: Workspace, models: ModelId[], note?: string): string | undefined {
  const sentences = models.flatMap((model) => {
    const words = mixingOf(workspace, model);
    return words ? [`${MODEL_INFO[model].name}: ${words}.`] : [];
  });
  return [note, ...sentences].filter(Boolean).join(' ') || undefined;
}
