// The command line and the library, bundled with everything they use so that they start quickly.
import { defineConfig } from 'vite';

export default defineConfig({
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist',
    emptyOutDir: false,
    license: { fileName: 'licenses.md' },
    rolldownOptions: {
      input: { cli: 'src-cli/main.ts', index: 'src-worker/index.ts' },
      // Node would scan the comments at every start. The licences are in licenses.md.
      output: { chunkFileNames: 'chunks/[name].js', comments: false },
    },
  },
});
