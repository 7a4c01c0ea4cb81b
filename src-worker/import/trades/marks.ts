// A line's mark to market, as its outside price. A doubtful mark is left out with a note, and the trade is kept.
import { InputError } from '../../format/errors.ts';
import { amount } from '../../format/fields.ts';
import { isDate } from '../../format/when.ts';
import { signOfValue } from '../../products/outside.ts';
import { notionalOf, type Trade } from '../../products/registry.ts';
import { currenciesOf } from '../../workspace/conventions.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import { isJoint } from '../../workspace/triangle.ts';
import { currencyCode, readCell, type Quantity } from '../words/quantities.ts';
import { readWhen } from './dates.ts';
import type { Entry, Line } from './line.ts';
import { markAmount } from './mark-units.ts';

/** As a share of the notional. A bare mark below it is a price for each unit: 150 pips on ten million is 1.5e-5. */
const LEAST_AMOUNT = 2e-5;

/** Beside an exported list, a PV is a model's. Of two marks, the one in the domestic currency needs no conversion. */
function markIn(line: Line, market: MarketSpec): Entry | undefined {
  const entries = line.all('outsidePrice').filter(({ header }) => !(line.isOwn && header === 'pv'));
  const isDomestic = ({ unit }: Entry): boolean => currencyCode(unit.currency ?? '') === currenciesOf(market)?.domestic;
  const plain = entries.filter(({ remark }) => !remark);
  // A mark that the user has added to an exported list is newer than the list's own.
  const added = plain.filter(({ header }) => header !== 'outsidePrice');
  return added.find(isDomestic) ?? added.at(0) ?? plain.at(0) ?? entries.at(0);
}

function amountOf(line: Line, entry: Entry, trade: Trade, market: MarketSpec): number {
  if (entry.remark) throw new InputError('its unit is not known');
  if (isJoint(trade, market)) throw new InputError('it is on another pair, or paid in another currency');
  if (readCell(entry.text, line.reading.mark).kind !== 'quantity') throw new InputError('it is not a number');
  const given = line.quantity(entry);
  const quantity: Quantity = {
    ...given,
    currency: given.currency ?? entry.unit.currency ?? line.first('outsideCurrency')?.text,
  };
  const strike = 'strike' in trade && typeof trade.strike === 'number' ? trade.strike : undefined;
  const value = markAmount(quantity, trade, market, strike);
  const names = currenciesOf(market);
  if (!amount.safeParse(value).success) throw new InputError('it is too large');
  if (quantity.measure) return value;
  if (quantity.currency) {
    if (value !== quantity.value) line.notes.push(`${entry.header} is converted to ${names?.domestic} at spot`);
    return value;
  }
  const size = Math.abs(trade.notional ?? 1) * (notionalOf(trade).currency === 'foreign' ? market.spot : 1);
  if (value && Math.abs(value) < LEAST_AMOUNT * size)
    throw new InputError('it is too small for an amount; give its unit, such as %, pips or a currency');
  line.notes.push(`${entry.header} is taken as an amount${names ? ` in ${names.domestic}` : ''}`);
  return value;
}

/** From the holder's side. A list with no negative mark may give only sizes. */
function signed(line: Line, { header }: Entry, trade: Trade, value: number): number {
  const sign = signOfValue(trade);
  const mayBeSize = !line.reading.hasSignedMarks;
  if (sign * value >= 0) {
    if (!sign && value && mayBeSize && (trade.notional ?? 1) < 0)
      line.notes.push(`${header} is taken as the seller’s gain, as it is written`);
    return value;
  }
  if (!mayBeSize)
    throw new InputError('it has the wrong sign for the option’s side, so it may be a profit or the other party’s');
  line.notes.push(`${header} of a sold option is taken as negative`);
  return -value;
}

function dateOf(line: Line, isOwn: boolean): string | undefined {
  const entry = line.all('outsideDate').find(({ header }) => (header === 'outsideDate') === isOwn);
  if (!entry) return isOwn ? undefined : line.reading.pairs[0].valuationDate;
  const date = readWhen(line, entry);
  if (!isDate(date)) throw new InputError(`its ${entry.header} is no date`);
  return String(date);
}

export function readMark(line: Line, trade: Trade): Pick<Trade, 'outsidePrice' | 'outsideDate'> | undefined {
  const [market] = line.reading.pairs;
  const entry = markIn(line, market);
  if (!entry && !line.isOwn) return undefined;
  try {
    if (!entry) return { outsideDate: dateOf(line, true) };
    const isOwn = line.isOwn && entry.header === 'outsidePrice';
    const outsideDate = dateOf(line, isOwn);
    if (isOwn) return { outsidePrice: line.quantity(entry).value, outsideDate };
    return { outsidePrice: signed(line, entry, trade, amountOf(line, entry, trade, market)), outsideDate };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    line.notes.push(`${entry?.header ?? 'outsideDate'} gives no outside price, as ${error.message}`);
    return undefined;
  }
}
