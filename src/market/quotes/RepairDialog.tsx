import { useState, type ReactNode } from 'react';
import type { RepairMethod } from '../../../src-worker/repair/repair.ts';
import { Dialog } from '../../parts/controls/Dialog.tsx';
import { report } from '../../parts/controls/Field.tsx';
import { figureCell, TablePanel } from '../../parts/controls/Table.tsx';
import { Segmented } from '../../parts/controls/controls.tsx';
import { useJob } from '../../state/jobs/use-job.ts';
import { setValue } from '../../state/workspace.ts';
import { counted, fixed } from '../../text/format.ts';
import { QUOTES } from './quote-model.ts';

const METHODS = [
  ['fewest', 'Fewest quotes'],
  ['least', 'Smallest change'],
] as const;
const ABOUT: Record<RepairMethod, string> = {
  fewest:
    'Moves as few quotes as it can, outliers first. One that is far out of line is taken for a typing slip, and put back between its neighbours.',
  least: 'Shares the change among all the quotes concerned, within bid and ask if it can.',
};

function withinText(isWithin?: boolean): string {
  if (isWithin === undefined) return 'none given';
  return isWithin ? 'yes' : 'no';
}

export default function RepairDialog({ onClose }: { onClose(): void }): ReactNode {
  const [method, setMethod] = useState<RepairMethod>('fewest');
  const job = useJob('repair', { method });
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
      <Segmented<RepairMethod> label="Kind of repair" value={method} options={METHODS} onChange={setMethod} />
      <p>{ABOUT[method]} Nothing changes until you apply it, and Undo takes it back.</p>
      {method === 'least' && changes.some(({ withinSpread }) => withinSpread === false) && (
        <p className="message warn">No repair fits within bid and ask, so this one goes outside them.</p>
      )}
      {!!repair?.remaining && (
        <p className="message warn">
          {counted(repair.remaining, 'condition')} would still fail. Apply this and repair again, or mend the marked
          cells.
        </p>
      )}
      <TablePanel
        id="proposed-changes"
        title="Proposed changes"
        jobs={[job]}
        head={['Expiry', 'Quote', 'Now %', 'Proposed %', 'Change, bp', 'Within bid/ask']}
        rows={changes.map(({ expiry, quote, from, to, withinSpread, isSlip }) => [
          expiry,
          isSlip ? `${quote}, a likely slip` : quote,
          ...[from, to].map((vol) => figureCell(100 * vol, (value) => fixed(value, 4))),
          figureCell(1e4 * (to - from), (value) => fixed(value, 2)),
          withinText(withinSpread),
        ])}
      />
    </Dialog>
  );
}
