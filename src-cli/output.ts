// What the commands share: reading a workspace and models, and printing a result.
import { delimited, type Cell } from '../src-worker/format/delimited.ts';
import { InputError, type Warning } from '../src-worker/format/errors.ts';
import { groupWarnings, type WarningGroup } from '../src-worker/format/warning-groups.ts';
import { decodeText } from '../src-worker/import/text.ts';
import type { ModelId } from '../src-worker/models/registry.ts';
import { checkModels } from '../src-worker/reports/publishing.ts';
import { onlyFile, readBytes, textFlag, type Flags } from './arguments.ts';
import { digits, printable, table } from './tables.ts';

export interface Command {
  valued: string[];
  switches: string[];
  /** Gives the exit code, or nothing for zero. */
  run(flags: Flags, files: string[]): number | void | Promise<number | void>;
}

export const printLine = (text: string): void => void process.stdout.write(`${text}\n`);
export const tell = (text: string): void => void process.stderr.write(`${printable(text)}\n`);

/** A group's summary, and an example where that names only the cause. */
const oneLine = ({ summary, details: [first] }: WarningGroup): string =>
  first === undefined || summary.startsWith(first) ? summary : `${summary} The first: ${first}`;

export function show<Result extends { warnings: Warning[] }>(
  flags: Flags,
  result: Result,
  asText: (result: Result) => string,
  asRows?: (result: Result) => Cell[][],
): void {
  if (flags.json && flags.csv) throw new InputError('Choose --json or --csv, not both.');
  if (flags.json) return printLine(JSON.stringify(result, null, 2));
  printLine(flags.csv && asRows ? delimited(asRows(result), ',') : asText(result));
  const groups = groupWarnings(result.warnings);
  const lines = flags['all-warnings'] ? result.warnings.map(({ message }) => message) : groups.map(oneLine);
  for (const line of lines) tell(`warning: ${line}`);
  if (lines.length < result.warnings.length) tell(`--all-warnings lists all ${result.warnings.length}.`);
}

export const readWorkspace = (files: string[]): string => decodeText(readBytes(onlyFile(files, 'workspace file'))).text;

export function modelsOf(flags: Flags): ModelId[] {
  const list = textFlag(flags, 'model');
  if (list === undefined) throw new InputError('Name a model with --model, such as --model lv or --model slv.');
  return list.split(',').map((name) => name.trim()) as ModelId[];
}

/** The switches that `show` reads. */
export const SHOWN = ['json', 'all-warnings'];

export const TABLED = [...SHOWN, 'csv'];

/** A table whose first `textColumns` are words. */
export function rowsText(rows: Cell[][], textColumns: number): string {
  const text = (cell: Cell): string => (typeof cell === 'number' ? digits(cell) : (cell ?? ''));
  return table(
    rows.map((row) => row.map(text)),
    textColumns,
  );
}

/** For a result that is one table. */
export function showRows<Result extends { warnings: Warning[] }>(
  flags: Flags,
  result: Result,
  rows: Cell[][],
  textColumns: number,
): void {
  show(
    flags,
    result,
    () => rowsText(rows, textColumns),
    () => rows,
  );
}

const spread = (record: object, prefix = ''): [string, Cell][] =>
  Object.entries(record).flatMap(([key, value]): [string, Cell][] =>
    value && typeof value === 'object'
      ? spread(value as object, `${prefix}${key}.`)
      : [[prefix + key, typeof value === 'boolean' ? String(value) : (value as Cell)]],
  );

/** A list of records as a table: a column for each key that any has, with those of a group of figures spread out. */
export function recordRows(records: object[]): Cell[][] {
  const flat = records.map((record) => spread(record));
  const head = [...new Set(flat.flat().map(([key]) => key))];
  return [head, ...flat.map((entries) => new Map(entries)).map((cells) => head.map((key) => cells.get(key)))];
}

export function oneModel(flags: Flags): ModelId {
  const [model, ...others] = checkModels(modelsOf(flags));
  if (others.length) throw new InputError('This command takes one model at a time.');
  return model;
}
