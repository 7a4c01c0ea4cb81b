import type { ReactNode } from 'react';
import { minimumBy, range } from '../../../src-worker/numerics/arrays.ts';
import type { TriangleSummary } from '../../../src-worker/reports/triangle.ts';
import { Slider } from '../../parts/controls/controls.tsx';
import { Warnings } from '../../parts/controls/Panel.tsx';
import { figureCell, TablePanel } from '../../parts/controls/Table.tsx';
import { useJob } from '../../state/jobs/use-job.ts';
import { useView } from '../../state/view.ts';
import { useWholeWorkspace } from '../../state/workspace.ts';
import { fixed, significant } from '../../text/format.ts';
import { CorrelationChart, CrossSmile, JointDensity } from './JointPictures.tsx';
import { JointTrades } from './JointTrades.tsx';

function Agreement({ legs: directPairs, cross, gaps }: TriangleSummary): ReactNode {
  const level = (value: number) => figureCell(value, (shown) => significant(shown, 6));
  return (
    <TablePanel
      id="spots-and-forwards"
      title="Spots and forwards"
      wide
      note={`Prices use the ${cross} that ${directPairs.join(' and ')} imply.`}
      head={[cross, 'As given', 'Implied', 'Gap, bp']}
      rows={gaps.map(({ at, quoted, implied, bp }) => [
        at,
        level(quoted),
        level(implied),
        figureCell(bp, (gap) => fixed(gap, 2)),
      ])}
    />
  );
}

export default function TriangleView(): ReactNode {
  const whole = useWholeWorkspace();
  const job = useJob('jointSummary', whole.triangle && {}, 'summary', whole);
  const [chosen, choose] = useView('crossExpiry');
  if (!whole.triangle) return <p className="placeholder">This needs three pairs. Use Add a cross, below the market.</p>;
  if (job.fault)
    return (
      <p className="message error" role="alert">
        {job.fault.message}
      </p>
    );
  const summary = job.data;
  if (!summary) return <p className="placeholder">Working…</p>;
  const expiries = summary.gaps.slice(1);
  const nearestYear = minimumBy(range(expiries.length), (n) => Math.abs(Math.log(expiries[n].time)));
  const expiry = Math.min(chosen ?? nearestYear, expiries.length - 1);
  return (
    <>
      <div className="toolbar">
        {expiries.length > 1 ? (
          <Slider label="Time" value={expiry} max={expiries.length - 1} text={expiries[expiry].at} onChange={choose} />
        ) : (
          <span className="note">
            At {expiries[0].at}, the only expiry of {summary.cross}. Paste its quotes to move through time.
          </span>
        )}
      </div>
      <Warnings warnings={summary.warnings} />
      <div className="panels">
        <CorrelationChart summary={summary} expiry={expiry} />
        <JointDensity summary={summary} expiry={expiry} />
        <CrossSmile summary={summary} expiry={expiry} />
        <JointTrades directPairs={summary.legs} />
        <Agreement {...summary} />
      </div>
    </>
  );
}
