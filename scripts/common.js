import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Everything that the build reads. */
export const SOURCES = [
  'src',
  'src-cli',
  'src-worker',
  'public',
  'scripts',
  'index.html',
  'package.json',
  'vite.config.ts',
  'vite.node.config.ts',
];

/** Runs a command in view of the user, and stops here if it fails. */
export function run(command, args) {
  const { status } = spawnSync(command, args, {
    stdio: 'inherit',
    shell: process.platform === 'win32' && /^np[mx]$/.test(command),
  });
  if (status === 0) return;
  console.error(`Failed: ${command} ${args.join(' ')}`);
  process.exit(status ?? 1);
}

/** A hash of the names and contents of files and folders. */
export function fingerprint(paths) {
  const hash = createHash('sha256');
  const files = paths.flatMap((path) =>
    statSync(path).isDirectory() ? readdirSync(path, { recursive: true }).map((name) => join(path, name)) : [path],
  );
  for (const file of files.sort())
    if (statSync(file).isFile() && !file.includes('.generated.')) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

export const onPath = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

export const HEADLESS_SHELL = 'chromium-headless-shell';

/** The system's Chromium, if it has one; Playwright's own is used otherwise. */
export const systemChromium = () => process.env.CHROMIUM_PATH ?? onPath('chromium') ?? onPath(HEADLESS_SHELL);

/** The shell comes first: it builds no browser window for each test, and so is quicker. */
export const chromiumForTests = () => process.env.CHROMIUM_PATH ?? onPath(HEADLESS_SHELL) ?? onPath('chromium');

/** WebGL in software, and no traffic of the browser's own. */
export const CHROMIUM_FLAGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
