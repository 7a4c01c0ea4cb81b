import { InputError } from '../src-worker/index.ts';
import { run } from './commands.ts';
import { printable } from './tables.ts';

// A reader that stops early, such as `head`, is no fault.
process.stdout.on('error', () => process.exit(0));

run(process.argv.slice(2)).then(
  (code) => {
    process.exitCode = code;
  },
  (error: unknown) => {
    const isInput = error instanceof InputError;
    const message = error instanceof Error ? error.message : String(error);
    process.stderr.write(
      `smilebench: ${isInput ? '' : 'internal error: '}${message.split('\n').map(printable).join('\n')}\n`,
    );
    process.exitCode = isInput ? 2 : 3;
  },
);
