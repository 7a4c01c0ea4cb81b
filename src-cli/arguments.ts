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

/** "C=25RR,F=ignore" as headers by column, from zero. */
export function rolesFlag(flags: Flags): Record<number, string> | undefined {
  const roles = textFlag(flags, 'roles')
    ?.split(',')
    .map((part): [number, string] => {
      const [, letters, role] = /^\s*([A-Z]{1,3})=(.+)$/i.exec(part) ?? [];
      if (!role)
        throw new InputError(`--roles takes columns and headers, as in C=25RR,F=ignore, not ${JSON.stringify(part)}.`);
      const column = [...letters.toUpperCase()].reduce((index, letter) => 26 * index + letter.charCodeAt(0) - 64, 0);
      return [column - 1, role.trim()];
    });
  return roles && Object.fromEntries(roles);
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
