// Prices one trade with the built command line, and saves the bytecode of every function that this compiled.
import { rmSync, writeFileSync } from 'node:fs';

const SAMPLE = 'dist/sample.json';
const smile = { rr25: -0.01, bf25: 0.003, rr10: -0.02, bf10: 0.01 };
const quotes = ['3M', '1Y'].map((expiry) => ({ expiry, atm: 0.1, ...smile }));
const market = { underlying: 'EURUSD', spot: 1.25, domestic: 0.03, foreign: 0.01, quotes };
const trades = [{ id: 'sample', type: 'barrier', knock: 'in', option: 'call', strike: 1.25, upper: 1.4, expiry: '1Y' }];

writeFileSync(SAMPLE, JSON.stringify({ format: 1, market, trades }));
process.argv.splice(2, Infinity, 'price', SAMPLE, '--model', 'slv');
const { script, cacheFile } = await import('../dist/cli.js');
process.once('beforeExit', () => {
  rmSync(SAMPLE);
  writeFileSync(cacheFile, script.createCachedData());
});
