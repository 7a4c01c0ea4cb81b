import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const sourceOf = (path: string): string => readFileSync(`src-worker/kernels/${path}`, 'utf8');

/** By function, the names of its arguments in order. */
const argumentsIn = (source: string, pattern: RegExp): Record<string, string[] | null> =>
  Object.fromEntries([...source.matchAll(pattern)].map(([, name, list]) => [name, list.match(/\w+(?=:)/g)]));

// The compiler cannot check across WebAssembly's boundary.
it('declares each kernel with the arguments that it is written with', () => {
  const modules = [...sourceOf('assembly/index.ts').matchAll(/'\.\/(\w+)'/g)];
  const assembly = modules.map(([, name]) => sourceOf(`assembly/${name}.ts`)).join('\n');
  const written = argumentsIn(assembly, /export function (\w+)\(([^)]*)\)/g);
  expect(written).toHaveProperty('stepSpot');
  expect(argumentsIn(sourceOf('signatures.ts'), /^ {2}(\w+)\(([^)]*)\)/gm)).toEqual(written);
});
