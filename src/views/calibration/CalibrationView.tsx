import type { ReactNode } from 'react';
import { useView } from '../../state/view.ts';
import { Segmented } from '../../parts/controls/controls.tsx';
import { FitPanels } from './FitPanels.tsx';
import { Parameters } from './Parameters.tsx';
import { SmileMethods } from './SmileMethods.tsx';
import { MixingFit } from './MixingFit.tsx';

const PARTS = [
  ['fit', 'Fit'],
  ['smiles', 'Smile methods'],
  ['parameters', 'Parameters'],
  ['mixing', 'Exotics and mixing'],
] as const;

export default function CalibrationView(): ReactNode {
  const [part, setPart] = useView('calibration');
  const Part = { fit: FitPanels, smiles: SmileMethods, parameters: Parameters, mixing: MixingFit }[part];
  return (
    <Part switcher={<Segmented label="Part of the calibration" value={part} options={PARTS} onChange={setPart} />} />
  );
}
