// The expiry of a chain's line: from its column, its symbol, a heading above it, the options or the file's name.
import { InputError } from '../../../format/errors.ts';
import { parseIsoDate, type When } from '../../../format/when.ts';
import { Question, quoted } from '../../options.ts';
import type { Reading } from '../../reading.ts';
import { datesInName, readTenor, whenOf } from '../../words/expiries.ts';
import { parseFigure } from '../../words/numbers.ts';
import { meaningOf } from '../../words/vocabulary.ts';
import { cellsOf, countedDate } from '../profile.ts';
import { countsBusinessDays, type Table } from './columns.ts';
import type { Contract } from './contracts.ts';

const BUSINESS_DAYS_A_YEAR = 252;

/** Until 2015 a symbol held the Saturday after the last trading day. */
const isSaturday = (date: string): boolean => (parseIsoDate(date) ?? 0) % 7 === 2;

export class ChainExpiries {
  private readonly header: string;
  private readonly cells: string[];
  private readonly reading: Reading;
  private readonly known = new Map<string, When>();
  /** The last one met. It holds for lines that leave theirs blank. */
  current?: When;

  constructor({ headers, lines }: Table, column: number, reading: Reading) {
    this.header = headers[column] ?? '';
    this.cells = cellsOf(lines, column);
    this.reading = reading;
  }

  of(cell: string, contract: Contract | undefined, place: string): When {
    const stated = cell ? (this.known.get(cell) ?? this.read(cell, place)) : undefined;
    if (stated !== undefined) this.known.set(cell, stated);
    this.current = this.settle(stated, contract?.when) ?? this.current ?? this.fromOutside(place);
    return this.current;
  }

  private settle(stated: When | undefined, symbol: string | undefined): When | undefined {
    const isDated = typeof stated === 'string' && parseIsoDate(stated) !== undefined;
    if (!symbol || stated === symbol || (isDated && isSaturday(symbol))) return stated ?? symbol;
    if (isDated) this.reading.doubt(`The expiry ${stated} has symbols that say ${symbol}; the symbol's date is used.`);
    return symbol;
  }

  private read(cell: string, place: string): When {
    const { reading, header } = this;
    const stated = meaningOf(header).timeUnit;
    // 202504 is a contract's month, and no count of anything.
    const dated = cell.replace(/^(20\d\d)(0[1-9]|1[0-2])$/, '$1-$2');
    const written = readTenor(cell) ?? reading.expiryDate(dated, place) ?? (stated ? undefined : countedDate(cell));
    if (written !== undefined) return written;
    const count = parseFigure(cell, reading.mark)?.value ?? NaN;
    if (!(count >= 0)) throw new InputError(`At ${place}, ${quoted(cell)} is not a tenor or a date.`);
    if (countsBusinessDays(header)) {
      reading.doubt(`The expiries are business days, taken at ${BUSINESS_DAYS_A_YEAR} a year.`);
      return count / BUSINESS_DAYS_A_YEAR;
    }
    if (stated === 'D' && !/calendar/i.test(header))
      reading.doubt(
        `${quoted(header)} is taken as calendar days; head it "business days" if it counts those (--roles).`,
      );
    if (stated) return whenOf(count, stated);
    // Whole numbers that go past 30 are days.
    const areDays =
      this.cells.every((written) => !/[.,]\d*[1-9]/.test(written)) &&
      this.cells.some((written) => Number(written) > 30);
    reading.doubt(`The expiries have no unit, and are taken as ${areDays ? 'days' : 'years'}.`);
    return whenOf(count, areDays ? 'D' : 'Y');
  }

  /** Of two dates in a file's name, the earlier is the day of the quotes. */
  private fromOutside(place: string): When {
    const { reading } = this;
    const given = reading.givenExpiry();
    if (given !== undefined) return given;
    const dates = datesInName(reading.options.fileName ?? '', reading.options.dateOrder);
    if (dates.length > 1 && !reading.options.date) reading.found.date ??= dates[0];
    const expiry = dates.findLast((date) => date > (reading.neededDate() ?? ''));
    if (!expiry)
      throw new Question(
        `At ${place} the option has no expiry: state it (--expiry), or add an expiry column or a line such as "Expiry 2026-03-20".`,
        'expiry',
      );
    reading.doubt(`The expiry is taken as ${expiry}, from the file's name (--expiry).`);
    return expiry;
  }
}
