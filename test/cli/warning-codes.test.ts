// `WarningCode` admits any string, so the compiler cannot keep its list in step with the source.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const ROOT = new URL('../../', import.meta.url);
const read = (path: string): string => readFileSync(new URL(path, ROOT), 'utf8');
const quotedCodes = (text: string): string[] => [...text.matchAll(/'([a-z0-9-]+)'/g)].map(([, code]) => code);

const typed = quotedCodes(read('src-worker/format/warning-codes.ts')).sort();

it('lists in the type each code that the source gives, and no other', () => {
  const files = ['src-worker/', 'src-cli/'].flatMap((folder) =>
    readdirSync(new URL(folder, ROOT), { recursive: true, encoding: 'utf8' }).map((name) => folder + name),
  );
  const source = files.filter((path) => path.endsWith('.ts')).map(read);
  // A code is the value of a `code` key, or the first argument of `warn`.
  const uses = source.flatMap((text) => text.match(/\b(?:code:|warn\()[^,;)]*/g) ?? []);
  expect([...new Set(uses.flatMap(quotedCodes))].sort()).toEqual(typed);
});

it('explains each code in the docs, once', () => {
  const sections = read('docs/cli.md').split(/^## /m);
  const tables = sections.find((text) => text.startsWith('Warning codes')) ?? '';
  const documented = [...tables.matchAll(/^\| `([^`]+)` /gm)].map(([, code]) => code);
  expect(documented).toContain('poor-fit');
  expect(documented.sort()).toEqual(typed);
});
