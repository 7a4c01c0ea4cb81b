// These run the built command line, so `npm run build` comes first.
import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { price } from '../../src-worker/index.ts';
import { noisyIndex } from '../support/rough-markets.ts';
import { SKEWED, withTrades } from '../support/workspaces.ts';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const WORKSPACE = withTrades(SKEWED, [{ type: 'touch', kind: 'one-touch', expiry: '6M', lower: 1.15 }]);

function run(
  line: string,
  input: string | object = WORKSPACE,
): { status: number | null; stdout: string; stderr: string } {
  return spawnSync(process.execPath, [CLI, ...line.split(' ')], {
    input: typeof input === 'string' ? input : JSON.stringify(input),
    encoding: 'utf8',
    timeout: 60_000,
  });
}

it('reads no bytecode that another build of Node saved', () => {
  const folder = mkdtempSync(join(tmpdir(), 'smilebench-'));
  cpSync(dirname(CLI), folder, { recursive: true, filter: (path) => !/page|types/.test(basename(path)) });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  const hasBytecode = (preamble: string): string => {
    const program = `${preamble}; process.argv[2] = '--version'; const { script } = await import('./cli.js'); console.error(script.cachedDataRejected === false)`;
    return spawnSync(process.execPath, ['--input-type=module', '-e', program], { cwd: folder, encoding: 'utf8' })
      .stderr;
  };
  expect(hasBytecode('')).toContain('true');
  expect(hasBytecode("Object.defineProperty(process, 'version', { value: 'v20.19.6' })")).toContain('false');
  rmSync(folder, { recursive: true });
});

function json(line: string, input?: string | object): unknown {
  const { status, stdout, stderr } = run(line, input);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

const number = expect.any(Number);

describe('the command line', () => {
  it('prints its help and version', () => {
    const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
    expect(run('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('smilebench price') });
    expect(run('--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
  });

  it('groups the warnings of a noisy market by cause, and lists them all on request', () => {
    const grid = { vol: 0.2, rho: -0.6, eta: 0.8, strikes: 30, noise: 0.004, stale: 0.05, seed: 1 };
    const chain = { format: 1, market: noisyIndex(grid) };
    const { warnings } = json('calibrate - --model lv --json', chain) as { warnings: unknown[] };
    const lines = (flag: string): number =>
      run(`calibrate - --model lv${flag}`, chain).stderr.match(/^warning: /gm)?.length ?? 0;
    expect(warnings.length).toBeGreaterThan(5);
    expect(lines('')).toBeLessThanOrEqual(5);
    expect(lines(' --all-warnings')).toBe(warnings.length);
  });

  it('refuses a grid that no memory holds, and a market whose fit cannot be measured', () => {
    const settings = { pde: { spotNodes: 2000, rateNodes: 41 } };
    const huge = run('price - --model slv-mixed-hw', {
      ...WORKSPACE,
      settings,
      models: { 'slv-mixed': { states: 41 } },
    });
    expect(huge).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/settings.pde: a grid of .* past the limit/),
    });
    const quotes = [{ expiry: '1D', strikes: [5, 6], vols: [0.1, 0.1] }];
    const far = run('calibrate - --model lv', { format: 1, market: { ...SKEWED.market, quotes } });
    expect(far).toMatchObject({ status: 2, stderr: expect.stringMatching(/1D: the fit cannot be measured/) });
  });

  it('prints no control code from a trade that it cannot price', () => {
    const trades = [{ id: 'a\u009b2Jb\u001b[0m', type: 'asian', option: 'call', fixings: ['1M'], expiry: '1M' }];
    const { stdout } = run('price - --model lv --engine pde', { ...SKEWED, trades });
    expect(stdout).toContain('cannot price');
    expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  });

  it('lists pillars', () => {
    const pillars = [0.136, 0.118, 0.105, 0.1, 0.102].map((vol, n) => ({
      label: ['10P', '25P', 'ATM', '25C', '10C'][n],
      vol: expect.closeTo(vol, 12),
      strike: number,
      premium: number,
    }));
    const [forward, discount] = [1.25 * Math.exp(0.02), Math.exp(-0.03)].map((value) => expect.closeTo(value, 12));
    expect(json('pillars - --json')).toMatchObject({
      expiries: [{ expiry: '1M' }, { expiry: '3M' }, { expiry: '1Y', time: 1, forward, discount, pillars }],
      warnings: [],
    });
  });

  it('calibrates, and gives parameters that can be pasted back', () => {
    const report = json('calibrate - --model slv --json') as { parameters: object; fit: { rmsBp: number } };
    expect(report).toMatchObject({
      model: 'slv',
      parameters: { heston: { v0: number }, slv: { mixing: 0.6 } },
      fit: { rmsBp: number, maxBp: number, averagePriceError: number, quotes: expect.any(Array) },
      milliseconds: { localVol: number, heston: number, leverage: number },
      warnings: [],
    });
    expect(json('calibrate - --model slv --json', { ...WORKSPACE, models: report.parameters })).toMatchObject({
      parameters: report.parameters,
      fit: { rmsBp: expect.closeTo(report.fit.rmsBp, 4) },
    });
  });

  it('prices as the library does', () =>
    expect(json('price - --model bs,lv --json')).toEqual(price(WORKSPACE, { models: ['bs', 'lv'] })));

  it('gives an error in place of a price that an engine cannot make', () =>
    expect(json('price - --model lv --engine analytic --json')).toEqual({
      results: [{ trade: 'trade 0', model: 'lv', engine: 'analytic', error: expect.any(String) }],
      warnings: [],
    }));

  it('prints a table, with warnings on standard error', () => {
    const touched = withTrades(SKEWED, [{ type: 'touch', kind: 'one-touch', paid: 'hit', expiry: '6M', lower: 1.3 }]);
    expect(run('price - --model bs', touched)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Trade +Model +Engine +PV.*\ntrade 0 +bs +analytic +1\.0+\n$/),
      stderr: expect.stringMatching(/^warning: .*touched/),
    });
  });

  it('imports a matrix, with a negative rate', () =>
    expect(
      json(
        'import - --underlying USDCHF --spot 0.9 --domestic-rate -0.0075 --foreign-rate 0.02',
        'Tenor,ATM,25RR,25BF\n1M,7.5,-0.5,0.25\n1Y,8,-1,0.5\n',
      ),
    ).toMatchObject({
      market: {
        underlying: 'USDCHF',
        spot: 0.9,
        domestic: -0.0075,
        quotes: [{ expiry: '1M' }, { expiry: '1Y', atm: 0.08, rr25: -0.01, bf25: 0.005 }],
      },
    }));

  it.each(['Tenor,ATM,25D RR,25D BF', ',,RR,BF\nTenor,ATM,25D,25D'])(
    'does not take the quotes under %j for deltas',
    (header) =>
      expect(
        json(
          'import - --underlying EURUSD --spot 1.2 --domestic-rate 0 --foreign-rate 0',
          `${header}\n1M,7.5,-0.25,0.25\n1Y,8,-1.5,0.5\n`,
        ),
      ).toMatchObject({
        market: {
          quotes: [
            { atm: 0.075, rr25: -0.0025 },
            { atm: 0.08, rr25: -0.015 },
          ],
        },
      }),
  );

  const withMarket = (change: object): object => ({ ...WORKSPACE, market: { ...WORKSPACE.market, ...change } });
  it.each<[string, RegExp, (string | object)?]>([
    ['prise -', /no command "prise"/],
    ['price -', /--model/],
    ['price - --model sabr', /no model "sabr"/],
    ['price - --model lv --engine tree', /no engine "tree"/],
    ['pillars - --jsn', /--jsn/],
    ['pillars missing.json', /missing\.json.*no such file/],
    ['--port 70000', /--port/],
    ['pillars -', /JSON/, '{"format": 1,'],
    ['pillars -', /spott/, withMarket({ spott: 1 })],
    ['pillars -', /1Y.*500%/, withMarket({ quotes: [{ expiry: '1Y', atm: 9.15 }] })],
    [
      'price - --model bs',
      /trade 0.*lower barrier/,
      withTrades(SKEWED, [{ type: 'touch', kind: 'no-touch', expiry: '1Y', lower: 1.4, upper: 1.1 }]),
    ],
  ])('refuses `%s` with exit code 2 and one line that matches %s', (line, message, input = WORKSPACE) => {
    const { status, stdout, stderr } = run(line, input);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(/^smilebench: .*\n$/);
    expect(stderr).toMatch(message);
  });
});

