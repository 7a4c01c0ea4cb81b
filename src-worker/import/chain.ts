// A listed option chain: a line a strike, with calls and puts side by side or told apart by a type or a symbol.
import { InputError } from '../workspace/errors.ts';
import type { When } from '../workspace/when.ts';
import { findDate, readTenor, serialDate, whenOf } from './expiries.ts';
import { isHeaderRow, joinHeaders } from './headers.ts';
import { type Figure, isGap, parseFigure } from './numbers.ts';
import type { Reading } from './reading.ts';
import { type Meaning, meaningOf, quoteKey } from './vocabulary.ts';

export type ChainField = 'bid' | 'ask' | 'mid' | 'last' | 'vol' | 'vol bid' | 'vol ask';

export interface ListedOption {
  when: When;
  strike: number;
  /** Absent in a plain list of strikes and vols. */
  option?: 'call' | 'put';
  /** A field is null where the chain has its column but this line leaves it empty. */
  fields: Partial<Record<ChainField, Figure | null>>;
  place: string;
}

/** The OCC symbol: root, YYMMDD, C or P, and the strike in thousandths. */
const OCC_SYMBOL = /^(?:O:)?([A-Z]{1,6}) *(\d{6})([CP])\d{8}\b/;

function fieldOf({ subject, side, isVol, isPrice, isDelta }: Meaning): ChainField | undefined {
  if (subject !== undefined || side === 'spread' || isDelta) return undefined;
  if (isVol) return side === 'bid' || side === 'ask' ? `vol ${side}` : 'vol';
  return side ?? (isPrice ? 'last' : undefined);
}

/** The line that heads a chain: it has a strike column, and a vol or price column. */
export function findChainHeader(rows: string[][]): number {
  return rows.slice(0, 40).findIndex((row) => {
    const meanings = row.slice(0, 200).map(meaningOf);
    const hasValues = meanings.some((meaning) => fieldOf(meaning) ?? (meaning.option && meaning.delta === undefined));
    return (
      row.length > 1 &&
      meanings.some(({ subject }) => subject === 'strike') &&
      hasValues &&
      !meanings.some(quoteKey) &&
      !row.some((cell) => readTenor(cell) ?? parseFigure(cell))
    );
  });
}

interface ChainColumn {
  index: number;
  field: ChainField;
  option?: 'call' | 'put';
}

/** A column belongs to calls or puts by its own header, by a "Calls" or "Puts" column before it, or as the first or second of its name. */
function chainColumns(headers: string[], sample: string[], reading: Reading): ChainColumn[] {
  const meanings = headers.map(meaningOf);
  const hasVolColumn = headers.some((header) => /\biv|impl|volat/i.test(header));
  let marker: ChainColumn['option'];
  const columns = meanings.flatMap((meaning, index): ChainColumn[] => {
    const isBare = meaning.option && !meaning.subject && !meaning.isDelta && !fieldOf(meaning);
    if (isBare && !parseFigure(sample[index] ?? '')) marker = meaning.option;
    // Beside an implied vol, a column headed "Vol" is the volume.
    const isVolume = hasVolColumn && /^(?:(?:calls?|puts?) )?vol\.?$/i.test(headers[index]);
    const field = isVolume
      ? undefined
      : (fieldOf(meaning) ??
        (isBare && /^\w+$/.test(headers[index]) && parseFigure(sample[index] ?? '') ? 'last' : undefined));
    return field && !/underlying/i.test(headers[index]) ? [{ index, field, option: meaning.option ?? marker }] : [];
  });
  const twins = columns.filter(
    (column) =>
      !column.option &&
      columns.some(
        (other) => other !== column && other.field === column.field && headers[other.index] === headers[column.index],
      ),
  );
  if (twins.length)
    reading.assumed.add('Of two columns with one name, the first is taken as the call and the second as the put.');
  for (const column of twins)
    column.option = twins.find((other) => other.field === column.field) === column ? 'call' : 'put';
  return columns;
}

