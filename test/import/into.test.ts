import { expect, it } from 'vitest';
import { EURUSD_2012 } from '../../src/state/presets/eurusd-2012.ts';
import { importQuotes } from '../../src-worker/index.ts';

it.each(['EURUSD', 'EUR/USD'])('keeps the curves and trades of a workspace on %s', async (underlying) => {
  const into = { ...EURUSD_2012, market: { ...EURUSD_2012.market, underlying } };
  const { workspace } = await importQuotes('Tenor,ATM,25RR,25BF\n1M,9,-1,0.2\n1Y,11,-2,0.4', { into });
  expect(workspace.market.spot).toBe(into.market.spot);
  expect(workspace.market.domestic).toEqual(into.market.domestic);
  expect(workspace.trades).toEqual(into.trades);
});