describe('the server', () => {
  let server: ChildProcessWithoutNullStreams;
  let address: URL;

  beforeAll(async () => {
    server = spawn(process.execPath, [CLI, '--port', '0']);
    const [line] = await once(server.stdout, 'data');
    address = new URL(/http\S+/.exec(String(line))?.[0] ?? '');
  }, 60_000);
  afterAll(() => void server.kill());

  /** Sends the path as it is written, where fetch would tidy it first. */
  const statusOf = (path: string, method = 'GET'): Promise<number | undefined> =>
    new Promise((resolve, reject) =>
      request(address, { path, method }, (response) => resolve(response.resume().statusCode))
        .on('error', reject)
        .end(),
    );

  it('serves the page and its scripts on the loopback address', async () => {
    expect(address.hostname).toBe('127.0.0.1');
    const page = await fetch(`${address}?from=link`);
    expect(page.headers.get('content-type')).toMatch(/^text\/html/);
    const script = /src="([^"]+\.js)"/.exec(await page.text())?.[1] ?? '';
    const { headers } = await fetch(new URL(script, address), { method: 'HEAD' });
    expect(headers.get('content-type')).toMatch(/^text\/javascript/);
  });

  it('serves nothing else', async () => {
    for (const path of ['/cli.js', '/../cli.js', '/%2e%2e/cli.js', '/../../package.json', '/assets/', '/%'])
      expect(await statusOf(path), path).toBe(404);
    expect(await statusOf('/', 'POST')).toBe(405);
  });

  it('says when its port is taken', () =>
    expect(run(`--port ${address.port}`)).toMatchObject({ status: 2, stderr: expect.stringContaining('in use') }));
});

it('is built as a library that exports the documented names and no others', () => {
  const program = 'console.log(Object.keys(await import("smilebench")).join(" "))';
  const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', program], { encoding: 'utf8' });
  expect(stdout.trim()).toBe(
    'InputError book buckets calibrate explain hedge history importQuotes importTrades parseWorkspace pillars price quote range rank repair riskMap scenarios solve triangle validate vegaMap vol',
  );
});
