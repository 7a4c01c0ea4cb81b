import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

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

/** The longest files, longest first. One that started last would leave the other core idle. */
const FIRST = ['validation/validation', 'risk/book', 'engines/rough-markets', 'engines/agreement', 'cli/cli'];
/** These reset the modules, and with them all that V8 has optimised. */
const LAST = ['validation/validation-faults', 'page/documents', 'page/pool'];

function placeOf({ moduleId }: TestSpecification): number {
  const isThisFile = (name: string): boolean => moduleId.endsWith(`/test/${name}.test.ts`);
  const early = FIRST.findIndex(isThisFile);
  return early >= 0 ? early - FIRST.length : 1 + LAST.findIndex(isThisFile);
}

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return (await super.sort(files)).toSorted((a, b) => placeOf(a) - placeOf(b));
  }
}

export default defineConfig(({ mode }) => ({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: mode === 'quick' ? SLOW : [],
    testTimeout: 120_000,
    isolate: false,
    maxWorkers: 2,
    sequence: { sequencer: LongestFirst },
  },
}));
