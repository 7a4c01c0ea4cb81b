import { isMainThread } from 'node:worker_threads';
import { InputError } from '../src-worker/index.ts';
import { run } from './commands.ts';
import { printable } from './tables.ts';
import { serveShare } from './threads.ts';

// A reader that stops early, such as `head`, is no fault.
process.stdout.on('error', () => process.exit(0));

function fail(error: unknown): void {
  const isInput = error instanceof InputError;
  const message = error instanceof Error ? error.message : String(error);
  process.stderr.write(
    `smilebench: ${isInput ? '' : 'internal error: '}${message.split('\n').map(printable).join('\n')}\n`,
  );
  process.exitCode = isInput ? 2 : 3;
}

function end(code: number): void {
  process.exitCode = code;
}

if (isMainThread) run(process.argv.slice(2)).then(end, fail);
else serveShare();
