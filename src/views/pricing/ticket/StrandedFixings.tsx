import type { ReactNode } from 'react';
import { isDate, parseIsoDate } from '../../../../src-worker/format/when.ts';
import { last, median, minimumBy } from '../../../../src-worker/numerics/arrays.ts';
import type { Trade } from '../../../../src-worker/products/registry.ts';
import { valueAt } from '../../../../src-worker/workspace/parse.ts';
import { report } from '../../../parts/controls/Field.tsx';
import { startErrand } from '../../../state/jobs/errands.ts';
import { request } from '../../../state/jobs/requests.ts';
import { setValue, useWorkspace } from '../../../state/workspace.ts';
import { replaceTrades } from '../replace-trades.ts';

const PERIOD_DAYS = [
  ['day', 1],
  ['week', 7],
  ['month', 30],
  ['quarter', 91],
  ['half-year', 182],
  ['year', 365],
] as const;

const daysBetween = (from: string, to: string): number => (parseIsoDate(to) ?? 0) - (parseIsoDate(from) ?? 0);

/** Says when a trade's listed dates do not end at its expiry, as after that is moved, and offers to make them. */
export function StrandedFixings({ trade, index }: { trade: Trade; index: number }): ReactNode {
  const workspace = useWorkspace();
  const key = 'fixings' in trade ? 'fixings' : 'monitoring';
  const listed = valueAt(trade, [key]);
  const expiry = String(trade.expiry);
  if (!Array.isArray(listed) || listed.length < 2 || !listed.every(isDate)) return null;
  const dates = (listed as string[]).toSorted();
  const end = last(dates);
  if (end === expiry) return null;
  const mend = (): void => {
    if (end > expiry)
      return report(setValue(['trades', index, key], [...dates.filter((date) => date < expiry), expiry]));
    const gap = median(dates.slice(1).map((date, n) => daysBetween(dates[n], date)));
    const [every, days] = minimumBy(PERIOD_DAYS, (period) => Math.abs(Math.log(period[1] / gap)));
    const job = request(workspace, 'fixings', { trade, fixings: { every, from: end } });
    startErrand({ name: 'fixings', doing: 'Adding fixings' }, job, (later) => {
      const added = later.filter((date) => date === expiry || daysBetween(end, date) > days / 2);
      report(replaceTrades([trade], [{ ...trade, [key]: [...dates, ...added] }], workspace.market));
    });
  };
  return (
    <p className="message warn">
      Its listed fixings end on {end}, and do not move with its expiry of {expiry}.{' '}
      {isDate(expiry) && (
        <button type="button" onClick={mend}>
          {end > expiry ? 'End them at the expiry' : 'Continue them to the expiry'}
        </button>
      )}
    </p>
  );
}
