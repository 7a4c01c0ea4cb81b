// Fitting the mixing to the exotic quotes once, and holding it, so that prices then move as their Greeks say.
import type { ReactNode } from 'react';
import type { MixingKey } from '../../../src-worker/workspace/model-schema.ts';
import { withValueAt } from '../../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { report } from '../../parts/controls/Field.tsx';
import { startErrand } from '../../state/jobs/errands.ts';
import { request } from '../../state/jobs/requests.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { notify } from '../../state/notices.ts';
import { useViewStore } from '../../state/view.ts';
import { commitWhole, useWorkspace, wholeWorkspace } from '../../state/workspace.ts';
import { Running } from '../Running.tsx';
import { fitMarks, heldFit, withMixingFree, type Way } from './held-fit.ts';
import { useMixingKeys } from './Mixing.tsx';

function startFit(asked: Workspace, model: MixingKey, way: Way): void {
  const { tab } = useViewStore.getState();
  const job = request(withMixingFree(asked, model, way), 'calibrate', { model });
  startErrand({ name: `${way} ${model}`, doing: 'Fitting' }, job, ({ parameters, mixingFit }) => {
    const found = { mixing: parameters[model]?.mixing, ...(model === 'slv' && { correlationShift: mixingFit?.shift }) };
    const holding = (workspace: Workspace, fittedTo?: string): Workspace =>
      withValueAt(workspace, ['models', model], { ...workspace.models?.[model], ...found, fittedTo });
    // The marks are of the workspace that was fitted, which may have been edited since.
    report(commitWhole(holding(wholeWorkspace(), fitMarks(holding(asked), model))));
    if (useViewStore.getState().tab !== tab) notify(`The mixing of ${MODEL_INFO[model].name} is fitted, and held.`);
  });
}

interface Props {
  model: MixingKey;
  way: Way;
  primary?: boolean;
  children: ReactNode;
}

export function FitMixing({ model, way, primary, children }: Props): ReactNode {
  const workspace = useWorkspace();
  return (
    <Running name={`${way} ${model}`}>
      <button
        type="button"
        className={primary ? 'primary' : undefined}
        disabled={!workspace.market.exotics?.length}
        onClick={() => startFit(workspace, model, way)}
      >
        {children}
      </button>
    </Running>
  );
}

/** Shown once the market or the model is no longer the one that the mixing was fitted to. */
export function RefitOffer(): ReactNode {
  const workspace = useWorkspace();
  const [key] = useMixingKeys();
  const held = heldFit(workspace, key);
  return (
    held?.changed &&
    !!workspace.market.exotics?.length && (
      <FitMixing model={key} way={held.way}>
        Refit the mixing
      </FitMixing>
    )
  );
}
