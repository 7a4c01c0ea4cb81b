import type { ReactNode } from 'react';
import { cancelErrand, useErrands } from '../state/jobs/errands.ts';

/** The errand of that name while it runs, and otherwise the control that starts it. */
export function Running({ name, children }: { name: string; children?: ReactNode }): ReactNode {
  const errand = useErrands((errands) => errands[name]);
  if (!errand) return children;
  return (
    <span className="note" role="status" aria-busy>
      {errand.doing}…{' '}
      <button type="button" className="quiet" onClick={() => cancelErrand(name)}>
        Cancel
      </button>
    </span>
  );
}
