#!/usr/bin/env node
// Starts `main.ts` from the bytecode that the build saved, which spares Node most of its compiling. V8 sets aside
// bytecode from another version of itself, and compiles the source as usual.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

const filename = fileURLToPath(new URL('command-line.js', import.meta.url));
const cachedData = existsSync(`${filename}.cache`) ? readFileSync(`${filename}.cache`) : undefined;

export const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });

const start = script.runInThisContext() as (load: NodeJS.Require, path: string) => void;
start(createRequire(filename), filename);
