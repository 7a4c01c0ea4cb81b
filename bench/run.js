// `npm run bench` runs everything. Names after `--` choose jobs; "quantlib", "book", "modelRange", "bookRange", "tarf", "coverage", "process" and "page" are names too.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { build } from 'vite';
import { benchPage } from './page.js';
import { compareWithQuantLib } from './peer/compare.js';
import { heading, row, time } from './table.js';

const TITLES = {
  localVol: 'lv fit to 50 quotes',
  hestonByPeriod: 'Heston fit, term structure',
  leverage: 'Leverage to 5 years, on those two',
  whole: 'All three, from quotes to leverage',
  range: 'One-year SLV double no-touch',
  wholeRange: 'The same from quotes, with its uncertainty',
  dailyRange: 'The same with daily fixings',
  pathStep: 'Local-vol Monte Carlo, a path step',
  dupire: 'lv-dupire',
  grid: 'lv-grid on USDCNY 2022',
  ou: 'slv-ou leverage',
  chain: 'slv-chain leverage',
  mixed: 'slv-mixed leverage',
  mixing: 'Mixing to eight touches, and leverage',
  rates: 'lv-hw on 20 years',
  hybrid: 'slv-hw on 20 years',
  bucketsLv: '30 buckets of a one-year trade under lv',
  bucketsSlv: 'The same under slv',
  dualDigitalLc: 'A one-year dual digital under lc, from three pairs’ quotes',
  dualDigitalLv: 'The same under lv, with its correlation fitted',
  importChain: 'Import a 10,000-row chain',
  importHistory: 'Read a history of 10,000 days and 16 columns',
  fitChain: 'lv on that chain, with its check',
  adiStep: 'ADI step, a node',
  bareSweep: 'Bare tridiagonal sweep, a node',
  moreQuotes: 'lv fit to ten times the quotes',
  moreNodes: 'Leverage on ten times the nodes',
  morePaths: 'A path step, at ten times the paths',
};

const names = process.argv.slice(2);
const wanted = (name) => !names.length || names.includes(name);

await build({
  configFile: false,
  logLevel: 'error',
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: true,
    outDir: 'bench/build',
    emptyOutDir: false,
    rolldownOptions: {
      input: [
        'bench/jobs.ts',
        'bench/book.ts',
        'bench/coverage.ts',
        'bench/tarf.ts',
        'bench/range.ts',
        'bench/peer/contests.ts',
      ],
    },
  },
});
const { ONE_TRADE } = await import('./build/jobs.js');
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}. One thread.`);
if (wanted('quantlib')) await compareWithQuantLib((name) => names.length < 2 || names.includes(name));

const jobs = Object.entries(TITLES).filter(([name]) => wanted(name));
if (jobs.length || wanted('process')) heading('Job', 'Time, warm', 'Error', 'Peak memory');
const taken = {};
for (const [name, title] of jobs) {
  const printed = execFileSync(process.execPath, ['bench/measure.js', name], { encoding: 'utf8' });
  const { milliseconds, error, megabytes } = JSON.parse(printed);
  taken[name] = milliseconds;
  row(title, time(milliseconds), error, `${megabytes} MB`);
  if (name === 'dailyRange' && taken.wholeRange)
    row('Daily fixings against a continuous barrier', `${(milliseconds / taken.wholeRange).toFixed(1)} times`, '', '');
}
if (wanted('process')) {
  writeFileSync('bench/build/one-trade.json', JSON.stringify(ONE_TRADE));
  const times = Array.from({ length: 15 }, () => {
    const start = performance.now();
    execFileSync(process.execPath, ['dist/cli.js', 'price', 'bench/build/one-trade.json', '--model', 'slv']);
    return performance.now() - start;
  });
  row('smilebench price, whole process', time(Math.min(...times)), '', '');
}
if (wanted('modelRange')) {
  const { price, unquoted, quoted } = (await import('./build/range.js')).timeOneRange();
  heading('A one-year double no-touch, from quotes', 'Time, warm', 'Times the price');
  row('Its SLV price, with its uncertainty', time(price), '');
  row('Its model range', time(unquoted), (unquoted / price).toFixed(1));
  row('The same, narrowed by eight touches', time(quoted), (quoted / price).toFixed(1));
}
if (wanted('bookRange')) {
  heading('Model ranges of barriers', 'Time', 'Each', 'Peak memory');
  for (const count of [100, 1000]) {
    const script = `console.log(JSON.stringify((await import('./bench/build/range.js')).timeBookRange(${count})))`;
    const { milliseconds, megabytes } = JSON.parse(
      execFileSync(process.execPath, ['--input-type=module', '-e', script]),
    );
    row(count, time(milliseconds), time(milliseconds / count), `${megabytes} MB`);
  }
}
if (wanted('book')) {
  heading(
    'SLV barriers',
    'Prices',
    'Every bucket',
    'Times the prices',
    'Eight Greeks',
    'Times the prices',
    'Peak memory',
  );
  for (const [count, repeats] of [
    [100, 3],
    [1000, 1],
  ]) {
    const script = `console.log(JSON.stringify((await import('./bench/build/book.js')).timeBook(${count}, ${repeats})))`;
    const { prices, buckets, greeks, megabytes } = JSON.parse(
      execFileSync(process.execPath, ['--input-type=module', '-e', script]),
    );
    row(
      count,
      time(prices),
      ...[buckets, greeks].flatMap((each) => [time(each), (each / prices).toFixed(1)]),
      `${megabytes} MB`,
    );
  }
}
if (wanted('tarf')) (await import('./build/tarf.js')).printTarf(heading, row, time);
if (wanted('coverage')) (await import('./build/coverage.js')).printCoverage(heading, row);
if (wanted('page')) await benchPage(row);
