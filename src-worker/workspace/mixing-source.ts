// Where a model's mixing came from. `fittedTo` holds a mark of the mixing that was found, so an edit by hand breaks it.
import { digest } from '../numerics/caches.ts';
import { DEFAULT_MIXING, isFittedMixing, type MixingKey, type MixingSpec } from './model-schema.ts';
import type { Workspace } from './schema.ts';

export type MixingSource = 'default' | 'typed' | 'quotes' | 'history';

/** Each source in words that follow a mixing's value. */
export const MIXING_SOURCE_WORDS: Record<MixingSource, string> = {
  default: 'the default',
  typed: 'typed',
  quotes: 'from quotes',
  history: 'from history',
};

/** Such as "mixing 0.60, the default". */
export function mixingWords(mixing: MixingSpec, source: MixingSource): string {
  const number = mixing ?? DEFAULT_MIXING;
  if (isFittedMixing(number)) return `mixing fitted ${MIXING_SOURCE_WORDS[source]}`;
  return `mixing ${typeof number === 'number' ? number.toFixed(2) : 'by period'}, ${MIXING_SOURCE_WORDS[source]}`;
}

const markInOrder = (mixing: unknown): string => digest(JSON.stringify(mixing ?? null));

/** The same in whatever order a save has left the keys of its periods. */
export const mixingMark = (mixing: MixingSpec): string =>
  markInOrder(Array.isArray(mixing) ? mixing.map(({ until, value }) => ({ until, value })) : mixing);

/** The `fittedTo` of a mixing that was read from a history. */
export const historyMark = (mixing: MixingSpec): string => `history ${mixingMark(mixing)}`;

export function mixingSource({ models }: Pick<Workspace, 'models'>, key: MixingKey): MixingSource {
  const { mixing, fittedTo = '' } = models?.[key] ?? {};
  if (mixing === undefined) return 'default';
  if (isFittedMixing(mixing)) return 'quotes';
  if (fittedTo === historyMark(mixing)) return 'history';
  // Earlier releases marked the keys in the order that they stood.
  const [fitted] = fittedTo.split(' ');
  return fitted === mixingMark(mixing) || fitted === markInOrder(mixing) ? 'quotes' : 'typed';
}
