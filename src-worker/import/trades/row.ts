// One line of a list of trades, as the format's own fields.
import { InputError } from '../../format/errors.ts';
import { pillarRank } from '../../format/quote-keys.ts';
import { FIXINGS_A_YEAR } from '../../products/fixings/swap-terms.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import { parseJson } from '../../workspace/parse.ts';
import { isError, readCell } from '../words/quantities.ts';
import { isCurrency } from '../words/vocabulary.ts';
import { marketOf, productWords } from './currencies.ts';
import { readCut, readSchedule, readWhen } from './dates.ts';
import { squeezed } from './headers.ts';
import {
  readBarriers,
  readLevel,
  readPerUnit,
  readShare,
  readStrike,
  readSwapStrike,
  readTarfLevels,
} from './levels.ts';
import type { Entry, Line } from './line.ts';
import { isSwap, readNotional, strikeOfAmounts, takesGearing } from './notional.ts';
import { productIn, type Fields } from './product-words.ts';

const WHEN_KEYS = ['expiry', 'delivery', 'exerciseFrom', 'start', 'accruesFrom', 'touchedOn'];
const SPOT_KEYS = ['expirySpot', 'startSpot', 'referenceSpot'];
/** The bare figure from which each can only be in percent: no coupon is 100%, and no strike ten times spot. */
const PERCENT_FROM: Record<string, number | undefined> = {
  foreignCoupon: 1,
  domesticCoupon: 1,
  floor: 1,
  cap: 1,
  moneyness: 10,
  gearing: Infinity,
  annualisation: Infinity,
};
/** The roles that are read together with others, and not each into a key of its own. */
const COMBINED =
  /^(?:words|pair|side|currency|paidIn|cut|cutZone|notional|vega|variance|multiplier|lower|upper|barrier|knock(?:In|Out)|pivot|second(?:Strike|KnockIn)|rebate|target|outside\w+|\w+(?:Currency|Amount))$/;
const FLAGS: Record<string, boolean> = { true: true, yes: true, y: true, false: false, no: false, n: false };

/** An export guards text that a spreadsheet would run with an apostrophe. */
const unguarded = (text: string): string => text.replace(/^'(?=\s*[=+\-@＝＋－＠]|[\t\r])/, '');

function valueOf(line: Line, entry: Entry, product: Fields, market: MarketSpec): unknown {
  const { role, text, header } = entry;
  const word = squeezed(text);
  if ((role === 'id' || role === 'payoff') && line.isOwn) return unguarded(entry.written);
  if (role === 'id') return isError(text) ? undefined : text;
  if (role === 'payoff') return text;
  if (role === 'delivery' && /^(?:cash|physical|deliver(?:y|able))$/.test(word)) return undefined;
  if (WHEN_KEYS.includes(role)) return readWhen(line, entry);
  if (/^[[{]/.test(text)) return parseJson(text, `its ${header}`);
  if (role === 'fixings' || role === 'monitoring') return readSchedule(text);
  if (role === 'touched' || role === 'principal') return Object.hasOwn(FLAGS, word) ? FLAGS[word] : text;
  if (role === 'payout') return readCell(text).kind === 'quantity' || isCurrency(text.toUpperCase()) ? undefined : word;
  if (role === 'paid') return word.replace(/^at/, '');
  if (role === 'strike' && isSwap(product)) return readSwapStrike(line, entry);
  if (role.startsWith('strike')) return readStrike(line, entry, market, product.option);
  if (SPOT_KEYS.includes(role)) return readLevel(line, entry, market);
  const percentFrom = PERCENT_FROM[role];
  return percentFrom ? readShare(line, entry, percentFrom) : text.toLowerCase();
}

/** The key that a cell goes into, if it has one of its own. */
function keyOf(line: Line, entry: Entry, product: Fields): string | undefined {
  const { role, text, unit } = entry;
  if (role === 'multiplier' && takesGearing(product)) return 'gearing';
  if (role === 'strike2' && product.type === 'tarf') return undefined;
  const isInPercent = text.includes('%') || unit.measure === 'percent';
  if (role === 'strike' && product.type === 'forward-start' && isInPercent && !line.first('moneyness'))
    return 'moneyness';
  return COMBINED.test(role) ? undefined : role;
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

/** A swap whose frequency is given in words is annualised by it. A schedule in JSON keeps the format's default. */
function annualisationOf(line: Line): number | undefined {
  const schedule = readSchedule(line.first('fixings')?.text.replace(/^[[{].*/, '') ?? '');
  return typeof schedule === 'string' ? undefined : FIXINGS_A_YEAR[schedule.every];
}

export function readRow(line: Line): Fields {
  const market = marketOf(line);
  if (line.omits('pair', 'firstCurrency', 'callCurrency', 'boughtCurrency')) {
    if (line.reading.hasOtherPairs) throw new InputError('it names no pair, in a list of several');
    line.notes.push(`no pair is named, so it is taken to be ${market.underlying}`);
  }
  const words = productWords(line, market);
  const product = productIn(words);
  const given: Fields = {};
  for (const entry of line.entries) {
    const role = keyOf(line, entry, product);
    if (role) given[role] ??= valueOf(line, { ...entry, role }, product, market);
  }
  const levels = { ...readBarriers(line, product, words, market), ...readTarfLevels(line, product, words, market) };
  const fields = { ...product, ...levels, ...given };
  if (['vanilla', 'barrier', 'forward'].includes(String(fields.type)))
    fields.strike = strikeOfAmounts(line, market, fields.strike);
  Object.assign(fields, readNotional(line, fields, market));
  for (const entry of [...line.all('rebate'), ...line.all('target')]) {
    const value = readPerUnit(line, entry, fields, market);
    // A column of zeros stands beside products that have no such term.
    if (value !== 0 || (entry.role === 'rebate' && fields.type === 'barrier')) fields[entry.role] ??= value;
  }
  if (isSwap(fields)) fields.annualisation ??= annualisationOf(line);
  if (line.isOwn && fields.type === 'vanilla' && words.includes('european')) fields.exercise = 'european';
  const isNameKept = line.isOwn && ['vanilla', 'digital'].includes(String(fields.type)) && line.first('pair');
  if (market !== line.reading.pairs[0] || isNameKept) fields.underlying = market.underlying;
  fields.cut = readCut(line);
  fields.currency = line.first('paidIn')?.text.toUpperCase();
  return ['straddle', 'strangle', 'risk reversal'].includes(String(fields.type)) ? asStructure(fields) : fields;
}
