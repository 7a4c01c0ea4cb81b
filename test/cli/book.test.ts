// These run the built command line, so `npm run build` comes first.
import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { buckets, price, scenarios } from '../../src-worker/index.ts';
import { PRESETS } from '../../src/state/presets/index.ts';
import { SKEWED, withTrades } from '../support/workspaces.ts';

const touches = [1.1, 1.15, 1.2].map((lower) => ({ type: 'touch', kind: 'one-touch', expiry: '6M', lower }) as const);
const BOOK = { ...withTrades(SKEWED, touches), scenarios: [{ name: '=up', spot: 0.01 }] };

const run = (line: string, input: object = BOOK) =>
  spawnSync(process.execPath, ['dist/cli.js', ...line.split(' ').map((word) => word.replace('_', ' '))], {
    input: JSON.stringify(input),
    encoding: 'utf8',
  });
const json = (line: string, input?: object) => JSON.parse(run(`${line} --json`, input).stdout);

it('gives on two threads what the library gives on one', () => {
  expect(json('price - --model bs,lv --greeks --threads 2')).toEqual(
    price(BOOK, { models: ['bs', 'lv'], greeks: true }),
  );
  expect(json('buckets - --model lv --threads 2')).toEqual(buckets(BOOK, { model: 'lv' }));
  expect(json('scenarios - --model lv --threads 2').results[0].profit).toBeCloseTo(
    scenarios(BOOK, { model: 'lv' }).results[0].profit ?? NaN,
    12,
  );
});

it('refuses a bad trade from a thread as it does without', () => {
  const { status, stderr } = run(
    'price - --model lv --threads 2',
    withTrades(SKEWED, [...touches, { ...touches[0], upper: 1 }]),
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining('Trade "trade 3": the lower barrier')]);
});

it.each([
  ['price - --model lv', 'trade,model,engine,pv,uncertainty,gridError', 3],
  ['buckets - --model slv-mixed', 'expiry,quote,value,refit', 15],
  ['buckets - --model lv --table results', 'trade,expiry,quote,value', 45],
  ['vol - --expiry 0.4 --strike 25c', 'vol,strike,forward', 1],
  ['solve - --trade trade_0 --for lower --target 0.3 --model bs', 'lower,pv,uncertainty', 1],
  ['hedge - --trade trade_0 --model bs --hedges 8', 'name,mean,deviation,fifthPercentile', 2],
  ['trades -', 'id,type,expiry,notional,kind,lower', 3],
])('writes %s as CSV', (line, head, count) => {
  const [first, ...rows] = run(`${line} --csv`).stdout.trim().split('\r\n');
  expect([first, rows.length]).toEqual([head, count]);
});

it('keeps a name that a spreadsheet would run as text', () => {
  expect(run('scenarios - --model bs --csv').stdout).toContain("\n'=up,");
});

it('repairs a market, and says when there is no answer', () => {
  const { changes, remaining } = json('repair -', PRESETS.arbitrage);
  expect([changes.length, remaining]).toEqual([2, 0]);
  expect(run('solve - --trade trade_0 --for lower --target 2 --model bs')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('No value of lower'),
  });
});
