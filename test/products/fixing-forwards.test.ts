import { expect, it } from 'vitest';
import { sum } from '../../src-worker/numerics/arrays.ts';
import { FLAT, withMarket } from '../support/flat.ts';
import { values } from '../support/workspaces.ts';

it.each([{}, { weights: { weekend: 0.1 } }])('under bs a strip of forwards is the sum of its forwards: %o', (extra) => {
  const market = { valuationDate: '2025-03-12', domestic: 0.08, foreign: 0.01, ...extra };
  const workspace = { ...withMarket(FLAT, market), settings: { stripEngine: 'pde' as const } };
  // Thursdays settle four days later, and Wednesdays two.
  const fixings = ['2025-04-03', '2025-05-15', '2025-06-11'];
  const strip = { type: 'accumulator', option: 'call', strike: 1.2, expiry: fixings[2], fixings } as const;
  const forwards = fixings.map((expiry) => ({ type: 'forward', strike: 1.2, expiry }) as const);
  const [whole, ...parts] = values(workspace, [strip, ...forwards], 'bs');
  expect(Math.abs(whole - sum(parts))).toBeLessThan(1e-5);
});
