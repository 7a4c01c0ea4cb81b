// Builds and runs the QuantLib side, where its headers and a C++ compiler are installed.
import { execFileSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { onPath } from '../../scripts/common.js';

const SOURCE = 'bench/peer/quantlib.cpp';
const PROGRAM = 'bench/build/quantlib';

export const hasQuantLib = () => existsSync('/usr/include/ql/quantlib.hpp') && !!onPath('g++');

/** Its times in milliseconds, and the numbers that it found. */
export function runQuantLib(job, setting, input) {
  if (!existsSync(PROGRAM) || statSync(PROGRAM).mtimeMs < statSync(SOURCE).mtimeMs)
    execFileSync('g++', ['-O2', '-std=c++17', '-w', SOURCE, '-o', PROGRAM, '-lQuantLib'], { stdio: 'inherit' });
  const env = { ...process.env, OMP_NUM_THREADS: '1' };
  const words = [job, ...setting.map(String)];
  return JSON.parse(execFileSync(PROGRAM, words, { input, env, encoding: 'utf8', maxBuffer: 1e8 }));
}
