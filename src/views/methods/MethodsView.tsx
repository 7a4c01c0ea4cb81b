import type { ReactNode } from 'react';
import { Segmented } from '../../parts/controls/controls.tsx';
import { ExpirySelect } from '../../shared/use-expiry.tsx';
import { useView } from '../../state/view.ts';
import { Backward } from './Backward.tsx';
import { Descent } from './Descent.tsx';
import { Dupire } from './Dupire.tsx';
import { FokkerPlanck } from './FokkerPlanck.tsx';
import { Lattice } from './Lattice.tsx';
import { MonteCarlo } from './MonteCarlo.tsx';

const METHODS = [
  ['dupire', 'Dupire'],
  ['lattice', 'Lattice'],
  ['forward', 'Fokker-Planck'],
  ['descent', 'Least squares'],
  ['paths', 'Monte Carlo'],
  ['backward', 'Backward PDE'],
] as const;

const PICTURES = {
  dupire: Dupire,
  lattice: Lattice,
  forward: FokkerPlanck,
  descent: Descent,
  paths: MonteCarlo,
  backward: Backward,
};

export default function MethodsView(): ReactNode {
  const [method, setMethod] = useView('method');
  const Pictures = PICTURES[method];
  return (
    <>
      <div className="toolbar">
        <Segmented label="Method" value={method} options={METHODS} onChange={setMethod} />
        <ExpirySelect />
      </div>
      <Pictures />
    </>
  );
}
