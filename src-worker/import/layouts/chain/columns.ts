// The role of each column of an option chain, from its header and its values together.
import { groupBy, largest, median, minimumBy, smallest } from '../../../numerics/arrays.ts';
import { listOf, quoted } from '../../options.ts';
import type { ChainField, Reading } from '../../reading.ts';
import { findDate, findMonth } from '../../words/expiries.ts';
import { parseFigure } from '../../words/numbers.ts';
import { meaningOf, type Subject, wordsOf } from '../../words/vocabulary.ts';
import { cellsOf, countedDate, holdsDates, kindOf, shareOf } from '../profile.ts';
import { contractOn, exerciseOf, optionOf, type Side } from './contracts.ts';
import { fieldOf } from './header.ts';

export interface ValueColumn {
  index: number;
  field: ChainField;
  option?: Side;
}

/** The index of each column that describes a line, or −1. */
export type Places = Record<
  'strike' | 'type' | 'exercise' | 'expiry' | 'date' | 'spot' | 'forward' | 'rate' | 'dividend yield',
  number
>;

/** A header, and a sample of the lines under it. */
export interface Table {
  headers: string[];
  lines: string[][];
}

/** The ratio of its highest vol to its lowest that no chain's smile passes. */
const WIDEST_SMILE = 8;

const columnsWhere = ({ headers }: Table, holds: (header: string, column: number) => unknown): number[] =>
  headers.flatMap((header, c) => (holds(header, c) ? [c] : []));

const headed = (table: Table, subject: Subject): number[] =>
  columnsWhere(table, (header) => meaningOf(header).subject === subject);

const numeric = (table: Table, subject: Subject): number[] =>
  headed(table, subject).filter((c) => kindOf(table.lines, c) === 'number');

/** "Strike" beats "StrikePillar". Among look-alikes alone, the one nearest spot wins. */
function strikeColumn(table: Table, spot: number | undefined): number {
  const candidates = numeric(table, 'strike');
  const plain = candidates.find((c) => /^(?:strikes?|(?:strike|exercise) price|k)$/.test(wordsOf(table.headers[c])));
  if (plain !== undefined || candidates.length < 2 || !spot) return plain ?? candidates[0] ?? -1;
  const typical = (c: number): number => median(cellsOf(table.lines, c).map((cell) => parseFigure(cell)?.value ?? 0));
  return minimumBy(candidates, (c) => Math.abs(Math.log(typical(c) / spot)));
}

/** A contract's last day of trading is its expiry. The day that it last traded has the same name, but is never to come. */
function lastTradingDays(table: Table, today: string | undefined): number[] {
  const isLastDay = (header: string): boolean =>
    /^(?:last ?trad\w* ?(?:date|day|dt)|delist date)$/.test(wordsOf(header));
  const quoted = headed(table, 'valuation').find((c) => !isLastDay(table.headers[c])) ?? -1;
  const isToCome = (row: string[], c: number): boolean =>
    (findDate(row[c] ?? '') ?? '') > (findDate(row[quoted] ?? '') ?? today ?? '~');
  return columnsWhere(table, (header, c) => isLastDay(header) && shareOf(table.lines, (row) => isToCome(row, c)) > 0.5);
}

/** A date is exact, so it beats a tenor, and both beat a count, whose days may be business days. */
function expiryColumn(table: Table, hasSymbols: boolean, today?: string): number {
  const { headers, lines } = table;
  const isPlain = (c: number): boolean => /^(?:date|time)$/i.test(headers[c]);
  const named = headed(table, 'expiry').filter((c) => kindOf(lines, c) !== 'empty');
  const varies = (c: number): boolean => new Set(cellsOf(lines, c)).size > 1;
  const isUnknown = (c: number): boolean =>
    !meaningOf(headers[c]).subject && !/time|day|date|dat[ao]/i.test(headers[c]);
  const unnamed = columnsWhere(table, (_, c) => isUnknown(c) && kindOf(lines, c) === 'date' && varies(c));
  const proper = named.filter((c) => !isPlain(c));
  const isMonth = (c: number): boolean => shareOf(cellsOf(lines, c), findMonth) > 0.5;
  const ranked = [
    ...proper.filter((c) => !meaningOf(headers[c]).timeUnit && holdsDates(lines, c) && !isMonth(c)),
    ...lastTradingDays(table, today),
    ...proper.filter((c) => !meaningOf(headers[c]).timeUnit && holdsDates(lines, c)),
    ...proper.filter((c) => ['date', 'tenor'].includes(kindOf(lines, c))),
    ...(hasSymbols ? [] : [...unnamed, ...proper.filter((c) => !countsBusinessDays(headers[c])), ...proper]),
    ...(hasSymbols ? [] : named.toReversed()),
  ];
  return ranked[0] ?? -1;
}

