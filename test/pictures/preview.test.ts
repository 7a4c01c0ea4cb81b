import { describe, expect, test } from 'vitest';
import { createContext } from '../../src-worker/models/open.ts';
import { oncePer } from '../../src-worker/numerics/caches.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { type Followed, runExactly } from '../../src-worker/preview/followers.ts';
import { Preview } from '../../src-worker/preview/preview.ts';
import type { Ladder } from '../../src-worker/pricing/ladder.ts';
import { valueAt, withValueAt } from '../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../src-worker/workspace/schema.ts';
import { PRESETS } from '../../src/state/presets/index.ts';
import { expectAllNear } from '../support/assert.ts';

const JOBS: Followed[] = ['lv', 'slv'].flatMap((model) =>
  [-1, 1].map((side) => ({ name: 'ladder' as const, args: { model, expiry: '1Y', product: 'one-touch', side } })),
);

const exactly = oncePer((workspace: Workspace): unknown[] => {
  const context = createContext(workspace);
  return JOBS.map((job) => finish(runExactly(context, job)));
});
const pricesOf = (results: unknown[]): number[] => results.flatMap((ladder) => (ladder as Ladder).prices);

function previewOf(start: Workspace, movesMarket: boolean): Preview {
  const settled = exactly(start);
  return new Preview({ start, movesMarket, jobs: JOBS.map((job, n) => ({ ...job, settled: settled[n] })) });
}

describe.each(['eurusd-2012', 'dated-pair', 'emerging-market'] as const)('a drag on %s', (preset) => {
  const start = PRESETS[preset];
  const row = start.market.quotes.findIndex(({ expiry }) => expiry === '1Y');
  const vol = start.market.quotes[row].atm ?? NaN;

  test.each([
    ['atm', 0.06],
    ['rr25', 0.05],
    ['bf25', 0.01],
  ])('keeps every one-touch within 10 bp as %s moves by %f of the vol', (key, share) => {
    const path = ['market', 'quotes', row, key];
    const preview = previewOf(start, true);
    const drafts = [1, 2, 3, 4, 5, 6].map((n) =>
      withValueAt(start, path, (valueAt(start, path) as number) + (share * vol * n) / 6),
    );
    const previews = drafts.map((draft) => preview.at(draft));
    expectAllNear(pricesOf(previews[5]), pricesOf(exactly(drafts[5])), 1e-3);
  });

  test('and as the mixing goes to either end', () => {
    const preview = previewOf(start, false);
    for (const mixing of [0, 1]) {
      const draft = withValueAt(start, ['models', 'slv', 'mixing'], mixing);
      expectAllNear(pricesOf(preview.at(draft)), pricesOf(exactly(draft)), 1e-3);
    }
  });
});

test('a hand at rest gets what a fresh load gives, and a market that cannot be gets nothing', () => {
  const start = PRESETS['eurusd-2012'];
  const preview = previewOf(start, true);
  const draft = withValueAt(start, ['market', 'quotes', 5, 'atm'], 0.125);
  preview.at(draft);
  expect(finish(preview.rest(draft))).toEqual(exactly(draft));
  expect(preview.at(withValueAt(start, ['market', 'quotes', 5, 'rr25'], 0.5))).toEqual(JOBS.map(() => undefined));
});
