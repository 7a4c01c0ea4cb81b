import type { TicketPrice } from '../../../src-worker/pricing/ticket.ts';
import type { Job } from '../../state/jobs/use-job.ts';
import { bound, meaningful } from '../../text/format.ts';
import type { TableCell } from '../../parts/controls/Table.tsx';
import type { PremiumUnit } from './premium.ts';

export const ENGINE_NAMES = { analytic: 'Formula', pde: 'PDE', lattice: 'Lattice', mc: 'Monte Carlo' };

/** A price to the digits that mean something. `showError` says whose uncertainty is written beside it. */
export function priceCell(
  { data, fault, running }: Job<TicketPrice>,
  { scale, format }: PremiumUnit,
  showError: 'always' | 'sampled' | 'never',
  gap = 'no price',
): TableCell {
  if (data?.pv === undefined || (fault && fault.path?.[0] !== 'market'))
    return { value: null, text: running ? '…' : gap, title: fault?.message ?? data?.error };
  const value = scale * data.pv;
  const uncertainty = scale * (data.uncertainty ?? 0);
  const isShown = showError === 'always' || (showError === 'sampled' && data.engine === 'mc');
  const text = (
    <>
      {meaningful(value, uncertainty, format)}
      {isShown && <small> ± {bound(uncertainty)}</small>}
    </>
  );
  return { value, text, title: `${ENGINE_NAMES[data.engine]}, ± ${bound(uncertainty)}` };
}