export function readChain(rows: string[][], headerLine: number, reading: Reading): ListedOption[] {
  const above = rows[headerLine - 1] ?? [];
  const hasGroups = above.some((cell) => /^(?:calls?|puts?)$/i.test(cell)) && isHeaderRow(above, -1, 1);
  const headers = joinHeaders(
    rows.slice(headerLine - +hasGroups, headerLine + 1),
    rows[headerLine].length,
    reading.options.roles,
  );
  const meanings = headers.map(meaningOf);
  const [strikeColumn, typeColumn, spotColumn, valuationColumn, forwardColumn] = [
    'strike',
    'type',
    'spot',
    'valuation',
    'forward',
  ].map((subject) => meanings.findIndex((meaning) => meaning.subject === subject));
  const first = rows.findIndex((row, r) => r > headerLine && parseFigure(row[strikeColumn] ?? ''));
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
  const readWhen = (cell: string, place: string): When | undefined => {
    const count = parseFigure(cell, reading.mark)?.value ?? NaN;
    const unit = meanings[expiryColumn]?.timeUnit;
    const when = readTenor(cell) ?? reading.date(cell, place) ?? (unit ? undefined : serialDate(count));
    if (when !== undefined || !(count >= 0)) return when;
    const guess =
      rows.slice(first).every((row) => !/[.,]\d*[1-9]/.test(row[expiryColumn] ?? '')) &&
      rows.some((row) => Number(row[expiryColumn]) > 30)
        ? 'D'
        : 'Y';
    if (!unit) reading.doubt(`The expiries have no unit, and are taken as ${guess === 'Y' ? 'years' : 'days'}.`);
    return whenOf(count, unit ?? guess);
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
  if (spotColumn >= 0) reading.found.spot = reading.figure(sample[spotColumn], reading.place(first, spotColumn))?.value;
  if (dateColumn >= 0) reading.found.date = reading.date(sample[dateColumn] ?? '', reading.place(first, dateColumn));

  const options: ListedOption[] = [];
  let current: When | undefined;
  rows.forEach((row, r) => {
    if (r === headerLine || (hasGroups && r === headerLine - 1) || row.every(isGap)) return;
    const place = reading.place(r);
    const strike = r > headerLine ? parseFigure(row[strikeColumn] ?? '', reading.mark)?.value : undefined;
    if (strike === undefined) {
      // With no expiry column, a line such as "Expiry 17 Apr 2025" heads the lines under it.
      const text = row.join(' ');
      const heads =
        expiryColumn < 0 && (r > headerLine || /expir|matur/i.test(text)) ? reading.date(text, place) : undefined;
      if (heads) current = heads;
      else if (
        r > headerLine &&
        columns.filter(({ index }) => parseFigure(row[index] ?? '')).length > 1 &&
        !isGap(row[strikeColumn] ?? '')
      )
        reading.figure(row[strikeColumn], reading.place(r, strikeColumn));
      else reading.scanTitle(row, r);
      return;
    }
    const symbol = row.map((cell) => (cell.length > 15 ? OCC_SYMBOL.exec(cell) : null)).find(Boolean);
    const cell = row[expiryColumn] ?? '';
    if (cell && !whens.has(cell)) whens.set(cell, readWhen(cell, reading.place(r, expiryColumn)));
    const when = (current = cell ? whens.get(cell) : symbol ? findDate(`20${symbol[2]}`) : current);
    if (when === undefined)
      throw new InputError(
        cell
          ? `At ${reading.place(r, expiryColumn)}, ${JSON.stringify(cell.slice(0, 40))} is not a tenor or a date.`
          : `At ${place} the option has no expiry: the chain needs an expiry column.`,
      );
    reading.found.name ??= symbol?.[1];
    const forward = forwardColumn < 0 ? undefined : reading.figure(row[forwardColumn], place);
    if (forward) reading.entries.push({ ...forward, key: 'forward', when, place });
    const letter = (row[typeColumn] ?? symbol?.[3] ?? '').toUpperCase()[0];
    const typed = letter === 'C' ? 'call' : letter === 'P' ? 'put' : undefined;
    for (const option of new Set(columns.map((column) => column.option))) {
      const fields: ListedOption['fields'] = {};
      for (const { index, field } of columns.filter((column) => column.option === option)) {
        const figure = reading.figure(row[index], reading.place(r, index));
        fields[field] ??= figure ? { ...figure, percent: figure.percent || meanings[index].unit === 'percent' } : null;
      }
      options.push({ when, strike, option: option ?? typed, fields, place });
    }
  });
  reading.found.isEquity = !reading.found.pair && options.some(({ option }) => option);
  return options;
}
