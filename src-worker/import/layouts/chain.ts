// A listed option chain: a line a strike, with calls and puts side by side or told apart by a type or a symbol.
import { InputError } from '../../workspace/errors.ts';
import type { When } from '../../workspace/when.ts';
import { chainColumns, type ChainField, chainHeaders, contractOn, optionOf, type Side } from './chain-columns.ts';
import { epochDate, readTenor, serialDate, type TimeUnit, whenOf } from '../words/expiries.ts';
import { type Figure, isGap, parseFigure } from '../words/numbers.ts';
import type { Reading } from '../reading.ts';
import { findPair, meaningOf } from '../words/vocabulary.ts';

export interface ListedOption {
  when: When;
  strike: number;
  /** Absent in a plain list of strikes and vols. */
  option?: Side;
  /** A field is null where the chain has its column but this line leaves it empty. */
  fields: Partial<Record<ChainField, Figure | null>>;
  place: string;
}

/** Whole numbers that go past 30 are days. */
const guessUnit = (cells: string[]): TimeUnit =>
  cells.every((cell) => !/[.,]\d*[1-9]/.test(cell)) && cells.some((cell) => Number(cell) > 30) ? 'D' : 'Y';

/** Of a chain that lists several underlyings in a column, the lines of the chosen one. */
function underlyingFilter(headers: string[], body: string[][], reading: Reading): (row: string[]) => boolean {
  const column = headers.findIndex((header) =>
    /^(?:(?:underlying|act)[ _]?)?(?:symbol|ticker)$|^(?:underlying|pair)$/i.test(header),
  );
  const nameOn = (row: string[]): string | undefined =>
    /^\D+$/.test(row[column] ?? '') && row[column] !== headers[column] && row.some((cell) => parseFigure(cell))
      ? row[column].toUpperCase().replace('/', '')
      : undefined;
  const names = [...new Set(body.flatMap((row) => nameOn(row) ?? []))];
  const { underlying = reading.options.into?.market.underlying } = reading.options;
  const chosen =
    names.length > 1 ? names.find((name) => name === underlying?.toUpperCase().replace('/', '')) : names[0];
  if (names.length > 1 && !chosen)
    throw new InputError(`The file holds ${names.slice(0, 12).join(', ')}: choose one (--underlying).`);
  if (names.length > 1) reading.ignored.add(`The options on anything but ${chosen}.`);
  reading.found.name = chosen;
  reading.found.pair = findPair(chosen ?? '');
  return (row) => (nameOn(row) ?? chosen) === chosen;
}

