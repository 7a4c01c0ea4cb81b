// Installs and builds whatever is missing or out of date. With --browser, that includes a browser for the tests.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fingerprint, HEADLESS_SHELL, onPath, run, SOURCES, systemChromium } from './common.js';

const GENERATED = [
  'src-worker/kernels/binary.generated.ts',
  'src/state/models.generated.ts',
  'src/state/jobs/needs.generated.ts',
];

const APT_INSTALL = `apt-get update -qq && apt-get install -y -qq --no-install-recommends ${HEADLESS_SHELL} fonts-dejavu-core`;

const isCurrent = (stamp, paths) => existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint(paths);

const needsBrowser = process.argv.includes('--browser') && !systemChromium();
const isDebian = existsSync('/etc/os-release') && /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'));
const canUseApt = isDebian && process.getuid?.() === 0 && onPath('apt-get');
// It mostly waits for the network and the disk, so it runs beside the rest.
const browserInstalled =
  needsBrowser && canUseApt && once(spawn(APT_INSTALL, { shell: true, stdio: 'inherit' }), 'exit');

if (!isCurrent('node_modules/.installed', ['package-lock.json'])) {
  console.log('Installing packages…');
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
  writeFileSync('node_modules/.installed', fingerprint(['package-lock.json']));
}

if (!isCurrent('dist/.built', SOURCES) || !GENERATED.every(existsSync)) {
  console.log('Building…');
  run(process.execPath, ['scripts/build.js']);
}

if (browserInstalled) {
  const [status] = await browserInstalled;
  if (status !== 0) throw new Error(`Failed: ${APT_INSTALL}`);
} else if (needsBrowser) run('npx', ['playwright', 'install', 'chromium']);
