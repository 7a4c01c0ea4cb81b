import { defineConfig } from 'vitest/config';

/** Left out of `npm run test:quick`: those that start the command line, and the long runs of Monte Carlo and fine grids. */
const SLOW = [
  'test/cli/**',
  'test/engines/{agreement,rough-markets}.test.ts',
  'test/models/{noisy,rates,slv-references}.test.ts',
  'test/page/jobs.test.ts',
  'test/pictures/preview.test.ts',
  'test/products/{desk,hard-trades}.test.ts',
  'test/risk/{book,refit}.test.ts',
  'test/triangle/triangle.test.ts',
  'test/validation/validation.test.ts',
];

export default defineConfig(({ mode }) => ({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: mode === 'quick' ? SLOW : [],
    testTimeout: 120_000,
    isolate: false,
    maxWorkers: 2,
  },
}));
