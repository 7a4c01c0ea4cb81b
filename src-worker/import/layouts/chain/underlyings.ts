// A chain may list several underlyings. They are never merged, and never chosen among.
import { counted } from '../../../format/errors.ts';
import { listOf, Question } from '../../options.ts';
import type { Reading } from '../../reading.ts';
import { isGap } from '../../words/numbers.ts';
import { findPair, wordsOf } from '../../words/vocabulary.ts';
import { kindOf } from '../profile.ts';
import type { Table } from './columns.ts';
import { contractIn, contractOn } from './contracts.ts';

type Namer = (row: string[]) => string | undefined;

const NAME_HEADER =
  /^(?:(?:underlying|und|us|act|stock|option) )?(?:symbol|ticker|root|code|name|asset)$|^(?:underlying|underlier|pair|stock|index|secid|base currency)$/;

/** A Chinese contract's name is its underlying's, the word for option, and then its terms. */
const spelt = (name: string): string => name.split('期权')[0].toUpperCase().replace('/', '');

/** Such a column tells a call from a put of the same strike, but names nothing. */
const isMoneynessWord = (name: string): boolean => /^(?:[IAO]TM|TRUE|FALSE)$/.test(name);

/** SPXW is SPX's weekly series, and ABC_USDC is ABC priced in another currency. */
const isSeriesOf = (name: string, parent: string): boolean =>
  name.startsWith(parent) && /^(?:[WPQ]?|_USD[CT]?)$/.test(name.slice(parent.length)) && parent.length > 2;

const namesOn = (rows: string[][], namer: Namer): string[] => [...new Set(rows.flatMap((row) => namer(row) ?? []))];

const inColumn =
  (column: number): Namer =>
  (row) =>
    isGap(row[column] ?? '') ? undefined : spelt(row[column]);

/**
 * What names each line's underlying: a column that says so, the symbols' roots, or a column of text that holds the
 * name asked for, or that tells apart lines which are otherwise one option. `keyOf` gives a line's option.
 */
function findNamer(
  table: Table,
  rows: string[][],
  keyOf: (row: string[]) => string,
  wanted: string | undefined,
): { namer: Namer; column: number } | undefined {
  const options = new Set(rows.map(keyOf)).size;
  const candidates = table.headers.flatMap((header, column) => {
    const isHeaded = NAME_HEADER.test(wordsOf(header));
    const isText = kindOf(table.lines, column) === 'text';
    if (header === 'ignore' || (!isText && !isHeaded) || contractIn(rows[0][column] ?? '')) return [];
    const names = namesOn(rows, inColumn(column));
    // A code for each contract names no underlying.
    const arePerContract = names.length > rows.length / 2 && names.length > 1 && names.some((name) => /\d/.test(name));
    if (names.every(isMoneynessWord) || arePerContract) return [];
    return [{ column, names, isHeaded, namer: inColumn(column) }];
  });
  const separates = ({ namer }: { namer: Namer }): boolean =>
    new Set(rows.map((row) => `${keyOf(row)} ${namer(row)}`)).size > options;
  const found =
    candidates.find(({ names }) => names.length > 1 && wanted !== undefined && names.includes(wanted)) ??
    candidates.find(({ isHeaded, names }) => isHeaded && names.some((name) => /\p{L}/u.test(name))) ??
    candidates.find(({ isHeaded, names }) => isHeaded && names.length > 1);
  if (found) return found;
  if (contractOn(rows[0])) return { namer: (row) => contractOn(row)?.root, column: -1 };
  return candidates.find(separates);
}

/** A test for the lines of the chosen underlying, and the column that names it, or −1. */
export function chooseUnderlying(
  table: Table,
  rows: string[][],
  keyOf: (row: string[]) => string,
  reading: Reading,
): { isChosen(row: string[]): boolean; column: number } {
  const asked = reading.options.underlying ?? reading.options.into?.market.underlying;
  const wanted = asked === undefined ? undefined : spelt(asked);
  const found = findNamer(table, rows, keyOf, wanted);
  if (!found) return { isChosen: () => true, column: -1 };
  const all = namesOn(rows, found.namer);
  const isWeekly = (name: string): boolean =>
    all.some((other) => other.length === name.length - 1 && isSeriesOf(name, other));
  const names = all.filter((name) => !isWeekly(name));
  const exact = all.find((name) => name === wanted);
  const related = names.filter((name) => wanted !== undefined && isSeriesOf(name, wanted));
  const likely = related.length ? related : names;
  const [chosen, rival] = exact ? [exact] : likely;
  if (rival) throw new Question(`The file holds ${listOf(names)}: choose one (--underlying).`, 'underlying', names);
  const isOwn = (name = chosen): boolean => name === chosen || (isWeekly(name) && isSeriesOf(name, chosen));
  const others = all.filter((name) => !isOwn(name));
  const left = rows.filter((row) => !isOwn(found.namer(row))).length;
  if (others.length) reading.ignored.add(`${counted(left, 'line')} of ${listOf(others)}: only ${chosen} is read.`);
  reading.found.name = chosen;
  reading.found.pair = findPair(chosen);
  return { isChosen: (row) => isOwn(found.namer(row)), column: found.column };
}
