// Sweeps both sides of each contest, and compares their times at equal error.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { heading, row, time } from '../table.js';
import { plotSweeps } from './plot.js';
import { hasQuantLib, runQuantLib } from './quantlib.js';

const ORDER = 'bench/build/order.bin';
const PLOT = 'bench/build/error-against-time.svg';
/** The errors at which the two sides are compared, in each contest's unit. */
const LEVELS = [50, 20, 10, 5, 2, 1, 0.5, 0.2, 0.1];

function runOurs(order) {
  writeFileSync(ORDER, serialize(order));
  execFileSync(process.execPath, ['bench/peer/ours.js', ORDER], { stdio: 'inherit' });
  return deserialize(readFileSync(ORDER));
}

function sweep(job, contest, peerInput) {
  const answers = new Map();
  const askPeer = (...question) => {
    const key = String(question);
    if (!answers.has(key)) answers.set(key, runQuantLib(...question, peerInput()).found);
    return answers.get(key);
  };
  const errorOf = contest.judge(askPeer);
  const input = peerInput(contest.peerTable?.(askPeer));
  const measure = (side, { names, settings }, run) =>
    settings.map((setting) => {
      const { cold, warm, found } = run(setting);
      const error = errorOf(found);
      const described = setting.map((value, k) => `${names[k]} ${value}`).join(', ');
      row(side, described, error.toPrecision(3), time(warm), time(cold));
      return { cold, warm, error };
    });
  heading(contest.title, 'Setting', `Error (${contest.unit}, rms)`, 'Warm', 'Cold');
  const ours = measure('smilebench', contest.ours, (setting) =>
    runOurs({ job, setting, start: contest.prepare(setting, askPeer) }),
  );
  const theirs = measure('QuantLib', contest.theirs, (setting) => {
    const result = runQuantLib(job, setting, input);
    return { ...result, found: contest.readPeer(result.found) };
  });
  return { title: contest.title, unit: contest.unit, ours, theirs };
}

/** Infinite where no setting is that exact. */
const quickest = (runs, level, kind) => Math.min(...runs.filter(({ error }) => error <= level).map((run) => run[kind]));

function printRatios({ title, unit, ours, theirs }) {
  for (const level of LEVELS) {
    const cells = ['warm', 'cold'].flatMap((kind) => {
      const [our, their] = [ours, theirs].map((runs) => quickest(runs, level, kind));
      return Number.isFinite(our + their) ? [time(our), time(their), Number((their / our).toPrecision(2))] : [];
    });
    if (cells.length) row(title, `${level} ${unit}`, ...cells);
  }
}

/** `wanted` says which contests to run, by name. */
export async function compareWithQuantLib(wanted) {
  if (!hasQuantLib())
    return console.log('QuantLib is not installed (Debian: libquantlib0-dev and g++), so there are no ratios.');
  const { CONTESTS, peerInput } = await import('../build/contests.js');
  const sweeps = Object.entries(CONTESTS)
    .filter(([job]) => wanted(job))
    .map(([job, contest]) => sweep(job, contest, peerInput));
  heading('At equal error', 'Error at most', 'Warm', 'QuantLib', 'Times faster', 'Cold', 'QuantLib', 'Times faster');
  sweeps.forEach(printRatios);
  writeFileSync(PLOT, plotSweeps(sweeps));
  console.log(`\nThe plot is in ${PLOT}.`);
}
