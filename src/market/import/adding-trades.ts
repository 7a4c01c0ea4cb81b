import { withoutHistory } from '../../../src-worker/workspace/history.ts';
import { isJoint } from '../../../src-worker/workspace/triangle.ts';
import { downloadCsv } from '../../state/export.ts';
import { callEngine } from '../../state/jobs/pool.ts';
import { notify } from '../../state/notices.ts';
import { inFocus } from '../../state/pairs.ts';
import { setView } from '../../state/view.ts';
import { commitWhole, wholeWorkspace } from '../../state/workspace.ts';
import { counted } from '../../text/format.ts';

/** Adds the trades in a table as one step of the history. False if it holds none, unless it is `surely` meant to. */
export async function addTrades(input: string | Uint8Array, surely: boolean): Promise<boolean> {
  const read = await callEngine((engine) => engine.importTrades(input, withoutHistory(wholeWorkspace()), { surely }));
  if (!read) return false;
  const whole = wholeWorkspace();
  const objection = commitWhole({ ...whole, trades: [...(whole.trades ?? []), ...read.trades] });
  if (objection) throw new Error(objection);
  const areJoint = read.trades.every((trade) => isJoint(trade, whole.market));
  setView(areJoint ? { tab: 'triangle' } : { tab: 'pricing', trade: inFocus(whole, 0).trades?.length ?? 0 });
  const refused = read.warnings.filter(({ code }) => code === 'row-refused').length;
  const details = read.warnings.map(({ message }) => message);
  const download = {
    label: 'Save the list',
    run: () =>
      downloadCsv(
        'lines left out',
        details.map((line) => [line]),
      ),
  };
  notify(
    `Added ${counted(read.trades.length, 'trade')}${refused ? `, and left out ${counted(refused, 'line')}` : ''}.`,
    refused ? 'error' : 'info',
    {
      details: details.length ? details : undefined,
      action: details.length > 7 ? download : undefined,
    },
  );
  return true;
}
