import type { ReactNode } from 'react';
import { useJob } from '../../state/jobs/use-job.ts';
import { setValue } from '../../state/workspace.ts';
import { Dialog } from '../../parts/controls/Dialog.tsx';
import { report } from '../../parts/controls/Field.tsx';
import { counted, fixed } from '../../text/format.ts';
import { figureCell, TablePanel } from '../../parts/controls/Table.tsx';
import { QUOTES } from './quote-model.ts';

function withinText(isWithin?: boolean): string {
  if (isWithin === undefined) return 'none given';
  return isWithin ? 'yes' : 'no';
}

export default function RepairDialog({ onClose }: { onClose(): void }): ReactNode {
  const job = useJob('repair', {});
  const repair = job.stale ? undefined : job.data;
  const changes = repair?.changes ?? [];
  const apply = (): void => {
    report(setValue(QUOTES, repair?.quotes));
    onClose();
  };
  return (
    <Dialog
      title="Repair the arbitrage"
      onClose={onClose}
      actions={
        <button type="button" className="primary" disabled={!changes.length} onClick={apply}>
          Apply {counted(changes.length, 'change')}
        </button>
      }
    >
      <p>
        The smallest change of quotes that meets every condition, with a little room for a smooth local vol. Nothing
        changes until you apply it, and Undo takes it back.
      </p>
      {changes.some(({ withinSpread }) => withinSpread === false) && (
        <p className="message warn">No repair fits within bid and ask, so this one goes outside them.</p>
      )}
      {!!repair?.remaining && (
        <p className="message warn">
          {counted(repair.remaining, 'condition')} would still fail. Apply this and repair again, or mend the marked
          cells.
        </p>
      )}
      <TablePanel
        title="Proposed changes"
        jobs={[job]}
        head={['Expiry', 'Quote', 'Now %', 'Proposed %', 'Change, bp', 'Within bid/ask']}
        rows={changes.map(({ expiry, quote, from, to, withinSpread }) => [
          expiry,
          quote,
          ...[from, to].map((vol) => figureCell(100 * vol, (value) => fixed(value, 4))),
          figureCell(1e4 * (to - from), (value) => fixed(value, 2)),
          withinText(withinSpread),
        ])}
      />
    </Dialog>
  );
}
