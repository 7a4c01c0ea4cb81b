import type { ReactNode } from 'react';
import { MIXING_SOURCE_WORDS, mixingSource } from '../../../src-worker/workspace/mixing-source.ts';
import { DEFAULT_MIXING, isFittedMixing, type MixingKey } from '../../../src-worker/workspace/model-schema.ts';
import { withValueAt } from '../../../src-worker/workspace/parse.ts';
import { report } from '../../parts/controls/Field.tsx';
import { LiveSlider } from '../../parts/controls/LiveSlider.tsx';
import { MODEL_INFO, modelsWhere } from '../../state/models.ts';
import { useView } from '../../state/view.ts';
import { commit, currentWorkspace, useWorkspace } from '../../state/workspace.ts';
import { fixed } from '../../text/format.ts';
import './mixing.css';

/** The families among the compared models, or Heston's if there is none. */
export function useMixingKeys(): MixingKey[] {
  const [models] = useView('models');
  const keys = [...new Set(modelsWhere(({ mixing }) => mixing, models).flatMap((id) => MODEL_INFO[id].mixing ?? []))];
  return keys.length ? keys : ['slv'];
}

/** One slider for the mixing of the given models. Moving it replaces a term structure or a fit. */
export function MixingSlider({ keys }: { keys: MixingKey[] }): ReactNode {
  const shownWorkspace = useWorkspace();
  const mixing = shownWorkspace.models?.[keys[0]]?.mixing ?? DEFAULT_MIXING;
  const value = typeof mixing === 'number' ? mixing : DEFAULT_MIXING;
  const text = (shown: number): string => {
    if (typeof mixing === 'number' || shown !== value) return fixed(shown, 2);
    return isFittedMixing(mixing) ? 'fitted' : 'by period';
  };
  const change = (next: number, gesture: string): void =>
    report(
      commit(
        keys.reduce((workspace, key) => withValueAt(workspace, ['models', key, 'mixing'], next), currentWorkspace()),
        gesture,
      ),
    );
  return (
    <div className="mixing-slider">
      <LiveSlider
        previews
        label="Mixing"
        term="mixing"
        value={value}
        max={1}
        step={0.01}
        text={text}
        onChange={change}
      />
      <span className="source" title="Where the mixing came from">
        {MIXING_SOURCE_WORDS[mixingSource(shownWorkspace, keys[0])]}
      </span>
    </div>
  );
}