export const countsBusinessDays = (header: string): boolean =>
  /\b(?:business|trading|working|bus|uteis|ouvres|habiles)\b/.test(wordsOf(header));

/** The day of the quotes. A time stamp serves only if it is the same day throughout. */
function dateColumn(table: Table, expiry: number, reading: Reading): number {
  const { headers, lines } = table;
  const dayIn = (cell: string): string => countedDate(cell) ?? cell.slice(0, 10);
  const isOneDay = (c: number): boolean => new Set(cellsOf(lines, c).map(dayIn)).size === 1;
  const serves = (c: number): boolean => c !== expiry && holdsDates(lines, c);
  const named = [...headed(table, 'valuation'), ...columnsWhere(table, (header) => /^date$/i.test(header))].find(
    serves,
  );
  if (named !== undefined) return named;
  const isStamp = (header: string): boolean => /^(?:quote ?)?(?:time(?: ?stamp)?|date ?time)$/.test(wordsOf(header));
  const stamps = columnsWhere(table, (header, c) => isStamp(header) && serves(c) && isOneDay(c));
  const firstDay = (c: number): string => dayIn(cellsOf(lines, c)[0]);
  const [latest = -1, ...others] = stamps.toSorted((a, b) => firstDay(b).localeCompare(firstDay(a)));
  if (others.some((c) => firstDay(c) !== firstDay(latest)))
    reading.doubt(`The time stamps are of different days; the later, ${quoted(headers[latest])}, is taken (--date).`);
  return latest;
}

function exerciseColumn(table: Table): number {
  const holdsStyles = (header: string, c: number): boolean => {
    const isHeaded = /style|exercise|\bex(?:er)? type|行权方式/i.test(header.replaceAll('_', ' '));
    const isStyle = (cell: string): boolean => !!exerciseOf(cell) && (isHeaded || /american|european/i.test(cell));
    return header !== 'ignore' && shareOf(cellsOf(table.lines, c), isStyle) > 0.5;
  };
  return columnsWhere(table, holdsStyles)[0] ?? -1;
}

/** Above this, a figure headed only "dividend" is cash, unless the interest rate beside it is in percent too. */
const LARGEST_DECIMAL_YIELD = 0.15;

/** The columns of the interest rate and of the yield. A rate that the user gave is used in place of its column. */
function rateColumns(table: Table, { options, mark }: Reading): Pick<Places, 'rate' | 'dividend yield'> {
  const { headers, lines } = table;
  const lettered = (letter: string): number[] =>
    columnsWhere(table, (header, c) => header.toLowerCase() === letter && kindOf(lines, c) === 'number');
  const size = (c: number): number => largest(cellsOf(lines, c).map((cell) => parseFigure(cell, mark)?.value ?? 0));
  const isOther = (c: number): boolean => /borrow|repo|fund|exchange|fx|conver|amount|cash|date|days/i.test(headers[c]);
  const isRiskFree = (c: number): boolean => /^(?:rf|r f)(?: rate)?$/.test(wordsOf(headers[c]));
  const domestic = [...numeric(table, 'domestic'), ...numeric(table, 'rate'), ...lettered('r')];
  const foreign = [...numeric(table, 'foreign'), ...lettered('q')].filter((c) => !isOther(c));
  // Alone, "rf" is the risk-free rate; beside "rd" it is the foreign one.
  const rate = domestic.find((c) => !isOther(c)) ?? foreign.find(isRiskFree) ?? -1;
  const isYield = (c: number): boolean =>
    !/^div(?:idend)?s?$/i.test(headers[c]) || size(c) < LARGEST_DECIMAL_YIELD || size(rate) > 1;
  const yielding = foreign.find((c) => c !== rate && isYield(c)) ?? -1;
  return {
    rate: options.domesticRate === undefined ? rate : -1,
    'dividend yield': options.foreignRate === undefined ? yielding : -1,
  };
}

