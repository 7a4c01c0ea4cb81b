#!/usr/bin/env node
// Starts `main.ts` from the bytecode that the build saved, which spares Node most of its compiling. V8 accepts
// bytecode from another build of Node with the same V8 and then crashes, so the file is named for the exact build.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

const filename = fileURLToPath(new URL('command-line.js', import.meta.url));
const { version, versions, platform, arch, execPath } = process;
// Two makers' builds of one version differ in size.
const build = [version, versions.v8, platform, arch, statSync(execPath).size].join('-');
export const cacheFile = `${filename}.${build}.cache`;
const cachedData = existsSync(cacheFile) ? readFileSync(cacheFile) : undefined;

export const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });

const start = script.runInThisContext() as (load: NodeJS.Require, path: string) => void;
start(createRequire(filename), filename);
