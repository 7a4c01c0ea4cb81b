// The library and the command line, bundled with everything they use so that they start quickly.
import { defineConfig } from 'vite';

// Node would scan the comments at every start. The licences are in licenses.md.
const comments = false;

const LIBRARY = {
  input: { cli: 'src-cli/launch.ts', index: 'src-worker/index.ts' },
  // Otherwise the entry would also export whatever the lazily loaded importer shares with it.
  preserveEntrySignatures: 'strict',
  output: { comments, chunkFileNames: 'chunks/[name].js' },
} as const;

/** One function in one file, as `src-cli/launch.ts` runs it: V8 cannot save the bytecode of a module. */
const COMMAND_LINE = {
  input: 'src-cli/main.ts',
  output: {
    comments,
    format: 'cjs',
    codeSplitting: false,
    entryFileNames: 'command-line.js',
    postBanner: '(function (require, __filename) { "use strict";',
    postFooter: '})',
  },
} as const;

export default defineConfig(({ mode }) => ({
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist',
    emptyOutDir: false,
    license: { fileName: 'licenses.md' },
    rolldownOptions: mode === 'command-line' ? COMMAND_LINE : LIBRARY,
  },
}));
