import type { HistoryFinding } from '../../../src-worker/history/mixing.ts';
import type { MixingKey } from '../../../src-worker/workspace/model-schema.ts';
import { withValueAt } from '../../../src-worker/workspace/parse.ts';
import { type Job, useJob } from '../../state/jobs/use-job.ts';
import { useWorkspace } from '../../state/workspace.ts';

/** What the history says of a model's mixing. That does not depend on the mixing in force, so it stands while that is dragged. */
export function useHistoryMixing(model: MixingKey | undefined): Job<HistoryFinding> {
  const workspace = useWorkspace();
  const settings = model && { ...workspace.models?.[model], mixing: undefined, fittedTo: undefined };
  return useJob(
    'historyMixing',
    model && { model },
    model,
    model && withValueAt(workspace, ['models', model], settings),
  );
}
