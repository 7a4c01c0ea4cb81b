// The examples in docs/library.md import the built library, so `npm run build` comes first.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import * as library from '../../src-worker/index.ts';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const PAGE = readFileSync(join(ROOT, 'docs/library.md'), 'utf8');

/** Each block of code, with the block of output that follows it. */
const examplesIn = (text: string): { code: string; output?: string }[] =>
  [...text.matchAll(/```js\n([^]*?)```\n(?:\n```text\n([^]*?)```)?/g)].map(([, code, output]) => ({ code, output }));

/** A project that has installed the package. */
function consumerProject(): string {
  const folder = mkdtempSync(join(tmpdir(), 'smilebench-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/smilebench'), 'junction');
  return folder;
}

it.each(Object.keys(library))('gives %s a section with an example that imports it', (name) => {
  const section = PAGE.split(/^## /m).find((text) => text.startsWith(`\`${name}\`\n`)) ?? '';
  const imports = examplesIn(section).map(({ code }) => /import \{ (.*) \} from 'smilebench'/.exec(code)?.[1]);
  expect(imports.flatMap((names) => names?.split(', '))).toContain(name);
});

it('names every exported type', () => {
  const source = readFileSync(join(ROOT, 'src-worker/index.ts'), 'utf8');
  const lists = [...source.matchAll(/^export type \{([^}]*)\}/gm)].map(([, list]) => list);
  // In "A as B", the name is the last word of the entry.
  const listed = lists.flatMap((list) => list.match(/\w+(?=\s*(?:,|$))/g) ?? []);
  const declared = [...source.matchAll(/^export (?:type|interface) (\w+)/gm)].map(([, name]) => name);
  const types = [...listed, ...declared];
  expect(types).toEqual(expect.arrayContaining(['Workspace', 'PriceResult', 'SolveOptions']));
  expect(types.filter((name) => !PAGE.includes(`\`${name}\``))).toEqual([]);
});

it('prints what the page shows for every example', () => {
  const [workspace, ...examples] = examplesIn(PAGE);
  const folder = consumerProject();
  writeFileSync(join(folder, 'example.js'), workspace.code);
  for (const [n, { code }] of examples.entries()) writeFileSync(join(folder, `${n}.js`), code);
  // One process runs them all, so that the library loads and warms up once.
  const end = '--- end of example ---';
  const program = examples.map((_, n) => `await import('./${n}.js'); console.log('${end}');`).join('\n');
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', program], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: '0' },
  });
  const outputs = printed.split(`${end}\n`);
  expect(examples.map(({ code }, n) => ({ code, output: outputs[n] }))).toEqual(examples);
});
