// One line of a list of trades: its filled cells, by what they hold.
import { InputError } from '../../format/errors.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import type { DateOrder } from '../words/expiries.ts';
import { tidy, type DecimalMark } from '../words/numbers.ts';
import { currencyCode, denoised, readCell, type Quantity } from '../words/quantities.ts';
import { isCurrency } from '../words/vocabulary.ts';
import type { Column } from './headers.ts';

export interface TradeReading {
  columns: Column[];
  mark: DecimalMark;
  /** None while a date such as 03/04/2027 could be either. */
  dateOrder?: DateOrder;
  /** The workspace's market, and any others of its triangle. */
  pairs: MarketSpec[];
  /** The roles that some line of the list fills. */
  filled: Set<string>;
  /** Some line is on another pair than the market's. */
  hasOtherPairs: boolean;
  /** It starts with the columns of an exported list. */
  hasOwnHeader: boolean;
  /** Some outside price is negative, so the column is not one of sizes alone. */
  hasSignedMarks: boolean;
}

export interface Entry extends Column {
  role: string;
  text: string;
  /** Before `tidy`. */
  written: string;
}

/** An error in these leaves the trade's terms whole. */
const HARMLESS = ['id', 'cut', 'cutZone', 'outsidePrice', 'outsideCurrency', 'outsideDate'];
/** Here "none" is a value, and no gap. */
const WORDED = ['lastPayment'];

export class Line {
  readonly entries: Entry[] = [];
  /** What was assumed. Each completes "Line 3: …". */
  readonly notes: string[] = [];
  readonly reading: TradeReading;
  /** It is a line of an exported list, so its figures are in the format's units and its gaps are defaults. */
  readonly isOwn: boolean;

  constructor(row: string[], reading: TradeReading, isOwn: boolean) {
    this.reading = reading;
    this.isOwn = isOwn;
    for (const [c, { role, ...column }] of reading.columns.entries()) {
      const written = row[c] ?? '';
      const text = tidy(written);
      // An exported list's vega is a Greek.
      const isOwnName = isOwn && role === 'id' && written !== '';
      if (!role || !(text || isOwnName) || (isOwn && role === 'vega')) continue;
      const { kind } = readCell(text);
      const isGreek = role === 'vega' && column.isVague;
      if (kind === 'error' && !HARMLESS.includes(role) && !isGreek)
        throw new InputError(`its ${column.header} is ${text}`);
      const isKept = isOwnName || (WORDED.includes(role) && /^none$/i.test(text));
      if (kind !== 'empty' || isKept) this.entries.push({ ...column, role, text, written });
    }
    this.entries.sort((a, b) => Number(!!a.isVague) - Number(!!b.isVague));
  }

  all(role: string): Entry[] {
    return this.entries.filter((entry) => entry.role === role);
  }

  first(role: string): Entry | undefined {
    return this.all(role).at(0);
  }

  texts(role: string): string[] {
    return this.all(role).map(({ text }) => text);
  }

  /** Whether this line is blank where others are not, as under a merged cell that was pasted as text. */
  omits(...roles: string[]): boolean {
    const isUsual = roles.some((role) => this.reading.filled.has(role));
    return !this.isOwn && isUsual && roles.every((role) => !this.first(role));
  }

  /** The cell's own unit comes before its header's. */
  quantity({ text, unit, header, role }: Entry): Quantity {
    // No one deals in thousandths, so an amount of 1,000 or 1.000 is a thousand whatever the decimal mark.
    const isThousands = /^(?:notional|\w+Amount)$/.test(role) && !unit.size && /^-?[1-9]\d{0,2}[.,]000$/.test(text);
    const cell = readCell(isThousands ? text.replace(/[.,]/, '') : text, this.reading.mark);
    if (cell.kind !== 'quantity' || (cell.currency && !isCurrency(currencyCode(cell.currency))))
      throw new InputError(`its ${header}, ${JSON.stringify(text)}, is not a number`);
    if (cell.measure) return cell;
    // "Strike (K)" names a symbol, and no size.
    const size = cell.size || role.startsWith('strike') ? undefined : unit.size;
    return { ...unit, ...cell, size: cell.size ?? size, value: size ? denoised(cell.value * size) : cell.value };
  }

  refuseUnit({ header, text }: Entry, unit: string | undefined): never {
    throw new InputError(`its ${header} of ${text} cannot be in ${unit}`);
  }
}
