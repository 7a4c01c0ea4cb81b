// The members of the model range, and the workspace that they all start from.
import type { ModelId } from '../models/ids.ts';
import type { MemberSpec } from '../models/member.ts';
import type { ModelInfo } from '../models/model.ts';
import type { ModelSettings } from '../workspace/model-schema.ts';

export interface Member extends MemberSpec {
  model: ModelId;
}

export const familyOf = (models: Record<ModelId, ModelInfo>): Member[] =>
  Object.entries(models).flatMap(([model, { members = [] }]) =>
    members.map((member) => ({ ...member, model: model as ModelId })),
  );

/** What a user chooses or fits to exotics, and each member sets for itself. */
const CHOSEN = ['mixing', 'fittedTo', 'correlationShift'];

const without = (settings: object, keys: string[]): object =>
  Object.fromEntries(Object.entries(settings).filter(([key]) => !keys.includes(key)));

/** The settings that the range depends on. It keeps any parameter that the user holds, and no mixing. */
export function withoutChoices(models: ModelSettings = {}): ModelSettings {
  const kept = Object.entries(models).map(([key, settings]) => [key, without(settings, CHOSEN)] as const);
  return Object.fromEntries(kept.filter(([, settings]) => Object.keys(settings).length));
}

export function settingsOf({ settings, freed = [] }: MemberSpec, models?: ModelSettings): ModelSettings {
  const held: Record<string, object | undefined> = withoutChoices(models);
  const laidOver = Object.entries(settings).map(([key, varied]) => [
    key,
    { ...without(held[key] ?? {}, freed), ...varied },
  ]);
  return { ...held, ...(Object.fromEntries(laidOver) as ModelSettings) };
}
