// A line's size and side, as the format's signed notional.
import { InputError } from '../../format/errors.ts';
import { notionalOfVega } from '../../products/fixings/swap-terms.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import { readCell } from '../words/quantities.ts';
import { isCurrency } from '../words/vocabulary.ts';
import { currencyOfLeg, sideOf, type Side } from './currencies.ts';
import { LEG_NAMES } from './headers.ts';
import type { Entry, Line } from './line.ts';
import { signIn, type Fields } from './product-words.ts';

interface Amount {
  value: number;
  /** Where the line says. */
  side?: Side;
}

const SIZE_ROLES = ['notional', 'payout', 'variance', ...LEG_NAMES.map((leg) => `${leg}Amount`)];
/** A variance notional is for each vol point squared. */
const VARIANCE_POINTS = 1e4;
/** Two amounts that are each rounded to a thousand agree with a strike to about this share. */
const STRIKE_SLACK = 0.005;

export const isSwap = ({ type }: Fields): boolean => type === 'variance-swap' || type === 'volatility-swap';
export const takesGearing = ({ type }: Fields): boolean => type === 'tarf' || type === 'accumulator';
const paysCash = ({ type }: Fields): boolean => type === 'touch' || type === 'digital';
const rounded = (value: number): number => Number(value.toPrecision(12));

function amountIn(line: Line, entry: Entry, market: MarketSpec, currency = line.first('currency')?.text): Amount {
  const { value, measure, currency: written } = line.quantity(entry);
  if (measure === 'contracts' && !line.first('multiplier'))
    throw new InputError(`its ${entry.header} counts contracts, and no Multiplier gives their size`);
  if (measure && measure !== 'contracts' && entry.role !== 'vega') line.refuseUnit(entry, measure);
  return { value, side: sideOf(written ?? currency, market, 'notional') };
}

/** The amounts of the deal's two currencies, the foreign one first. */
function legAmounts(line: Line, market: MarketSpec): Amount[] {
  const usual: Record<string, Side | undefined> = { first: 'foreign', second: 'domestic' };
  const amounts = LEG_NAMES.flatMap((leg): Amount[] => {
    const entry = line.first(`${leg}Amount`);
    if (!entry) return [];
    const { value, currency = currencyOfLeg(line, leg) } = line.quantity(entry);
    const side = sideOf(currency, market, entry.header) ?? usual[leg];
    if (!side) throw new InputError(`its ${entry.header} has no currency`);
    return [{ value, side }];
  });
  return amounts.sort((a, b) => Number(a.side === 'domestic') - Number(b.side === 'domestic'));
}

/** The rate at which the line's two amounts are exchanged. It must agree with the `strike`, if there is one. */
export function strikeOfAmounts(line: Line, market: MarketSpec, strike: unknown): unknown {
  const amounts = legAmounts(line, market);
  const [foreign, domestic] = ['foreign', 'domestic'].map((side) => amounts.find((each) => each.side === side)?.value);
  if (!foreign || !domestic) return strike;
  const implied = rounded(Math.abs(domestic / foreign));
  if (typeof strike === 'number' && Math.abs(implied / strike - 1) > STRIKE_SLACK)
    throw new InputError(`its two amounts exchange at ${Number(implied.toPrecision(6))}, and its strike is ${strike}`);
  return strike ?? implied;
}

function swapAmount(line: Line, fields: Fields, market: MarketSpec): Amount | undefined {
  const vega = line.first('vega');
  const variance = line.first('variance');
  const plain = line.first('notional');
  if (vega && !(vega.isVague && (plain ?? variance))) {
    const { value, side } = amountIn(line, vega, market);
    if (!(Number(fields.strike) > 0)) throw new InputError('its vega notional needs a strike above zero');
    return { side, value: notionalOfVega(value, { type: String(fields.type), strike: Number(fields.strike) }) };
  }
  if (variance && fields.type === 'variance-swap') {
    const { value, side } = amountIn(line, variance, market);
    return { side, value: VARIANCE_POINTS * value };
  }
  if (plain && !line.isOwn)
    line.notes.push(
      'a swap’s notional is paid on a vol or variance of 1; if it is for a vol point, head it "Vega notional"',
    );
  return plain && amountIn(line, plain, market);
}

/** Of two legs one is paid and one received, so their signs give the side of a forward, and of nothing else. */
function amountOfLegs(line: Line, fields: Fields, market: MarketSpec): Amount | undefined {
  const amounts = legAmounts(line, market);
  const [first, second] = amounts;
  const areOpposed = amounts.length > 1 && first.value * second.value < 0;
  if (fields.type !== 'forward') return areOpposed ? { ...first, value: Math.abs(first.value) } : amounts.at(0);
  if (amounts.some(({ side }) => side === 'domestic') && !areOpposed && !signOf(line, fields, market))
    throw new InputError('nothing says which currency it buys');
  return amounts.at(0);
}

