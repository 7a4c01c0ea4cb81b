import { readFileSync, statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { InputError } from '../src-worker/index.ts';
import { checkFileSize } from '../src-worker/workspace/parse.ts';

export type Flags = Record<string, string | boolean | undefined>;

/** Flags with a value, then switches. A value may start with a minus, as a negative rate does. */
export function readArguments(args: string[], valued: string[], switches: string[]): { flags: Flags; files: string[] } {
  const options = Object.fromEntries([
    ...valued.map((name) => [name, { type: 'string' }]),
    ...switches.map((name) => [name, { type: 'boolean' }]),
  ]) as Record<string, { type: 'string' | 'boolean' }>;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true, strict: false });
  for (const [name, value] of Object.entries(values)) {
    if (!Object.hasOwn(options, name))
      throw new InputError(`The option --${name} is not known here; see smilebench --help.`);
    if (valued.includes(name) && (typeof value !== 'string' || value.startsWith('--')))
      throw new InputError(`The option --${name} needs a value.`);
    if (switches.includes(name) && value !== true) throw new InputError(`The option --${name} takes no value.`);
  }
  return { flags: values, files: positionals };
}

export const textFlag = (flags: Flags, name: string): string | undefined => flags[name] as string | undefined;

export function numberFlag(flags: Flags, name: string): number | undefined {
  const text = textFlag(flags, name);
  if (text === undefined) return undefined;
  if (!text.trim() || !Number.isFinite(Number(text)))
    throw new InputError(`--${name} must be a number, not ${JSON.stringify(text)}.`);
  return Number(text);
}

export function choiceFlag<const Choice extends string>(
  flags: Flags,
  name: string,
  choices: Choice[],
): Choice | undefined {
  const text = textFlag(flags, name) as Choice | undefined;
  if (text !== undefined && !choices.includes(text))
    throw new InputError(`--${name} must be ${choices.join(' or ')}, not ${JSON.stringify(text)}.`);
  return text;
}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export function withFile<T>(path: string, verb: string, use: () => T): T {
  try {
    return use();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code ? new InputError(`Cannot ${verb} ${path}: ${FILE_FAULTS[code] ?? code}.`) : error;
  }
}

/** "-" is standard input. */
export const readBytes = (path: string): Uint8Array =>
  withFile(path, 'read', () => {
    if (path !== '-') checkFileSize(statSync(path).size, path);
    return readFileSync(path === '-' ? 0 : path);
  });

export function onlyFile(files: string[], what: string): string {
  if (files.length !== 1)
    throw new InputError(`Name one ${what}${files.length ? `, not ${files.length}` : ''}; see smilebench --help.`);
  return files[0];
}
