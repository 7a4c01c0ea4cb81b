// What the market's past says of the mixing.
import type { ReactNode } from 'react';
import type { MixingKey } from '../../../src-worker/workspace/model-schema.ts';
import { HistoryInput } from '../../shared/history/HistoryInput.tsx';
import { MixingSlider } from '../../shared/mixing/Mixing.tsx';
import { useHistoryMixing } from '../../shared/mixing/use-history-mixing.ts';
import { ModelSelect } from '../../shared/ModelPicker.tsx';
import { openAsNew, openDocument, wayBackTo } from '../../state/keeping/documents.ts';
import { MIXED_MODELS, MODEL_INFO } from '../../state/models.ts';
import { notify } from '../../state/notices.ts';
import { PRESETS } from '../../state/presets/index.ts';
import { useView } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { Answer, TenorTable } from './Answer.tsx';
import { BetaAgainstMixing, ChangesAgainstSpot } from './HistoryCharts.tsx';
import './history.css';

function openExample(): void {
  const before = openAsNew(PRESETS['dated-pair'], { tab: 'history' });
  const { text, action } = wayBackTo(before);
  if (before !== openDocument()) notify(text, 'info', { action });
}

const NoHistory = (): ReactNode => (
  <div className="no-history">
    <p>
      Under local vol the risk reversal follows spot closely, and at full mixing it hardly does. So a few years of spot
      and 25-delta risk reversals, daily or weekly, tell which mixing the market has behaved like.
    </p>
    <button type="button" onClick={openExample}>
      Open a made-up example
    </button>
  </div>
);

function Findings({ model }: { model: MixingKey }): ReactNode {
  const job = useHistoryMixing(model);
  return (
    <div className="panels">
      <Answer job={job} model={model} />
      {job.data?.missing === undefined && (
        <>
          <ChangesAgainstSpot job={job} model={model} />
          <BetaAgainstMixing job={job} model={model} />
          <TenorTable job={job} model={model} />
        </>
      )}
    </div>
  );
}

export default function HistoryView(): ReactNode {
  const { history } = useWorkspace();
  const [chosen, choose] = useView('leveredModel');
  const model = MODEL_INFO[chosen].mixing ?? 'slv';
  return (
    <>
      {history && (
        <div className="toolbar">
          <ModelSelect value={model} among={MIXED_MODELS} onChange={choose} />
          <MixingSlider keys={[model]} />
        </div>
      )}
      <HistoryInput />
      {history ? <Findings model={model} /> : <NoHistory />}
    </>
  );
}