function amountOf(line: Line, fields: Fields, market: MarketSpec): Amount | undefined {
  if (isSwap(fields)) return swapAmount(line, fields, market);
  // A column of payouts holds a touch's amount in a blotter, and its currency in the format.
  const payout = line.all('payout').find(({ text }) => readCell(text).kind === 'quantity');
  const given = (paysCash(fields) && payout ? [payout] : line.all('notional')).at(0) ?? payout;
  const code = line.texts('payout').find((text) => isCurrency(text.toUpperCase()));
  const paidIn = line.all('currency').find(({ header }) => /payout/i.test(header) === paysCash(fields))?.text;
  if (given && takesGearing(fields) && /total/i.test(given.header))
    throw new InputError(`its ${given.header} is a total, and the notional of each fixing is needed`);
  const amount = given ? amountIn(line, given, market, code ?? paidIn) : amountOfLegs(line, fields, market);
  const multiplier = takesGearing(fields) ? undefined : line.first('multiplier');
  return amount && multiplier ? { ...amount, value: amount.value * line.quantity(multiplier).value } : amount;
}

/** 1 if it is bought and −1 if it is sold, where the line says. */
function signOf(line: Line, fields: Fields, market: MarketSpec): number | undefined {
  const signs = line.texts('side').map((text) => {
    const sign = signIn(text);
    if (!sign) throw new InputError(`${JSON.stringify(text)} is neither buy nor sell`);
    const currency = text.toUpperCase().split(/\W+/).find(isCurrency);
    if (sideOf(currency, market, 'side') !== 'domestic') return sign;
    if (fields.type === 'forward') return -sign;
    throw new InputError(`${JSON.stringify(text)} does not say whether the option is bought or sold`);
  });
  signs.push(...line.texts('words').flatMap((text) => signIn(text) ?? []));
  if (fields.type === 'forward') {
    const bought = sideOf(currencyOfLeg(line, 'bought'), market, 'purchase');
    const sold = sideOf(currencyOfLeg(line, 'sold'), market, 'sale');
    if (bought ?? sold) return bought === 'foreign' || sold === 'domestic' ? 1 : -1;
  }
  if (new Set(signs).size > 1) throw new InputError('it says both buy and sell');
  return signs.at(0);
}

/** The amount in the currency that the format counts this product in. */
function converted({ value, side }: Amount, fields: Fields, line: Line): Fields {
  if (!side) return { notional: value };
  if (paysCash(fields)) return { notional: value, payout: fields.payout ?? side };
  const isInDomestic = isSwap(fields) || fields.type === 'prdc';
  if (isInDomestic === (side === 'domestic')) return { notional: value };
  if (isInDomestic) throw new InputError('its notional must be in the domestic currency, in which it pays');
  if (typeof fields.strike !== 'number')
    throw new InputError(`its notional in the ${side} currency has no strike to be converted at`);
  if (fields.type === 'forward' && line.texts('side').some((text) => !/ [a-z]{3}$/i.test(text)))
    line.notes.push('a forward’s side is taken as that of the foreign currency, though its amount is in the other');
  return { notional: rounded(value / fields.strike) };
}

export function readNotional(line: Line, fields: Fields, market: MarketSpec): Fields {
  const amount = amountOf(line, fields, market);
  const sign = signOf(line, fields, market);
  if (!amount && !line.isOwn && [...SIZE_ROLES, 'vega'].some((role) => line.reading.filled.has(role)))
    throw new InputError('it has no notional');
  const value = amount?.value ?? 1;
  if (!sign && value > 0 && line.omits('side')) throw new InputError('it has no side');
  // A leg that is paid may be negative on a trade that is bought.
  const isSigned = !!(line.first('notional') ?? line.first('payout') ?? line.first('vega'));
  if (sign === 1 && value < 0 && isSigned) throw new InputError('it is bought, but its notional is negative');
  const signed = sign ? sign * Math.abs(value) : value;
  if (amount) return converted({ ...amount, value: signed }, fields, line);
  const code = line.first('currency')?.text ?? line.texts('payout').find((text) => isCurrency(text.toUpperCase()));
  const { notional, payout } = converted({ value: signed, side: sideOf(code, market, 'notional') }, fields, line);
  return { notional: notional === 1 ? undefined : notional, ...(payout ? { payout } : {}) };
}
