// A listed option chain: a line a strike, with calls and puts side by side or told apart by a type or a symbol.
import { largest, mean, smallest } from '../../../numerics/arrays.ts';
import { InputError } from '../../../format/errors.ts';
import type { When } from '../../../format/when.ts';
import { Question } from '../../options.ts';
import type { ListedOption, Reading } from '../../reading.ts';
import { type Figure, isGap, parseFigure } from '../../words/numbers.ts';
import { meaningOf } from '../../words/vocabulary.ts';
import { type Layout, scoreOf } from '../layout.ts';
import { countedDate, hasNumber, kindOf, sampleOf, shareOf } from '../profile.ts';
import { findPlaces, findValues, type Places, type Table, type ValueColumn } from './columns.ts';
import { contractIn, contractOn, exerciseOf, optionOf, type Side } from './contracts.ts';
import { ChainExpiries } from './expiries.ts';
import { chainHeaders, findChainHeader } from './header.ts';
import { chooseUnderlying } from './underlyings.ts';

/** Spots further apart than this ratio, on one day, belong to different underlyings. */
const WIDEST_SPOTS = 1.3;

const UNDERLYING_KINDS = /^(?:spot|forwards?|fwd|futures?|fut(?:idx|stk)?)$/i;

class ChainReader {
  private readonly rows: string[][];
  private readonly headerLine: number;
  private readonly reading: Reading;
  private readonly table: Table;
  private readonly hasGroups: boolean;
  private readonly places: Places;
  private readonly values: ValueColumn[];
  private readonly expiries: ChainExpiries;
  /** Each curve and expiry that has its value. */
  private readonly onCurves = new Set<string>();
  private readonly spots = new Set<number>();
  /** Set by a line that says "Calls" or "Puts". */
  private section?: Side;

  constructor(rows: string[][], headerLine: number, reading: Reading) {
    const { headers, hasGroups } = chainHeaders(rows[headerLine], rows[headerLine - 1] ?? [], reading);
    this.rows = rows;
    this.headerLine = headerLine;
    this.reading = reading;
    this.hasGroups = hasGroups;
    this.table = { headers, lines: sampleOf(rows.slice(headerLine + 1)) };
    this.places = findPlaces(this.table, reading);
    this.values = findValues(this.table, reading);
    this.expiries = new ChainExpiries(this.table, this.places.expiry, reading);
  }

  read(): ListedOption[] {
    const { rows, headerLine, reading, places } = this;
    const body = rows.slice(headerLine + 1).filter((row) => this.strikeOn(row) !== undefined);
    this.describeColumns(-1);
    if (!body.length) throw new InputError(`The chain headed at line ${headerLine + 1} has no line with a strike.`);
    const keyOf = (row: string[]): string =>
      [this.strikeOn(row), row[places.expiry], row[places.type], row[places.date]].join();
    const underlying = chooseUnderlying(this.table, body, keyOf, reading);
    this.describeColumns(underlying.column);
    const isOfTheDay = this.chooseDay(body.filter(underlying.isChosen));
    const options = rows.flatMap((row, r) => {
      if (r === headerLine || (this.hasGroups && r === headerLine - 1) || row.every(isGap)) return [];
      const strike = r > headerLine ? this.strikeOn(row) : undefined;
      if (r > headerLine && !strike && this.isUnderlying(row)) {
        if (underlying.isChosen(row) && isOfTheDay(row)) this.readUnderlying(row, r);
        return [];
      }
      if (strike === undefined) this.passOver(row, r);
      return strike !== undefined && underlying.isChosen(row) && isOfTheDay(row) ? this.readLine(row, r, strike) : [];
    });
    this.settleSpot();
    reading.reportUnused(this.table.lines);
    return options;
  }

  private strikeOn(row: string[]): number | undefined {
    if (/^(?:totals?|sum|average)\b/i.test(row[0])) return undefined;
    const { strike } = this.places;
    return strike < 0 ? contractOn(row)?.strike : parseFigure(row[strike] ?? '', this.reading.mark)?.value;
  }

  private describeColumns(underlying: number): void {
    const { headers, lines } = this.table;
    const described = Object.entries({ ...this.places, underlying });
    this.reading.columns = headers.flatMap((header, index) => {
      const sample = lines[0]?.[index] ?? '';
      const value = this.values.find((column) => column.index === index);
      const other = described.find(([, column]) => column === index)?.[0] ?? (contractIn(sample) ? 'symbol' : 'ignore');
      const role = value ? `${value.option ?? ''} ${value.field}`.trim() : other;
      return header || kindOf(lines, index) !== 'empty' ? [{ index, header, role, sample }] : [];
    });
  }

  private chooseDay(body: string[][]): (row: string[]) => boolean {
    const { reading, places } = this;
    const cells = new Set(places.date < 0 ? [] : body.map((row) => row[places.date] ?? ''));
    const place = `the column ${this.table.headers[places.date]}`;
    const days = new Map([...cells].map((cell) => [cell, reading.date(cell, place) ?? countedDate(cell)]));
    const day = reading.chooseDay([...days.values()]);
    return (row) => (days.get(row[places.date]) ?? day) === day;
  }

