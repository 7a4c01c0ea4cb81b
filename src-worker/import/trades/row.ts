// One line of a list of trades, as the format's own fields.
import { InputError } from '../../format/errors.ts';
import { PILLAR_PATTERN, pillarRank } from '../../format/quote-keys.ts';
import { spellTimeOfDay } from '../../format/time-of-day.ts';
import type { When } from '../../format/when.ts';
import { last } from '../../numerics/arrays.ts';
import { currenciesOf } from '../../workspace/conventions.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import { parseJson } from '../../workspace/parse.ts';
import { findDate, readTenor, serialDate, type DateOrder } from '../words/expiries.ts';
import { isGap, parseFigure, type DecimalMark } from '../words/numbers.ts';
import { squeezed } from './headers.ts';
import { productIn, sideIn, signIn, type Fields } from './product-words.ts';

export interface Column {
  header: string;
  role?: string;
}

export interface TradeReading {
  columns: Column[];
  mark: DecimalMark;
  /** None while a date such as 03/04/2027 could be either. */
  dateOrder?: DateOrder;
  /** The workspace's market, and any others of its triangle. */
  pairs: MarketSpec[];
}

const WHEN_KEYS = ['expiry', 'delivery', 'exerciseFrom', 'start', 'accruesFrom', 'touchedOn'];
const TEXT_KEYS = ['id', 'payoff', 'pair', 'currency', 'paidIn', 'side', 'words'];
const SIZES: Record<string, number> = { k: 1e3, m: 1e6, mm: 1e6, mio: 1e6, mln: 1e6, b: 1e9, bn: 1e9 };
const PERIODS: Record<string, string> = {
  daily: 'day',
  weekly: 'week',
  monthly: 'month',
  quarterly: 'quarter',
  semiannual: 'half-year',
  halfyearly: 'half-year',
  annual: 'year',
  yearly: 'year',
};
const FLAGS: Record<string, boolean> = { true: true, yes: true, y: true, false: false, no: false, n: false };

function readWhen(cell: string, { dateOrder, mark }: TradeReading): When {
  const dayFirst = findDate(cell, dateOrder ?? 'dmy');
  const monthFirst = findDate(cell, dateOrder ?? 'mdy');
  if (dayFirst && monthFirst && dayFirst !== monthFirst)
    throw new InputError(
      `${cell} could be ${dayFirst} or ${monthFirst}; write it as one of those, or give the order of dates`,
    );
  const figure = parseFigure(cell, mark)?.value;
  const when =
    readTenor(cell) ?? dayFirst ?? monthFirst ?? (figure === undefined ? undefined : (serialDate(figure) ?? figure));
  if (when === undefined) throw new InputError(`${JSON.stringify(cell)} is not a tenor or a date`);
  return when;
}

/** A notional such as 1,000 or 1.000 is in thousands whatever the decimal mark, since no one deals in thousandths. */
function readNumber(cell: string, role: string, { mark }: TradeReading): number | undefined {
  if (role === 'notional' && /^-?[1-9]\d{0,2}[.,]000$/.test(cell)) return Number(cell.replace(/[.,]/, ''));
  const [, digits = cell, size = ''] = /^(.*\d) ?(k|mm?|mio|mln|bn?)$/i.exec(cell) ?? [];
  const figure = parseFigure(digits, mark);
  if (!figure || figure.spread !== undefined) return undefined;
  return Number(((figure.value * (SIZES[size.toLowerCase()] ?? 1)) / (figure.percent ? 100 : 1)).toPrecision(14));
}

