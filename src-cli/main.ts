#!/usr/bin/env node
import { InputError } from '../src-worker/index.ts';
import { run } from './commands.ts';

// A reader that stops early, such as `head`, is no fault.
process.stdout.on('error', () => process.exit(0));

try {
  process.exitCode = await run(process.argv.slice(2));
} catch (error) {
  const isInput = error instanceof InputError;
  const message = error instanceof Error ? error.message : String(error);
  process.stderr.write(`smilebench: ${isInput ? '' : 'internal error: '}${message}\n`);
  process.exitCode = isInput ? 2 : 3;
}
