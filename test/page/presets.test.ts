import { expect, test } from 'vitest';
import { summariseMarket } from '../../src-worker/reports/market-summary.ts';
import { price } from '../../src-worker/index.ts';
import { PRESETS } from '../../src/state/presets/index.ts';
import { contextOf } from '../support/workspaces.ts';

test.each([
  ['dated-pair', /^$/],
  ['listed-chain', /noisy|stale|arbitrage/],
] as const)('%s prices under lv and slv, with no warning but of its noise', (id, expected) => {
  const { results, warnings } = price(PRESETS[id], { models: ['lv', 'slv'] });
  for (const { message } of warnings) expect(message).toMatch(expected);
  for (const { pv } of results) expect(pv).toBeGreaterThan(0);
  // Both models meet the same smile, so they agree on a vanilla.
  const vanilla = PRESETS[id].trades?.find(({ type }) => type === 'vanilla');
  const [local, levered] = results.filter(({ trade }) => trade === vanilla?.id).map(({ pv = NaN }) => pv);
  expect(levered / local).toBeCloseTo(1, 2);
});

test('the chain expires on third Fridays, and only its two stale quotes are set aside', () => {
  const { expiries } = summariseMarket(contextOf(PRESETS['listed-chain']));
  for (const { label } of expiries) {
    const date = new Date(label);
    expect([date.getUTCDay(), Math.ceil(date.getUTCDate() / 7)]).toEqual([5, 3]);
  }
  const aside = expiries.flatMap(({ points }) => points.filter(({ setAside }) => setAside));
  expect(aside.map(({ strike }) => strike)).toEqual([6000, 6800]);
});
