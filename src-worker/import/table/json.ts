// JSON as a table: a line for each record of its longest list.
import { groupBy } from '../../numerics/arrays.ts';
import { InputError } from '../../format/errors.ts';
import { optionOf } from '../layouts/chain/contracts.ts';
import { listOf } from '../options.ts';
import { findDate, readTenor } from '../words/expiries.ts';
import { tidy } from '../words/numbers.ts';
import { meaningOf, wordsOf } from '../words/vocabulary.ts';

type Fields = Map<string, string>;
type Node = Record<string, unknown>;

const DEEPEST = 12;
const MOST_COLUMNS = 200;

const isNested = (value: unknown): value is Node => typeof value === 'object' && value !== null;
const isScalar = (value: unknown): value is string | number => typeof value === 'string' || typeof value === 'number';
const sideOfKey = (key: string): string | undefined => optionOf(key) ?? optionOf(/^(call|put)[A-Z_]/.exec(key)?.[1]);

/** Only what describes a whole chain passes down to its options. The underlying's own bid must not. */
function handedDown(fields: Fields): Fields {
  const describes = (key: string): boolean =>
    /^(?:spot|expiry|valuation|strike|type|pair|forward)$/.test(meaningOf(key).subject ?? '') ||
    /^(?:underlying symbol|time ?stamp)$/.test(wordsOf(key));
  return new Map([...fields].filter(([key]) => describes(key)));
}

/** An object's own values, and those of small objects within it such as its "greeks". */
function fieldsOf(node: Node): Fields {
  const parts = Object.entries(node).flatMap(([key, value]) => {
    const isDetail = isNested(value) && !Array.isArray(value) && !sideOfKey(key);
    return isDetail ? Object.entries(value) : [];
  });
  const scalars = [...parts, ...Object.entries(node)].filter(([, value]) => isScalar(value));
  return new Map(scalars.map(([key, value]) => [key, tidy(String(value))]));
}

/** { strike: [..], iv: [..] } as a list of records. */
function fromColumns(node: Node): Node[] | undefined {
  const lists = Object.entries(node).filter(([, value]) => Array.isArray(value) && value.some(isScalar));
  const columns = lists as [string, unknown[]][];
  const isTable = columns.length > 1 && columns.length === Object.values(node).filter(isNested).length;
  if (!isTable || columns.some(([, values]) => values.length !== columns[0][1].length)) return undefined;
  return columns[0][1].map((_, r) => Object.fromEntries(columns.map(([key, values]) => [key, values[r]])));
}

/** Every record under a node, with the path of the list that it is in. Calls and puts share a path, as do expiries. */
function recordsIn(node: unknown, path: string, above: Fields, depth: number): { path: string; fields: Fields }[] {
  if (!isNested(node) || depth > DEEPEST) return [];
  if (Array.isArray(node)) return node.flatMap((item) => recordsIn(item, path, above, depth + 1));
  const fields = new Map([...above, ...fieldsOf(node)]);
  const handed = handedDown(fields);
  const columns = fromColumns(node);
  if (columns) return recordsIn(columns, path, handed, depth + 1);
  const inner = Object.entries(node).flatMap(([key, value]) => {
    const side = sideOfKey(key);
    const isExpiry = findDate(key) !== undefined || readTenor(key) !== undefined;
    if (side) return recordsIn(value, path, new Map(handed).set('call put', side), depth + 1);
    if (isExpiry) return recordsIn(value, path, new Map(handed).set('expiry', findDate(key) ?? key), depth + 1);
    const holdsLists = isNested(value) && (Array.isArray(value) || Object.values(value).some(isNested));
    return holdsLists ? recordsIn(value, Number(key) ? path : `${path}/${key}`, handed, depth + 1) : [];
  });
  return inner.length ? inner : [{ path, fields }];
}

export const looksLikeJson = (text: string): boolean => /^\uFEFF?\s*(?:\{|\[\s*[[{])/.test(text.slice(0, 200));

function parse(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new InputError(`This starts like JSON, but is not valid: ${(error as Error).message.slice(0, 120)}`);
  }
}

export function readJson(text: string): { rows: string[][]; ignored: string[] } {
  const json = parse(text);
  if (isNested(json) && 'format' in json && 'market' in json)
    throw new InputError('This is a workspace already, so it needs no import.');
  if (Array.isArray(json) && json.every(Array.isArray)) {
    const rows = json.map((row: unknown[]) => row.map((cell) => (isScalar(cell) ? tidy(String(cell)) : '')));
    return { rows, ignored: [] };
  }
  const lists = [...groupBy(recordsIn(json, '', new Map(), 0), ({ path }) => path)];
  const [[, records] = ['', []], ...others] = lists.sort(([, a], [, b]) => b.length - a.length);
  const header = [...new Set(records.flatMap(({ fields }) => [...fields.keys()]))];
  if (header.length > MOST_COLUMNS)
    throw new InputError(`The JSON's records have ${header.length} fields, past the limit of ${MOST_COLUMNS}.`);
  return {
    rows: [header, ...records.map(({ fields }) => header.map((key) => fields.get(key) ?? ''))],
    ignored: others.length ? [`The JSON's shorter lists: ${listOf(others.map(([path]) => path.slice(0, 40)))}.`] : [],
  };
}