export function findPlaces(table: Table, reading: Reading): Places {
  const { headers, lines } = table;
  const contract = contractOn(lines[0] ?? []);
  const expiry = expiryColumn(table, !!contract, reading.options.date);
  const spots = numeric(table, 'spot');
  // On a crypto exchange the "underlying" of an option is the future of its expiry.
  const isFuture = (c: number): boolean =>
    /underlying/i.test(headers[c]) && (!!contract?.isCrypto || spots.some((other) => /index/i.test(headers[other])));
  const types = columnsWhere(table, (header, c) => header !== 'ignore' && shareOf(cellsOf(lines, c), optionOf) > 0.5);
  const spot = spots.find((c) => !isFuture(c)) ?? -1;
  const level = reading.options.spot ?? parseFigure(lines[0]?.[spot] ?? '', reading.mark)?.value;
  return {
    strike: strikeColumn(table, level),
    type: types[0] ?? -1,
    exercise: exerciseColumn(table),
    ...rateColumns(table, reading),
    expiry,
    date: dateColumn(table, expiry, reading),
    spot,
    forward: numeric(table, 'forward')[0] ?? spots.find(isFuture) ?? -1,
  };
}

/** Of two columns with one name, the first is the call's and the second the put's. */
function partTwins(columns: ValueColumn[], headers: string[], reading: Reading): ValueColumn[] {
  const byName = groupBy(
    columns.filter(({ option }) => !option),
    ({ index }) => headers[index],
  );
  return columns.map((column) => {
    const twins = column.option ? [] : (byName.get(headers[column.index]) ?? []);
    if (twins.length < 2) return column;
    reading.assumed.add('Of two columns with one name, the first is taken as the call and the second as the put.');
    return { ...column, option: twins[0] === column ? 'call' : 'put' };
  });
}

/** Several kinds of last price fill each other's gaps. Of any other field one column is read, and a model's loses. */
function onePerField(columns: ValueColumn[], { headers, lines }: Table, reading: Reading): ValueColumn[] {
  const isDerived = ({ index }: ValueColumn): boolean => /model|theo|fit|smooth|calc|surface/i.test(headers[index]);
  const isEmpty = ({ index }: ValueColumn): boolean => kindOf(lines, index) === 'empty';
  return [...groupBy(columns, ({ field, option }) => `${field} ${option}`).values()].flatMap((rivals) => {
    const ranked = rivals.toSorted(
      (a, b) => Number(isEmpty(a)) - Number(isEmpty(b)) || Number(isDerived(a)) - Number(isDerived(b)),
    );
    const [best, ...others] = ranked;
    if (best.field === 'last') return ranked;
    const differing = others.filter(({ index }) => lines.some((row) => row[index] !== row[best.index]));
    const names = listOf(differing.map(({ index }) => quoted(headers[index])));
    if (differing.length)
      reading.doubt(`The ${best.field} is read from ${quoted(headers[best.index])}, but could be ${names} (--roles).`);
    return [best];
  });
}

/** "Vol" is the volume beside an implied vol, or where it holds whole numbers that range as no smile does. */
function isVolume({ headers, lines }: Table, column: number): boolean {
  if (!/^(?:(?:calls?|puts?|[cp]e?) )?vol(?: (?:calls?|puts?|[cp]e?))?$/.test(wordsOf(headers[column]))) return false;
  if (headers.some((header) => /\b(?:iv|impl|volat|sigma)/.test(wordsOf(header)))) return true;
  const counts = cellsOf(lines, column).map((cell) => (cell.includes('%') ? NaN : (parseFigure(cell)?.value ?? NaN)));
  return counts.every(Number.isInteger) && largest(counts) > WIDEST_SMILE * smallest(counts.filter(Boolean));
}

/** A column belongs to calls or puts by its own header, by a "Calls" or "Puts" column before it, or as a twin. */
export function findValues(table: Table, reading: Reading): ValueColumn[] {
  const { headers, lines } = table;
  let marker: Side | undefined;
  const columns = headers.flatMap((header, index): ValueColumn[] => {
    const meaning = meaningOf(header);
    const kind = kindOf(lines, index);
    const isBare = !!meaning.option && !meaning.subject && !meaning.isDelta && !fieldOf(meaning);
    if (isBare && kind !== 'number') marker = meaning.option;
    if (isVolume(table, index) || /underlying/i.test(header) || (kind !== 'number' && kind !== 'empty')) return [];
    const field = fieldOf(meaning) ?? (isBare && /^\w+$/.test(header) && kind === 'number' ? 'last' : undefined);
    return field ? [{ index, field, option: meaning.option ?? marker }] : [];
  });
  return onePerField(partTwins(columns, headers, reading), table, reading);
}
