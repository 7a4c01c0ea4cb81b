// `npm run bench` runs everything. Names after `--` choose jobs; "quantlib", "process" and "page" are names too.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { build } from 'vite';
import { benchPage } from './page.js';
import { runQuantLib } from './quantlib.js';

const TITLES = {
  leverage: 'Leverage to 5 years',
  localVol: 'lv fit to 50 quotes',
  heston: 'Heston fit, one period',
  hestonByPeriod: 'Heston fit, term structure',
  range: 'One-year SLV double no-touch',
  pathStep: 'Local-vol Monte Carlo, a path step',
  whole: 'Quotes to 5-year leverage',
  dupire: 'lv-dupire',
  grid: 'lv-grid on USDCNY 2022',
  ou: 'slv-ou leverage',
  chain: 'slv-chain leverage',
  mixed: 'slv-mixed leverage',
  mixing: 'Mixing to eight touches, and leverage',
  rates: 'lv-hw on 20 years',
  hybrid: 'slv-hw on 20 years',
  bucketsLv: '50 buckets under lv',
  bucketsSlv: '50 buckets under slv',
  importChain: 'Import a 10,000-row chain',
  fitChain: 'lv on that chain, with its check',
  adiStep: 'ADI step, a node',
  bareSweep: 'Bare tridiagonal sweep, a node',
  moreQuotes: 'lv fit to ten times the quotes',
  moreNodes: 'Leverage on ten times the nodes',
  morePaths: 'A path step, at ten times the paths',
};

const wanted = (name) => process.argv.length < 3 || process.argv.includes(name);
const time = (milliseconds) =>
  milliseconds < 0.01 ? `${(1e6 * milliseconds).toPrecision(3)} ns` : `${Number(milliseconds.toPrecision(3))} ms`;
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

await build({
  configFile: false,
  logLevel: 'error',
  publicDir: false,
  ssr: { noExternal: true },
  build: { ssr: 'bench/jobs.ts', outDir: 'bench/build', emptyOutDir: false },
});
const { ONE_TRADE, peerInput } = await import('./build/jobs.js');
console.log(
  `${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}. One thread, warm, the fastest of several runs.\n`,
);
const peer = wanted('quantlib') ? runQuantLib(peerInput()) : {};

row('Job', 'Time', 'Error', 'Peak memory', 'QuantLib', 'Its error', 'Times faster');
row(...new Array(7).fill('---'));
for (const [name, title] of Object.entries(TITLES).filter(([name]) => wanted(name))) {
  const { milliseconds, error, megabytes } = JSON.parse(
    execFileSync(process.execPath, ['bench/measure.js', name], { encoding: 'utf8' }),
  );
  const other = peer[name];
  row(
    title,
    time(milliseconds),
    error,
    `${megabytes} MB`,
    ...(other ? [time(other.milliseconds), other.error, (other.milliseconds / milliseconds).toFixed(1)] : ['', '', '']),
  );
}
if (wanted('process')) {
  writeFileSync('bench/build/one-trade.json', JSON.stringify(ONE_TRADE));
  const times = Array.from({ length: 15 }, () => {
    const start = performance.now();
    execFileSync(process.execPath, ['dist/cli.js', 'price', 'bench/build/one-trade.json', '--model', 'slv']);
    return performance.now() - start;
  });
  row('smilebench price, whole process', time(Math.min(...times)), '', '', '', '', '');
}
if (wanted('page')) await benchPage(row);