export function readChain(rows: string[][], headerLine: number, reading: Reading): ListedOption[] {
  const { headers, hasGroups } = chainHeaders(rows[headerLine], rows[headerLine - 1] ?? [], reading);
  const meanings = headers.map(meaningOf);
  const [strikeColumn, typeColumn, spotColumn, valuationColumn, forwardColumn] = [
    'strike',
    'type',
    'spot',
    'valuation',
    'forward',
  ].map((subject) => meanings.findIndex((meaning) => meaning.subject === subject));
  const strikeOn = (row: string[]): number | undefined =>
    strikeColumn < 0 ? contractOn(row)?.strike : parseFigure(row[strikeColumn] ?? '', reading.mark)?.value;
  const first = rows.findIndex((row, r) => r > headerLine && strikeOn(row) !== undefined);
  const sample = rows[first] ?? [];
  const expiryColumns = meanings.flatMap((meaning, c) => (meaning.subject === 'expiry' ? [c] : []));
  const expiryColumn =
    expiryColumns.find((c) => /exp|matur/i.test(headers[c]) && !meanings[c].timeUnit) ?? expiryColumns.at(-1) ?? -1;
  const dateColumn =
    valuationColumn >= 0
      ? valuationColumn
      : (expiryColumns.find((c) => c !== expiryColumn && /^date$/i.test(headers[c])) ?? -1);
  const columns = chainColumns(headers, sample, reading);
  const whens = new Map<string, When | undefined>();
  let guessed: TimeUnit | undefined;
  const readWhen = (cell: string, place: string): When | undefined => {
    const count = parseFigure(cell, reading.mark)?.value ?? NaN;
    const unit = meanings[expiryColumn]?.timeUnit;
    const when =
      readTenor(cell) ?? reading.date(cell, place) ?? (unit ? undefined : (serialDate(count) ?? epochDate(count)));
    if (when !== undefined || !(count >= 0)) return when;
    const guess = (guessed ??= unit ?? guessUnit(rows.slice(first).map((row) => row[expiryColumn] ?? '')));
    if (!unit) reading.doubt(`The expiries have no unit, and are taken as ${guess === 'Y' ? 'years' : 'days'}.`);
    return whenOf(count, guess);
  };

  reading.layout = 'an option chain';
  reading.columns = headers.flatMap((header, index) => {
    const column = columns.find((other) => other.index === index);
    const role = column
      ? `${column.option ?? ''} ${column.field}`.trim()
      : index === strikeColumn
        ? 'strike'
        : index === expiryColumn
          ? 'expiry'
          : index === typeColumn
            ? 'type'
            : 'ignore';
    return header ? [{ index, header, role, sample: sample[index] ?? '' }] : [];
  });
  const dayCells = new Set(dateColumn < 0 ? [] : rows.slice(headerLine + 1).map((row) => row[dateColumn] ?? ''));
  const days = new Map([...dayCells].map((cell) => [cell, reading.date(cell, `the column ${headers[dateColumn]}`)]));
  const day = reading.chooseDay([...days.values()]);

  const isChosen = underlyingFilter(headers, rows.slice(headerLine + 1), reading);
  const options: ListedOption[] = [];
  let current: When | undefined;
  let section: Side | undefined;
  const sides = new Set(columns.map((column) => column.option));
  let hasSpot = false;
  const withForward = new Set<When>();
  rows.forEach((row, r) => {
    if (r === headerLine || (hasGroups && r === headerLine - 1) || row.every(isGap)) return;
    const place = reading.place(r);
    const strike = r > headerLine && !/^(?:totals?|sum|average)\b/i.test(row[0]) ? strikeOn(row) : undefined;
    if (strike === undefined) {
      if (row.join() === rows[headerLine].join()) return;
      // With no expiry column, a line such as "Expiry 17 Apr 2025" heads the lines under it.
      const text = row.join(' ');
      // So does a line that says "Calls" or "Puts".
      const { option: side } = meaningOf(text);
      if (side && row.filter(Boolean).length < 3) section = side;
      const heads =
        expiryColumn < 0 && (r > headerLine || /expir|matur|^\W*(?:calls|puts) for/i.test(text))
          ? reading.date(text, place)
          : undefined;
      if (heads) current = heads;
      else if (
        r > headerLine &&
        columns.filter(({ index }) => parseFigure(row[index] ?? '')).length > 1 &&
        !isGap(row[strikeColumn] ?? '')
      )
        reading.figure(row[strikeColumn], reading.place(r, strikeColumn));
      else if (!optionOf(text.trim())) reading.scanTitle(row, r);
      return;
    }
    if ((days.get(row[dateColumn]) ?? day) !== day || !isChosen(row)) return;
    const contract = contractOn(row);
    const cell = row[expiryColumn] ?? '';
    if (cell && !whens.has(cell)) whens.set(cell, readWhen(cell, reading.place(r, expiryColumn)));
    const when = (current = cell ? whens.get(cell) : (contract?.when ?? current));
    if (when === undefined)
      throw new InputError(
        cell
          ? `At ${reading.place(r, expiryColumn)}, ${JSON.stringify(cell.slice(0, 40))} is not a tenor or a date.`
          : `At ${place} the option has no expiry: the chain needs an expiry column, or a line above it such as "Expiry 2026-03-20".`,
      );
    reading.found.name ??= contract?.root;
    if (spotColumn >= 0 && !hasSpot) {
      reading.found.spot = reading.figure(row[spotColumn], reading.place(r, spotColumn))?.value;
      hasSpot = reading.found.spot !== undefined;
    }
    const forward = forwardColumn < 0 ? undefined : reading.figure(row[forwardColumn], place);
    if (forward && !withForward.has(when)) reading.add({ ...forward, key: 'forward', when, place });
    if (forward) withForward.add(when);
    const typed = optionOf(row[typeColumn]) ?? contract?.option ?? row.map(optionOf).find(Boolean) ?? section;
    const usable = contract?.inCoins ? columns.filter(({ field }) => field.startsWith('vol')) : columns;
    if (usable.length < columns.length)
      reading.ignored.add(`The prices, which may be in ${contract?.root}; the vols are used.`);
    for (const option of sides) {
      const fields: ListedOption['fields'] = {};
      for (const { index, field } of usable.filter((column) => column.option === option)) {
        const figure = reading.figure(row[index], reading.place(r, index));
        fields[field] ??= figure ? { ...figure, percent: figure.percent || meanings[index].unit === 'percent' } : null;
      }
      options.push({ when, strike, option: option ?? typed, fields, place });
    }
  });
  reading.found.isEquity = !reading.found.pair && options.some(({ option }) => option);
  return options;
}
