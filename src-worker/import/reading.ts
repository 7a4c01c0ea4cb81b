// What a table was found to hold, before it becomes a workspace.
import { currenciesOf } from '../workspace/conventions.ts';
import { counted, InputError } from '../format/errors.ts';
import { LIMITS } from '../format/limits.ts';
import { civilDate, isoDate, parseIsoDate, type When } from '../format/when.ts';
import { usExchangeFridays } from '../market/holidays.ts';
import type { Side } from './layouts/chain/contracts.ts';
import { type ImportOptions, listOf, Question, quoted } from './options.ts';
import { type DateOrder, detectDateOrder, findDate, findMonth, readTenor } from './words/expiries.ts';
import { type DecimalMark, detectMark, type Figure, isGap, parseFigure } from './words/numbers.ts';
import { findPair, type Meaning, meaningOf } from './words/vocabulary.ts';

export interface Entry extends Figure {
  when: When;
  /** A quote's key ("atm", "rr25", "25P"), "strike", "moneyness", or one of `CURVE_KEYS`. */
  key: string;
  /** The strike or moneyness. */
  level?: number;
  side?: Meaning['side'];
  unit?: Meaning['unit'] | 'decimal';
  /** The file has it with the other sign. */
  negated?: boolean;
  delivery?: When;
  pair?: string;
  place: string;
}

export type ChainField = 'bid' | 'ask' | 'mid' | 'last' | 'vol' | 'vol bid' | 'vol ask';

export interface ListedOption {
  when: When;
  strike: number;
  /** Absent in a plain list of strikes and vols. */
  option?: Side;
  exercise?: ImportOptions['exercise'];
  /** A field is null where the chain has its column but this line leaves it empty. */
  fields: Partial<Record<ChainField, Figure | null>>;
  place: string;
}

export interface TouchQuote {
  kind: 'one-touch' | 'no-touch';
  when: When;
  levels: number[];
  price: Figure;
  place: string;
}

export interface Column {
  index: number;
  header: string;
  role: string;
  sample: string;
}

