// Builds the kernels, the page, the command line and the library's types into dist/.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'vite';
import { fingerprint, SOURCES } from './common.js';

rmSync('dist', { recursive: true, force: true });
await import('./build-kernels.js');
await import('./write-schema.js');
await import('./write-declarations.js');
// Loading the schema leaves Vite in development mode, which would ship React's debug build and no service worker.
process.env.NODE_ENV = 'production';
// The compiler uses one core, so it writes the library's types while the rest is bundled.
const compiler = spawn(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'], {
  stdio: 'inherit',
});
const typed = once(compiler, 'exit');
await build({ logLevel: 'warn' });
await build({ logLevel: 'warn', configFile: 'vite.node.config.ts' });
await build({ logLevel: 'warn', configFile: 'vite.node.config.ts', mode: 'command-line' });
execFileSync(process.execPath, ['scripts/save-bytecode.js']);
const [status] = await typed;
if (status !== 0) throw new Error('The library’s types could not be written.');
chmodSync('dist/cli.js', 0o755);
writeFileSync('dist/.built', fingerprint(SOURCES));
