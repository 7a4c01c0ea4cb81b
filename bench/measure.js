// Times one job in a process of its own, warm, and prints the result as JSON.
import { JOBS } from './build/jobs.js';

const WARM_MILLISECONDS = 700;
const TIMED_MILLISECONDS = 800;
const LEAST_RUNS = 3;

const job = await JOBS[process.argv[2]]();
const runFor = async (milliseconds, least) => {
  const times = [];
  for (const end = performance.now() + milliseconds; performance.now() < end || times.length < least;) {
    const start = performance.now();
    await job.run();
    times.push(performance.now() - start);
  }
  return times;
};
await runFor(WARM_MILLISECONDS, 1);
// The fastest run: other work on the machine can only add time.
const milliseconds = Math.min(...(await runFor(TIMED_MILLISECONDS, LEAST_RUNS))) / (job.per ?? 1);
const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
console.log(JSON.stringify({ milliseconds, megabytes, error: job.error?.() ?? '' }));
