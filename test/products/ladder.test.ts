import { it } from 'vitest';
import { EURUSD_2012 } from '../../src/state/presets/eurusd-2012.ts';
import { ladderTrades, priceLadder, valueTrades } from '../../src-worker/pricing/ladder.ts';
import { createContext } from '../../src-worker/models/open.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { expectAllNear } from '../support/assert.ts';

const context = createContext(EURUSD_2012);

it.each([
  ['one-touch', -1],
  ['one-touch', 1],
  ['double-no-touch', -1],
  ['double-no-touch', 1],
] as const)('a ladder of %s on side %d is within 1 bp of its trades’ own prices', (product, side) => {
  const request = { model: 'slv', expiry: '1Y', product, side } as const;
  const trades = ladderTrades(context, request).map(({ trade }) => trade);
  expectAllNear(finish(priceLadder(context, request)).prices, finish(valueTrades(context, 'slv', trades)), 1e-4);
});