const columnName = (index: number): string =>
  (index < 26 ? '' : columnName(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

const CURVE_KEYS = ['domestic', 'foreign', 'discount', 'foreignDiscount', 'forward', 'points'];

const MOST_TITLES = 5000;

export class Reading {
  readonly options: ImportOptions;
  layout = '';
  entries: Entry[] = [];
  /** A chain's options. */
  listed?: ListedOption[];
  readonly touches: TouchQuote[] = [];
  columns: Column[] = [];
  /** What the file itself says of the market. */
  found: {
    pair?: string;
    name?: string;
    spot?: number;
    date?: string;
    titleDate?: string;
    atmForward?: boolean;
    marketStrangle?: boolean;
    forwardMoneyness?: boolean;
    isEquity?: boolean;
    isCrypto?: boolean;
    isOre?: boolean;
    hasFutures?: boolean;
    hasBareSwaps?: boolean;
    /** The first place where an expiry is only a month. */
    monthAt?: string;
  } = {};
  /** The spot of each pair, for a file that holds several. */
  readonly spots = new Map<string | undefined, number>();
  readonly assumed = new Set<string>();
  readonly ignored = new Set<string>();
  /** Something was assumed that the user should see before it is applied. */
  doubtful = false;
  /** Prices that may well be of American options were taken as European. */
  lacksExercise = false;
  readonly mark: DecimalMark;
  private readonly whens = new Set<When>();
  private titles = 0;
  private titlePair?: string;
  private readonly openMark?: string;
  private readonly dateOrder?: DateOrder;
  private readonly dropped = new Map<string, number>();

  constructor(rows: string[][], options: ImportOptions) {
    const { mark, open } = detectMark(rows);
    this.options = options;
    this.mark = options.decimal ?? mark;
    this.openMark = options.decimal ? undefined : open;
    this.dateOrder = options.dateOrder ?? detectDateOrder(rows);
    if (this.mark === 'comma') this.assumed.add('Commas are decimal marks.');
  }

  get holds(): 'vols' | 'curves' | 'exotics' | undefined {
    const keys = this.entries.map(({ key }) => key).filter((key) => key !== 'spot');
    if (this.listed ?? keys.some((key) => !CURVE_KEYS.includes(key))) return 'vols';
    if (this.touches.length) return 'exotics';
    return keys.length ? 'curves' : undefined;
  }

  place(row: number, column?: number): string {
    return `line ${row + 1}${column === undefined ? '' : `, column ${columnName(column)}`}`;
  }

  doubt(note: string): void {
    this.assumed.add(note);
    this.doubtful = true;
  }

  /** Counts something that is left out: "3 quotes with no bid". */
  drop(noun: string, reason: string): void {
    const key = `${noun}|${reason}`;
    this.dropped.set(key, (this.dropped.get(key) ?? 0) + 1);
  }

  /** Names the columns that have values on these lines and no role. */
  reportUnused(lines: string[][]): void {
    const names = this.columns
      .filter(({ role, index }) => role === 'ignore' && lines.some((row) => !isGap(row[index] ?? '')))
      .map(({ header, index }) => (header && header !== 'ignore' ? quoted(header) : columnName(index)));
    if (names.length) this.ignored.add(`The column${names.length > 1 ? 's' : ''} ${listOf(names, 40)}.`);
  }

  get dropCounts(): string[] {
    return [...this.dropped].map(([key, count]) => `${counted(count, key.split('|')[0])} ${key.split('|')[1]}`);
  }

  get ignoredNotes(): string[] {
    const notes = [...this.ignored];
    return [
      ...this.dropCounts.map((count) => `${count}.`),
      ...notes.slice(0, 20),
      ...(notes.length > 20 ? [`${notes.length - 20} more lines or columns.`] : []),
    ];
  }

  /** The number in a cell, or nothing for a gap. Anything else is refused. */
  figure(cell: string | undefined, place: string): Figure | undefined {
    if (cell === undefined || isGap(cell)) return undefined;
    const figure = parseFigure(cell, this.mark);
    if (!figure) throw new InputError(`At ${place}, ${JSON.stringify(cell.slice(0, 40))} is not a number.`);
    if (this.openMark && cell.includes(',')) {
      throw new Question(
        `At ${place}, ${cell} could have a decimal comma or a thousands separator: say which decimal mark is meant (--decimal point or comma).`,
        'decimal',
        ['point', 'comma'],
      );
    }
    return figure;
  }

  date(cell: string, place: string): string | undefined {
    const [dayFirst, monthFirst] = this.dateOrder
      ? [findDate(cell, this.dateOrder)]
      : [findDate(cell, 'dmy'), findDate(cell, 'mdy')];
    if (this.dateOrder || dayFirst === monthFirst) return dayFirst;
    throw new Question(
      `At ${place}, ${cell} could be ${dayFirst} or ${monthFirst}: say which date order is meant (--date-order dmy or mdy).`,
      'dateOrder',
      ['dmy', 'mdy'],
    );
  }

  /** A date, or the third Friday of a month that is given alone. */
  expiryDate(cell: string, place: string): string | undefined {
    const monthly = findMonth(cell);
    if (!monthly) return this.date(cell, place);
    this.found.monthAt ??= place;
    const friday = parseIsoDate(monthly) ?? 0;
    if (!usExchangeFridays(civilDate(friday).year).includes(friday)) return monthly;
    this.doubt(`${monthly} is a US exchange holiday, so that month's expiry is taken as the Thursday before.`);
    return isoDate(friday - 1);
  }

  givenExpiry(): When | undefined {
    const { expiry } = this.options;
    const when = expiry === undefined ? undefined : (readTenor(expiry) ?? this.date(expiry, 'the expiry given'));
    if (expiry !== undefined && when === undefined)
      throw new Question(`${quoted(expiry)} is not a tenor or a date (--expiry).`, 'expiry');
    return when;
  }

  /** The two currencies, as far as they are known yet. */
  currencies(pair?: string): ReturnType<typeof currenciesOf> {
    const { options, found } = this;
    return currenciesOf({
      underlying: pair ?? options.underlying ?? found.pair ?? options.into?.market.underlying ?? '',
    });
  }

  /** Takes note of what a quote's name says about conventions, and turns it to the foreign currency's calls and puts. */
  orient(key: string, meaning: Meaning, pair?: string): Pick<Entry, 'key' | 'negated'> {
    const { subject, delta, currency, putsOver } = meaning;
    this.found.hasFutures ||= meaning.isFuture;
    this.found.hasBareSwaps ||= meaning.isBareSwap;
    this.found.atmForward ||= meaning.atmForward;
    this.found.marketStrangle ||= subject === 'bf' && meaning.marketStrangle;
    if ((subject === 'rr' || subject === 'bf') && delta === undefined)
      this.doubt('A risk reversal or butterfly with no delta is taken at 25 delta.');
    if (putsOver) this.doubt('The risk reversals are put less call, so their signs are reversed.');
    const currencies = currency && /\d[PC]$/.test(key) ? this.currencies(pair) : undefined;
    if (!currencies || currency !== currencies.domestic) return { key, negated: putsOver };
    this.doubt(`A ${currency} call is taken as a ${currencies.foreign} put, and a put as a call.`);
    return { key: key.slice(0, -1) + (key.endsWith('P') ? 'C' : 'P') };
  }

  /** Of the days that a file's quotes were taken on, the one to read: the valuation date, or else the latest. */
  chooseDay(days: (string | undefined)[]): string | undefined {
    const dates = [...new Set(days)].filter((date) => date !== undefined).sort();
    const day = dates.find((date) => date === this.options.date) ?? dates.at(-1);
    this.found.date = day ?? this.found.date;
    if (dates.length > 1) this.doubt(`The file holds ${dates.length} dates; the quotes of ${day} are taken (--date).`);
    return day;
  }

  /** Keeps a value, and stops at once when there are more than any market could hold. */
  add(entry: Entry): void {
    this.entries.push(entry);
    if (this.whens.add(entry.when).size > LIMITS.curvePoints)
      throw new InputError(`The file holds more than the limit of ${LIMITS.expiries} expiries.`);
    if (this.entries.length > 4 * LIMITS.quotes)
      throw new InputError(`The file holds more than the limit of ${LIMITS.quotes} quotes.`);
  }

  noteSpot(spot: number | undefined, pair = this.titlePair): void {
    this.found.spot ??= spot;
    if (spot && !this.spots.has(pair)) this.spots.set(pair, spot);
  }

  /** Looks in a line outside the table for the pair, the spot and the date, and gives the pair if it names one. */
  scanTitle(cells: string[], row: number): string | undefined {
    const text = cells.filter(Boolean).join('  ').slice(0, 400);
    if (!text || isGap(text)) return undefined;
    this.titles++;
    if (this.titles > MOST_TITLES)
      throw new InputError(`By ${this.place(row)}, the limit of ${MOST_TITLES} lines that are not quotes is passed.`);
    const { found } = this;
    const pair = findPair(text.replace(/ +/g, ' '));
    const level =
      /\b(?:spot|last|underlying)(?: (?:rate|price|ref\w*|level))?\s*[:=@]?\s*(\d[\d.,]*\d|\d)(?![\d/:%-]|[.,]\d)(?!\s?(?:[dwmy]|delta|(?:trading |business )?days?|weeks?|months?|years?)\b)/i.exec(
        text,
      )?.[1] ??
      (pair && /[A-Z]{3}\/?[A-Z]{3}\s*[:=@]?\s*(\d+[.,]\d{2,})(?=\s|$)/.exec(text)?.[1]);
    const spot = level && !findDate(level) ? parseFigure(level, this.mark)?.value : undefined;
    const isValuation = meaningOf(text).subject === 'valuation';
    found.pair ??= pair;
    this.titlePair = pair ?? this.titlePair;
    this.noteSpot(spot);
    found.name ??=
      /^[\p{L}^][^:]{0,39}$/u.test(cells[0] ?? '') && spot && !meaningOf(cells[0]).subject ? cells[0] : undefined;
    if (isValuation && !this.options.date) found.date ??= this.date(text, this.place(row));
    if (findDate(text) ?? findDate(text, 'mdy')) found.titleDate ??= text;
    if (!pair && !spot && !isValuation)
      this.ignored.add(`Line ${row + 1}: ${JSON.stringify(text.replace(/ +/g, ' ').slice(0, 60))}.`);
    return pair;
  }

  /** The valuation date, where expiries given as dates need one. */
  neededDate(): string | undefined {
    const { options, found } = this;
    if (options.date !== undefined) return options.date;
    found.date ??= found.titleDate && this.date(found.titleDate, 'the title');
    return found.date ?? options.into?.market.valuationDate;
  }
}
