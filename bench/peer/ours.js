// Our side of one contest at one setting, in a process of its own. Reads its order from a file, and writes the result over it.
import { readFileSync, writeFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { CONTESTS } from '../build/contests.js';

const [file] = process.argv.slice(2);
const { job, setting, start } = deserialize(readFileSync(file));
const times = [];
let found;
// Once cold, and then for a second, at least once: as for QuantLib.
for (let spent = 0; spent < 1000;) {
  const began = performance.now();
  found = CONTESTS[job].run(setting, start);
  times.push(performance.now() - began);
  if (times.length > 1) spent += times.at(-1);
}
writeFileSync(file, serialize({ cold: times[0], warm: Math.min(...times), found }));