function readCell(cell: string, { role = '', header }: Column, reading: TradeReading): unknown {
  if (TEXT_KEYS.includes(role)) return cell;
  if (role === 'cut') return spellTimeOfDay(cell);
  if (WHEN_KEYS.includes(role)) return readWhen(cell, reading);
  if (/^[[{]/.test(cell)) return parseJson(cell, `its ${header}`);
  const word = squeezed(cell);
  if (role === 'fixings' || role === 'monitoring')
    return Object.hasOwn(PERIODS, word) ? { every: PERIODS[word] } : word;
  if (role === 'touched' || role === 'principal') return Object.hasOwn(FLAGS, word) ? FLAGS[word] : cell;
  const label = word
    .toUpperCase()
    .replace(/^(\d+)D(?:ELTA)?(?=[CP])/, '$1')
    .replace(/CALL$/, 'C')
    .replace(/PUT$/, 'P');
  if (role.startsWith('strike') && PILLAR_PATTERN.test(label)) return label;
  return readNumber(cell, role, reading) ?? cell.toLowerCase();
}

function placedBarriers(levels: unknown[], words: string[], spot: number): Fields {
  const numbers = levels.filter((level) => typeof level === 'number').sort((a, b) => a - b);
  if (numbers.length < levels.length) throw new InputError('a barrier is not a number');
  if (numbers.length > 1) return { lower: numbers[0], upper: last(numbers) };
  return numbers.length ? { [sideIn(words) ?? (numbers[0] < spot ? 'lower' : 'upper')]: numbers[0] } : {};
}

/** A bought risk reversal is long the call, at the higher strike, and short the put. */
function asStructure({ type, strike, strike2, ...rest }: Fields): Fields {
  const given = type === 'straddle' ? [strike, strike] : [strike, strike2];
  if (given.includes(undefined))
    throw new InputError(`a ${type} needs ${type === 'straddle' ? 'a strike' : 'a strike and a strike 2'}`);
  const rank = (level: unknown): number => (typeof level === 'number' ? level : pillarRank(String(level)));
  const [low, high] = given.sort((a, b) => rank(a) - rank(b));
  const put = { type: 'vanilla', option: 'put', strike: low, notional: type === 'risk reversal' ? -1 : 1 };
  return { ...rest, type: 'structure', legs: [{ type: 'vanilla', option: 'call', strike: high }, put] };
}

/** A notional that is given in the other currency than the trade's own. */
function inCurrency(fields: Fields, currency: string, market: MarketSpec): Fields {
  const names = currenciesOf(market);
  if (!names) return fields;
  const side = (['foreign', 'domestic'] as const).find((key) => names[key] === currency.toUpperCase());
  if (!side) throw new InputError(`its notional is in ${currency}, which is no currency of ${market.underlying}`);
  if (fields.type === 'touch' || fields.type === 'digital') return { payout: side, ...fields };
  const { strike, notional = 1 } = fields;
  const isInDomestic = ['prdc', 'variance-swap', 'volatility-swap'].includes(String(fields.type));
  if (isInDomestic === (side === 'domestic')) return fields;
  if (isInDomestic || typeof strike !== 'number')
    throw new InputError(`its notional in ${currency} has no strike to be converted at`);
  return { ...fields, notional: Number((Number(notional) / strike).toPrecision(12)) };
}

export function readRow(row: string[], reading: TradeReading): Fields {
  const { columns, pairs } = reading;
  const filled = columns.flatMap((column, c) =>
    column.role && row[c] && !isGap(row[c]) ? [{ ...column, value: readCell(row[c], column, reading) }] : [],
  );
  const valuesOf = (role: string): unknown[] => filled.filter((cell) => cell.role === role).map(({ value }) => value);
  const words = valuesOf('words') as string[];
  const [pair] = valuesOf('pair') as string[];
  const market = pairs.find(({ underlying }) => !pair || squeezed(pair) === squeezed(underlying));
  if (!market) throw new InputError(`it is on ${pair}, and the market is ${pairs[0].underlying}`);
  const isField = ({ role = '' }: Column): boolean =>
    !['words', 'pair', 'side', 'currency', 'paidIn', 'barrier'].includes(role);
  const given: Fields = Object.fromEntries(
    filled
      .filter(isField)
      .toReversed()
      .map(({ role, value }) => [role, value]),
  );
  // A column of payouts holds a touch's amount in a blotter, and its currency in the format.
  if (typeof given.payout === 'number') Object.assign(given, { notional: given.payout, payout: undefined });
  let fields: Fields = { ...productIn(words), ...placedBarriers(valuesOf('barrier'), words, market.spot), ...given };
  const inHeader = /([A-Z]{3})\)?$/.exec(
    filled.find(({ role }) => role === 'notional')?.header.replace(/^\w+$/, '') ?? '',
  )?.[1];
  const currency = (valuesOf('currency')[0] as string | undefined) ?? inHeader;
  if (currency) fields = inCurrency(fields, currency, market);
  const [side] = valuesOf('side') as string[];
  const sign = signIn(side ?? words.join(' '));
  if (side && !sign) throw new InputError(`${JSON.stringify(side)} is neither buy nor sell`);
  if (sign === 1 && Number(fields.notional) < 0) throw new InputError('it is bought, but its notional is negative');
  if (sign === -1) fields.notional = -Math.abs(Number(fields.notional ?? 1));
  if (market !== pairs[0]) fields.underlying = market.underlying;
  fields.currency = (valuesOf('paidIn')[0] as string | undefined)?.toUpperCase();
  if (fields.rebate === 0 && fields.type !== 'barrier') fields.rebate = undefined;
  return ['straddle', 'strangle', 'risk reversal'].includes(String(fields.type)) ? asStructure(fields) : fields;
}
