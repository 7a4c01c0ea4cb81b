// Builds and runs the QuantLib side, where its headers and a C++ compiler are installed.
import { execFileSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { onPath } from '../scripts/common.js';

const SOURCE = 'bench/quantlib.cpp';
const PROGRAM = 'bench/build/quantlib';

/** The first grid within 1 bp of payout of the limit of the finest three, or else the finest. */
function pickRange(runs) {
  const [first, second, third] = runs.slice(-3).map(({ value }) => value);
  const ratio = (second - first) / (third - second);
  const limit = third + (third - second) / (ratio > 1.5 ? ratio - 1 : 1);
  const chosen = runs.find(({ value }) => Math.abs(value - limit) < 1e-4) ?? runs.at(-1);
  return { ...chosen, error: `${(1e4 * Math.abs(chosen.value - limit)).toFixed(1)} bp of payout` };
}

/** Its results by job; none without QuantLib. */
export function runQuantLib(input) {
  if (!existsSync('/usr/include/ql/quantlib.hpp') || !onPath('g++')) {
    console.log('QuantLib is not installed (Debian: libquantlib0-dev and g++), so there are no ratios.');
    return {};
  }
  if (!existsSync(PROGRAM) || statSync(PROGRAM).mtimeMs < statSync(SOURCE).mtimeMs) {
    execFileSync('g++', ['-O2', '-std=c++17', '-w', SOURCE, '-o', PROGRAM, '-lQuantLib'], { stdio: 'inherit' });
  }
  const runs = execFileSync(PROGRAM, { input, encoding: 'utf8', env: { ...process.env, OMP_NUM_THREADS: '1' } })
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const results = Object.fromEntries(
    runs.map((run) => [run.job, { ...run, error: run.value ? `${run.value.toFixed(3)} bp rms` : '' }]),
  );
  return { ...results, range: pickRange(runs.filter(({ job }) => job === 'range')) };
}
