// What each column of an option chain holds.
import { findDate, readTenor } from '../words/expiries.ts';
import { joinHeaders } from './headers.ts';
import { parseFigure } from '../words/numbers.ts';
import type { Reading } from '../reading.ts';
import { type Meaning, meaningOf, quoteKey } from '../words/vocabulary.ts';

export type ChainField = 'bid' | 'ask' | 'mid' | 'last' | 'vol' | 'vol bid' | 'vol ask';
export type Side = 'call' | 'put';

/** What a contract's symbol says of it. */
interface Contract {
  root: string;
  when?: string;
  strike: number;
  option?: Side;
  /** It is priced in units of the underlying. */
  inCoins: boolean;
}

/** The OCC symbol: root, YYMMDD, C or P, and the strike in thousandths. */
const OCC_SYMBOL = /^(?:O:)?([A-Z]{1,6}) *(\d{6})([CP])(\d{8})\b/;
/** Deribit's and its like: BTC-28MAR25-80000-P. */
const DASHED_SYMBOL = /^([A-Z_]{2,12})-(\d{1,2}[A-Z]{3}\d\d|\d{6})-(\d+(?:\.\d+)?)-([CP])$/;

export function contractOn(row: string[]): Contract | undefined {
  for (const cell of row.filter((text) => text.length > 13)) {
    const [, root, day, option, thousandths] = OCC_SYMBOL.exec(cell) ?? [];
    if (root)
      return {
        root,
        when: findDate(`20${day}`),
        strike: Number(thousandths) / 1000,
        option: optionOf(option),
        inCoins: false,
      };
    const dashed = DASHED_SYMBOL.exec(cell);
    if (dashed) {
      const when = findDate(/^\d+$/.test(dashed[2]) ? `20${dashed[2]}` : dashed[2]);
      return {
        root: dashed[1],
        when,
        strike: Number(dashed[3]),
        option: optionOf(dashed[4]),
        inCoins: !dashed[1].includes('_'),
      };
    }
  }
  return undefined;
}

function fieldOf({ subject, side, isVol, isPrice, isDelta }: Meaning): ChainField | undefined {
  if (subject !== undefined || side === 'spread' || isDelta) return undefined;
  if (isVol) return side === 'bid' || side === 'ask' ? `vol ${side}` : 'vol';
  return side ?? (isPrice ? 'last' : undefined);
}

/** The line that heads a chain: it has a strike column or symbols under it, and a vol or price column. */
export function findChainHeader(rows: string[][]): number {
  return rows.slice(0, 40).findIndex((row, r) => {
    const meanings = row.slice(0, 200).map(meaningOf);
    const hasValues = meanings.some((meaning) => fieldOf(meaning) ?? (meaning.option && meaning.delta === undefined));
    return (
      row.length > 1 &&
      (meanings.some(({ subject }) => subject === 'strike') || contractOn(rows[r + 1] ?? [])) &&
      hasValues &&
      !meanings.some(quoteKey) &&
      !rows[r + 1]?.some(
        (cell) =>
          cell.length < 12 && meaningOf(cell).subject === 'atm' && !rows[r + 1].some((other) => parseFigure(other)),
      ) &&
      !row.some((cell) => readTenor(cell) ?? parseFigure(cell))
    );
  });
}

interface ChainColumn {
  index: number;
  field: ChainField;
  option?: Side;
}

/** A column belongs to calls or puts by its own header, by a "Calls" or "Puts" column before it, or as the first or second of its name. */
export function chainColumns(headers: string[], sample: string[], reading: Reading): ChainColumn[] {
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

/** The side that a cell names: "Calls", "PUT", "C", or an Indian exchange's "PE". */
export const optionOf = (cell = ''): Side | undefined =>
  /^(?:c|ce|calls?(?: options?)?)$/i.test(cell)
    ? 'call'
    : /^(?:p|pe|puts?(?: options?)?)$/i.test(cell)
      ? 'put'
      : undefined;

/** The headers, with "Calls" and "Puts" from the line above where it has both. */
export function chainHeaders(
  header: string[],
  above: string[],
  reading: Reading,
): { headers: string[]; hasGroups: boolean } {
  const labels = above.flatMap((cell, c) => (optionOf(cell) ? [c] : []));
  const hasGroups = new Set(labels.map((c) => optionOf(above[c]))).size > 1;
  const strike = header.findIndex((cell) => meaningOf(cell).subject === 'strike');
  // Either side of a central strike, the two labels may stand anywhere over their halves, or not over them at all.
  const isMirrored = header
    .slice(strike + 1)
    .some((cell) => fieldOf(meaningOf(cell)) && header.slice(0, strike).includes(cell));
  const groups = isMirrored
    ? header.map((_, c) => (c === strike ? '' : above[labels[c < strike ? 0 : labels.length - 1]]))
    : above;
  return {
    headers: joinHeaders(hasGroups ? [groups, header] : [header], header.length, reading.options.roles),
    hasGroups,
  };
}
