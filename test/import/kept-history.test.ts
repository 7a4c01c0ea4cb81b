import { describe, expect, test } from 'vitest';
import { dayOf, isoDate } from '../../src-worker/format/when.ts';
import { readSpotHistory } from '../../src-worker/import/spot-history.ts';
import { range } from '../../src-worker/numerics/arrays.ts';
import { runsOf } from '../../src-worker/risk/hedging-history.ts';
import { doubtOfLevel, whyNotOf } from '../../src-worker/workspace/history.ts';
import type { History } from '../../src-worker/workspace/history-schema.ts';
import { parseWorkspace } from '../../src-worker/workspace/parse.ts';
import { withUnderlying } from '../../src/market/changes/underlying.ts';
import { readSave } from '../../src/state/keeping/saves.ts';
import { objectionTo } from '../../src/state/workspace.ts';

const market = { underlying: 'EUR/USD', spot: 1.25, domestic: 0, foreign: 0, quotes: [{ expiry: '1Y', atm: 0.1 }] };
const BARE = { format: 1, market } as const;
const TWO_DAYS: History = { underlying: 'EURUSD', dates: ['2025-03-13', '2025-03-14'], spot: [1.2, 1.3] };

/** On the days that are this many after a Monday. */
const historyOn = (days: number[]): History => ({
  dates: days.map((day) => isoDate(dayOf(2020, 1, 6) + day)),
  spot: days.map(() => 1.25),
});

describe('a workspace’s history', () => {
  test.each<[History, string]>([
    [{ ...TWO_DAYS, spot: [1.2] }, 'history.spot has 1 entries, and history.dates has 2'],
    [{ spot: [1, 1], tenors: [{ expiry: '3M', rr25: [0, 0, 0] }] }, 'history.tenors[3M].rr25 has 3 entries'],
    [{ ...TWO_DAYS, dates: ['2025-03-14', '2025-03-14'] }, 'history.dates[1] (2025-03-14) must come after'],
    [{ ...TWO_DAYS, tenors: [{ expiry: '3M' }, { expiry: '3M' }] }, 'has 3M twice'],
    [{ dates: TWO_DAYS.dates }, 'no spot and no quotes'],
  ])('is checked, each time that it is offered (%#)', (history, message) => {
    expect(() => parseWorkspace({ ...BARE, history })).toThrow(message);
    for (const _ of range(2)) expect(objectionTo({ ...BARE, history })).toContain(message);
  });

  test('opens from a save, where it is text', () => {
    const raw = { format: 1, workspace: { ...BARE, history: JSON.stringify(TWO_DAYS) }, view: {} };
    expect(readSave('id', raw).save?.workspace.history).toEqual(TWO_DAYS);
  });

  test('does not follow a change of pair', () => {
    const { workspace, details } = withUnderlying({ ...BARE, history: TWO_DAYS }, { underlying: 'GBPUSD' });
    expect(workspace.history).toBeUndefined();
    expect(details.join()).toContain('history of EUR/USD is removed');
  });

  test('is doubted by its name and by its level', () => {
    expect(whyNotOf(TWO_DAYS, market) ?? doubtOfLevel(TWO_DAYS, market)).toBeUndefined();
    expect(whyNotOf({ ...TWO_DAYS, underlying: 'USDEUR' }, market)).toContain('USDEUR');
    expect(doubtOfLevel({ spot: [0.8, null, 0.82] }, market)).toContain('the other way up');
  });
});

describe('the back-test’s runs', () => {
  const weekly = historyOn(range(60).map((week) => 7 * week));

  test('last as long as the trade, on weekdays, every day or weekly', () => {
    const life = 91 / 365;
    expect(runsOf(historyOn(range(400).filter((day) => day % 7 < 5)), life).steps).toBe(65);
    expect(runsOf(historyOn(range(400)), life).steps).toBe(91);
    expect(runsOf(weekly, life)).toMatchObject({ steps: 13, starts: range(47) });
    expect(() => runsOf(weekly, 3 / 365)).toThrow('too seldom for a trade of 3 days');
    expect(() => runsOf(weekly, 2)).toThrow('needs 105 spots in a row');
  });

  test('cross no hole', () => {
    const { starts, notes } = runsOf(historyOn([...range(10), ...range(10).map((day) => 50 + day)]), 7 / 365);
    expect(starts).toEqual([0, 1, 2, 10, 11, 12]);
    expect(notes.join()).toContain('Left out: 7 runs');
  });

  test('are spread over the whole of a long history', () => {
    const { starts, notes } = runsOf(historyOn(range(5010)), 10 / 365);
    expect(starts).toEqual(range(1000).map((n) => 5 * n));
    expect(notes[0]).toContain('among 5000');
  });

  test('a weekly file that is taken as daily is said to be', () => {
    const { warnings } = readSpotHistory(weekly.dates?.map((date) => `${date},1.25`).join('\n') ?? '');
    expect(warnings[0].message).toContain('7 days apart');
  });
});