  /** A line with no strike: a title, a repeated header, or a heading such as "Expiry 17 Apr 2025" or "Puts". */
  private passOver(row: string[], r: number): void {
    const { reading, places, headerLine } = this;
    if (row.join() === this.rows[headerLine].join()) return;
    const text = row.join(' ');
    const { option: side } = meaningOf(text);
    if (side && row.filter(Boolean).length < 3) this.section = side;
    const figures = r > headerLine ? this.values.filter(({ index }) => parseFigure(row[index] ?? '')).length : 0;
    const mayHead = places.expiry < 0 && (r > headerLine || /expir|matur|^\W*(?:calls|puts) for/i.test(text));
    const heads = mayHead && !figures ? reading.date(text, reading.place(r)) : undefined;
    if (heads) this.expiries.current = heads;
    else if (figures > 1 && !isGap(row[places.strike] ?? ''))
      reading.figure(row[places.strike], reading.place(r, places.strike));
    else if (figures && places.strike < 0) reading.drop('line', 'whose symbol is not that of an option');
    else if (!optionOf(text.trim())) reading.scanTitle(row, r);
  }

  /** A chain may list its spot, forwards or futures among its options. */
  private isUnderlying(row: string[]): boolean {
    return (
      row.some((cell) => UNDERLYING_KINDS.test(cell)) && this.values.some(({ index }) => parseFigure(row[index] ?? ''))
    );
  }

  private readUnderlying(row: string[], r: number): void {
    const { reading, places, values } = this;
    const place = reading.place(r);
    const prices = (...fields: string[]): number[] =>
      values
        .filter(({ field }) => fields.includes(field))
        .flatMap(({ index }) => reading.figure(row[index], reading.place(r, index))?.value || []);
    const sides = prices('bid', 'ask');
    const value = sides.length === 2 ? mean(sides) : prices('mid', 'last')[0];
    const kind = row.find((cell) => UNDERLYING_KINDS.test(cell)) ?? '';
    const expiry = row[places.expiry] ?? '';
    if (value && /^spot/i.test(kind)) reading.noteSpot(value);
    else if (!value || isGap(expiry)) reading.drop('line', 'of the underlying with no price or no expiry');
    else {
      reading.found.hasFutures ||= /^fut/i.test(kind);
      this.addToCurve('forward', { value, percent: false }, this.expiries.of(expiry, undefined, place), place);
    }
  }

  /** An expiry's first line gives its forward and its rates. */
  private addToCurve(key: string, figure: Figure, when: When, place: string): void {
    if (!this.onCurves.has(`${key} ${when}`)) this.reading.add({ ...figure, key, when, place });
    this.onCurves.add(`${key} ${when}`);
  }

  private readLine(row: string[], r: number, strike: number): ListedOption[] {
    const { reading, places, values } = this;
    const place = reading.place(r);
    const contract = contractOn(row);
    const expiryPlace = places.expiry < 0 ? place : reading.place(r, places.expiry);
    const when = this.expiries.of(row[places.expiry] ?? '', contract, expiryPlace);
    reading.found.isCrypto ||= contract?.isCrypto;
    const spot = places.spot < 0 ? undefined : reading.figure(row[places.spot], reading.place(r, places.spot));
    if (spot?.value) this.spots.add(spot.value);
    const curves = { forward: places.forward, domestic: places.rate, foreign: places['dividend yield'] };
    for (const [key, column] of Object.entries(curves).filter(([, column]) => column >= 0)) {
      const figure = reading.figure(row[column], reading.place(r, column));
      const { unit, isFuture } = meaningOf(this.table.headers[column]);
      reading.found.hasFutures ||= isFuture;
      if (figure) this.addToCurve(key, { ...figure, percent: figure.percent || unit === 'percent' }, when, place);
    }
    const exercise = reading.options.exercise ?? exerciseOf(row[places.exercise]);
    const typed = optionOf(row[places.type]) ?? contract?.option ?? this.section ?? reading.options.optionType;
    return [...new Set(values.map(({ option }) => option))].map((option) => {
      const fields: ListedOption['fields'] = {};
      for (const { index, field } of values.filter((column) => column.option === option)) {
        const figure = reading.figure(row[index], reading.place(r, index));
        const percent = !!figure?.percent || meaningOf(this.table.headers[index]).unit === 'percent';
        fields[field] ??= figure ? { ...figure, percent } : null;
      }
      return { when, strike, option: option ?? typed, exercise, fields, place };
    });
  }

  private settleSpot(): void {
    const spots = [...this.spots];
    const low = smallest(spots);
    const high = largest(spots);
    if (high > WIDEST_SPOTS * low)
      throw new InputError(
        `The spots run from ${low} to ${high}, so the file holds several underlyings, and no column names them: keep the lines of one.`,
      );
    this.reading.found.spot = spots[0] ?? this.reading.found.spot;
  }
}

export const CHAIN: Layout = {
  name: 'an option chain',

  score(rows, { options }) {
    const line = findChainHeader(rows, options.roles);
    if (line < 0) return 0;
    const headers = rows[line].map((header, c) => options.roles?.[c] ?? header);
    const strikes = headers.flatMap((header, c) => (meaningOf(header).subject === 'strike' ? [c] : []));
    const lines = sampleOf(rows.slice(line + 1));
    const isOption = (row: string[]): boolean => hasNumber(strikes.map((c) => row[c] ?? '')) || !!contractOn(row);
    const isUnderlying = (row: string[]): boolean => row.some((cell) => UNDERLYING_KINDS.test(cell));
    return scoreOf(lines.some(isOption) ? shareOf(lines, (row) => isOption(row) || isUnderlying(row)) : 0);
  },

  read(rows, reading) {
    const line = findChainHeader(rows, reading.options.roles);
    if (line < 0)
      throw new Question('A chain needs a header with a strike, and a vol or a price: name them (--roles).', 'roles');
    reading.listed = new ChainReader(rows, line, reading).read();
    reading.found.isEquity = !reading.found.pair && reading.listed.some(({ option }) => option);
  },
};
