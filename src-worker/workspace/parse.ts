import type * as z from 'zod';
import { InputError, type Path } from '../format/errors.ts';
import { FORMAT, LIMITS } from '../format/limits.ts';
import { isWhen, whenLabel } from '../format/when.ts';
import { checkHistory } from './history.ts';
import type { QuoteRow } from './market-schema.ts';
import { workspaceSchema, type Workspace } from './schema.ts';
import { checkTriangle, pairsOf } from './triangle.ts';

type Issue = z.core.$ZodIssue;

const child = (value: unknown, key: string | number): unknown =>
  typeof value === 'object' && value !== null ? (value as Record<string | number, unknown>)[key] : undefined;

export const valueAt = (root: unknown, path: Path): unknown => path.reduce(child, root);

/** "legs.1.strike" as a path. */
export const pathOf = (dotted: string): Path => dotted.split('.').map((key) => (/^\d+$/.test(key) ? Number(key) : key));

/** A copy with the value at `path` replaced, or removed if undefined. Whatever is off the path is shared. */
export function withValueAt<Root>(root: Root, [key, ...rest]: Path, value: unknown): Root {
  if (key === undefined) return value as Root;
  const inner = withValueAt(child(root, key), rest, value);
  if (typeof key === 'number') {
    const items = (root ?? []) as unknown[];
    return (inner === undefined ? items.toSpliced(key, 1) : items.toSpliced(key, 1, inner)) as Root;
  }
  const entries = Object.entries({ ...root, [key]: inner }).filter(([, kept]) => kept !== undefined);
  return (entries.length ? Object.fromEntries(entries) : undefined) as Root;
}

/** A path in words, with a row named by its id or expiry: `market.quotes[1Y].atm`. */
export function describePath(root: unknown, path: Path): string {
  const parts = path.map((key, depth) => {
    if (typeof key === 'string') return depth ? `.${key}` : key;
    const row = valueAt(root, path.slice(0, depth + 1));
    const id = path[0] === 'triangle' && depth === 1 ? child(row, 'underlying') : child(row, 'id');
    const when = [child(row, 'expiry'), child(row, 'at'), child(row, 'until')].find(isWhen);
    if (typeof id === 'string') return `[${JSON.stringify(id.slice(0, 60))}]`;
    return `[${when === undefined ? key : whenLabel(when)}]`;
  });
  return parts.join('') || 'The workspace';
}

/** Inside a union, the complaint of the branch that the value was meant for. */
function innermost(issue: Issue): Issue {
  if (issue.code === 'invalid_key') return { ...issue.issues[0], path: issue.path };
  if (issue.code !== 'invalid_union') return issue;
  const mismatched = ({ code, path }: Issue): boolean =>
    !path.length && (code === 'invalid_type' || code === 'invalid_value');
  const meant = issue.errors.find((issues) => !issues.some(mismatched))?.[0];
  return meant ? innermost({ ...meant, path: [...issue.path, ...meant.path] }) : issue;
}

const choices = (values: readonly unknown[]): string =>
  `must be one of ${values.map((value) => JSON.stringify(value)).join(', ')}`;

function cause(issue: Issue): string {
  if (issue.code === 'invalid_type') {
    const kind = {
      array: 'a list',
      object: 'an object',
      record: 'an object',
      string: 'text',
      boolean: 'true or false',
      int: 'a whole number',
    };
    return `must be ${kind[issue.expected as keyof typeof kind] ?? `a ${issue.expected}`}`;
  }
  if (issue.code === 'invalid_value') return choices(issue.values);
  if (issue.code === 'invalid_union' && 'options' in issue && issue.options) return choices(issue.options);
  return issue.message.startsWith('Invalid') ? 'is not in a form that the format allows' : issue.message;
}

function shownValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 60));
  return typeof value === 'number' || value === null ? String(value) : '';
}

/** A schema's first complaint about `input`, as an error that names the place and the cause. */
export function explainIssues(issues: Issue[], input: unknown): InputError {
  const issue = innermost(issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0]);
  const path = issue.path as Path;
  const place = describePath(input, path);
  if (issue.code === 'unrecognized_keys') {
    return new InputError(`${place} has the unknown key ${JSON.stringify(issue.keys[0])}.`, [...path, issue.keys[0]]);
  }
  const value = valueAt(input, path);
  if (value === undefined) return new InputError(`${place} is missing.`, path);
  const shown = shownValue(value);
  return new InputError(`${place}${shown && ` (${shown})`} ${cause(issue)}.`, path);
}

export const quoteCount = (row: QuoteRow): number =>
  row.strikes?.length ??
  (row.pillars ? Object.keys(row.pillars) : Object.keys(row).filter((key) => /^(atm|rr|bf)/.test(key))).length;

function checkUniqueIds(rows: { id: string }[] | undefined, path: Path): void {
  const seen = new Set<string>();
  rows?.forEach(({ id }, index) => {
    if (seen.has(id))
      throw new InputError(`${path.join('.')} has the id ${JSON.stringify(id)} twice.`, [...path, index, 'id']);
    seen.add(id);
  });
}

export function checkFileSize(bytes: number, what = 'The file'): void {
  if (bytes > LIMITS.fileBytes)
    throw new InputError(`${what} is larger than the limit of ${LIMITS.fileBytes / 1e6} MB.`);
}

export function parseJson(text: string, what: string): unknown {
  checkFileSize(text.length, what);
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    const { message } = error as Error;
    const position = /position (\d+)/.exec(message)?.[1] ?? (/end of/.test(message) ? text.length : undefined);
    const line = position === undefined ? '' : ` at line ${text.slice(0, Number(position)).split('\n').length}`;
    const hint = /escape/i.test(message) ? '. Write each backslash twice.' : '';
    throw new InputError(`${what} is not valid JSON${line}: ${message.replace(/\s+/g, ' ')}${hint}`);
  }
}

/** Checks a workspace, given as an object or as JSON text, against the format and its limits. */
export function parseWorkspace(input: unknown): Workspace {
  const data = typeof input === 'string' ? parseJson(input, 'The workspace') : input;
  const format = child(data, 'format');
  if (typeof format === 'number' && format > FORMAT) {
    throw new InputError(
      `The workspace has format ${format}, and this version reads format ${FORMAT}: open it with a newer smilebench.`,
      ['format'],
    );
  }
  // Compiling the schema takes longer than running it.
  const result = workspaceSchema.safeParse(data, { jitless: true });
  if (!result.success) throw explainIssues(result.error.issues, data);
  // A copy through JSON drops keys set to undefined, so that they never stand in for a default.
  const workspace = JSON.parse(JSON.stringify(result.data)) as Workspace;
  if (
    pairsOf(workspace)
      .flatMap(({ quotes }) => quotes)
      .reduce((total, row) => total + quoteCount(row), 0) > LIMITS.quotes
  ) {
    throw new InputError(`market.quotes holds more than the limit of ${LIMITS.quotes} quotes.`, ['market', 'quotes']);
  }
  checkUniqueIds(workspace.trades, ['trades']);
  checkUniqueIds(workspace.market.exotics, ['market', 'exotics']);
  checkTriangle(workspace);
  if (workspace.history) checkHistory(workspace.history);
  return workspace;
}
