import type { TicketPrice } from '../../../src-worker/pricing/ticket.ts';
import type { Job } from '../../state/jobs/use-job.ts';

/**
 * A first solve sees only part of the uncertainty, and cannot warn of it. So a provisional price keeps the bound and the
 * warning of the price that it replaces, and neither its digits nor the notes under it come and go with each edit.
 */
export function steadied(job: Job<TicketPrice>): Job<TicketPrice> {
  const { data } = job;
  const replaced = job.replaced as TicketPrice | undefined;
  if (!data?.isProvisional || replaced?.engine !== data.engine) return job;
  const uncertainty = Math.max(data.uncertainty ?? 0, replaced.uncertainty ?? 0);
  const warnings = [...data.warnings, ...replaced.warnings.filter(({ code }) => code === 'grid-error')];
  return { ...job, data: { ...data, uncertainty, warnings } };
}
