import type { ReactNode } from 'react';
import type { JobArgs } from '../../src-worker/jobs/jobs.ts';
import { download, fileName } from '../state/export.ts';
import { startErrand } from '../state/jobs/errands.ts';
import { request } from '../state/jobs/requests.ts';
import { useWorkspaceStore } from '../state/workspace.ts';
import { Running } from './Running.tsx';

/** The report opens with the trades and their ranges, which may take a while, so it is saved when it is ready. */
export function SaveReport(args: JobArgs<'report'>): ReactNode {
  const { workspace, checks } = args;
  const whole = useWorkspaceStore((store) => (store.workspace.triangle ? store.workspace : undefined));
  const name = `${fileName(workspace.title ?? workspace.market.underlying)}-${checks ? 'validation' : 'model-risk'}.html`;
  const save = (): void =>
    startErrand({ name, doing: 'Writing the report' }, request(workspace, 'report', { ...args, whole }), (html) =>
      download(name, html, 'text/html'),
    );
  return (
    <Running name={name}>
      <button type="button" onClick={save}>
        Save the report
      </button>
    </Running>
  );
}
