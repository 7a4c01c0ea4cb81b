import type { TicketPrice } from '../../../src-worker/pricing/ticket.ts';
import type { Job } from '../../state/jobs/use-job.ts';
import { bound } from '../../text/format.ts';
import type { TableCell } from '../../parts/controls/Table.tsx';
import type { PremiumUnit } from './premium.ts';
import { asProvisional } from './provisional-cell.ts';

export const ENGINE_NAMES = { analytic: 'Formula', pde: 'PDE', lattice: 'Lattice', mc: 'Monte Carlo' };

/** It failed for a reason of its own, where a fault of the market fails every price. */
export const isRefused = ({ fault }: Job<unknown>): boolean => !!fault && fault.path?.[0] !== 'market';

/** For a panel of many trades. A refused trade's old price is not shown, so it does not put the rest out of date. */
export const withoutRefused = <Result,>(jobs: Job<Result>[]): Job<Result>[] =>
  jobs.map((job) => (isRefused(job) ? { ...job, data: undefined } : job));

export const errorTitle = (uncertainty?: number): string =>
  uncertainty === undefined ? 'its uncertainty is still to come' : `± ${bound(uncertainty)}`;

/** A price, with its noise dimmed. `showError` says whose uncertainty is written beside it. */
export function priceCell(
  job: Job<TicketPrice>,
  { scale, precision }: PremiumUnit,
  showError: 'always' | 'sampled' | 'never',
  gap = 'no price',
): TableCell {
  const { data, fault, running } = job;
  if (data?.pv === undefined || isRefused(job))
    return { value: null, text: running ? '…' : gap, title: fault?.message ?? data?.error };
  const uncertainty = data.uncertainty === undefined ? undefined : scale * data.uncertainty;
  const showsError = showError === 'always' || (showError === 'sampled' && data.engine === 'mc');
  const cell = {
    value: scale * data.pv,
    figure: { ...precision, uncertainty, showsError },
    title: `${ENGINE_NAMES[data.engine]}, ${errorTitle(uncertainty)}`,
  };
  return data.isProvisional ? asProvisional(cell) : cell;
}
