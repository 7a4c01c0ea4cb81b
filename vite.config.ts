import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';

const POLICY =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:";

/** In the built page only: the development server needs inline scripts. */
const contentSecurityPolicy: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: POLICY }, injectTo: 'head-prepend' },
  ],
};

/** Lists every built file in the service worker. KaTeX's older font formats are left out: no browser that runs the page asks for them. */
const offline: Plugin = {
  name: 'offline',
  apply: 'build',
  enforce: 'post',
  generateBundle(_, bundle) {
    const files = ['./', 'icon.svg', ...Object.keys(bundle).filter((name) => /\.(js|css|woff2)$/.test(name))];
    const version = createHash('sha256').update(files.join()).digest('hex').slice(0, 16);
    const source = `const FILES = ${JSON.stringify(files)};\nconst VERSION = '${version}';\n${readFileSync('scripts/service-worker.js', 'utf8')}`;
    this.emitFile({ type: 'asset', fileName: 'service-worker.js', source });
  },
};

export default defineConfig({
  base: './',
  plugins: [react(), contentSecurityPolicy, offline],
  // plotly's own modules expect Node's name for the global object.
  define: { global: 'globalThis' },
  worker: { format: 'es' },
  build: {
    outDir: 'dist/page',
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 2000,
    license: { fileName: 'licenses.md' },
    target: ['chrome123', 'firefox128', 'safari17.5'],
  },
});
