// How a model joins the model range: by listing, in its own file, the settings at which it is to be tried.
import type { MixingKey, ModelSettings } from '../workspace/model-schema.ts';

/** Plain data, which the build copies to the page. */
export interface MemberSpec {
  name: string;
  /** Its row in the picture. */
  group: string;
  /** What sets it apart. Members that differ in one trait alone show how much that trait matters. */
  traits: Record<string, string | number>;
  /** Laid over the workspace's own settings, key by key. */
  settings: ModelSettings;
  /** Keys of those settings that are fitted again, though the workspace holds them. */
  freed?: string[];
}

/** Local vol stands for a mixing of 0. With these, 28 of the 33 traded touches of EURUSD 2012 were within 10 bp. */
export const MIXINGS = [0.4, 0.7, 1];

/** A model at each of the mixings. `factor` says in a word or two what its vol is. */
export const atEachMixing = (key: MixingKey, name: string, factor: string): MemberSpec[] =>
  MIXINGS.map((mixing) => ({
    name: `${name}, mixing ${mixing}`,
    group: factor,
    traits: { factor, mixing },
    settings: { [key]: { mixing } },
  }));
