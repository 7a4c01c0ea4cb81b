import { defineConfig } from '@playwright/test';
import { CHROMIUM_FLAGS, chromiumForTests } from './scripts/common.js';

const port = Number(process.env.PAGE_TEST_PORT ?? 5197);

const QUICKER_DRAWING = [
  // Only WebGL needs the emulated GPU; drawing the whole page on it is several times slower.
  '--disable-gpu-compositing',
  // Smoothing edges is half of that GPU's work.
  '--webgl-antialiasing-mode=none',
];

export default defineConfig({
  testDir: 'e2e',
  timeout: 150_000,
  expect: { timeout: 40_000 },
  workers: 2,
  fullyParallel: true,
  reporter: 'list',
  forbidOnly: true,
  use: {
    baseURL: `http://127.0.0.1:${port}/`,
    viewport: { width: 1440, height: 900 },
    // Each test would fill its cache with the whole page again.
    serviceWorkers: 'block',
    launchOptions: { executablePath: chromiumForTests(), args: [...CHROMIUM_FLAGS, ...QUICKER_DRAWING] },
  },
  webServer: { command: `node dist/cli.js --port ${port}`, port },
});
