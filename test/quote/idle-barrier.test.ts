import { expect, it } from 'vitest';
import { quote } from '../../src-worker/index.ts';
import { FLAT, SPOT } from '../support/flat.ts';

it('a shift moves a near barrier against the client, and leaves one that cannot be reached', () => {
  const lower = 0.7 * SPOT;
  const upper = 1.01 * SPOT;
  const trades = [{ id: 'Range', type: 'touch', kind: 'no-touch', lower, upper, expiry: '1W' } as const];
  const { shiftedBarriers } = quote({ ...FLAT, trades }, { trade: 'Range', model: 'bs', shift: 0.001 });
  expect(shiftedBarriers).toEqual([
    { level: lower, bid: lower, offer: lower },
    { level: upper, bid: upper - 0.001, offer: upper + 0.001 },
  ]);
});
