// Installs and builds whatever is missing or out of date. With --browser, that includes a browser for the tests.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fingerprint, HEADLESS_SHELL, onPath, run, SOURCES, systemChromium } from './common.js';

const GENERATED = [
  'src-worker/kernels/binary.generated.ts',
  'src/state/models.generated.ts',
  'src/state/jobs/needs.generated.ts',
];

const isCurrent = (stamp, paths) => existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint(paths);

if (!isCurrent('node_modules/.installed', ['package-lock.json'])) {
  console.log('Installing packages…');
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
  writeFileSync('node_modules/.installed', fingerprint(['package-lock.json']));
}

if (!isCurrent('dist/.built', SOURCES) || !GENERATED.every(existsSync)) {
  console.log('Building…');
  run(process.execPath, ['scripts/build.js']);
}

if (process.argv.includes('--browser') && !systemChromium()) {
  const isDebian = existsSync('/etc/os-release') && /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'));
  if (isDebian && process.getuid?.() === 0 && onPath('apt-get')) {
    run('apt-get', ['update', '-qq']);
    run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', HEADLESS_SHELL, 'fonts-dejavu-core']);
  } else run('npx', ['playwright', 'install', 'chromium']);
}
