// Which pair a line is on, and what its currencies say of the option.
import { InputError } from '../../format/errors.ts';
import { currenciesOf } from '../../workspace/conventions.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import { currencyCode } from '../words/quantities.ts';
import { findPair, isCurrency } from '../words/vocabulary.ts';
import { LEG_NAMES, squeezed } from './headers.ts';
import type { Line } from './line.ts';

export type Side = 'foreign' | 'domestic';

export const currencyOfLeg = (line: Line, leg: string): string | undefined =>
  line.first(`${leg}Currency`)?.text.toUpperCase();

/** Each name that the line gives its underlying. A pair may lie in two columns, or among the product's words. */
function namesIn(line: Line): string[] {
  const cells = line.texts('pair');
  const isSplit = cells.length === 2 && cells.every((cell) => isCurrency(cell.toUpperCase()));
  const first = currencyOfLeg(line, 'first');
  const second = currencyOfLeg(line, 'second');
  return [
    ...(isSplit ? [cells.join('')] : cells),
    ...(first && second ? [first + second] : []),
    ...line.texts('words').flatMap((text) => findPair(text) ?? []),
  ];
}

export function marketOf(line: Line): MarketSpec {
  const { pairs } = line.reading;
  const names = namesIn(line);
  const legs = [...new Set(LEG_NAMES.flatMap((leg) => currencyOfLeg(line, leg) ?? []))];
  const named = names.flatMap((name) => findPair(name) ?? []);
  const market = pairs.find((pair) => {
    const both = Object.values(currenciesOf(pair) ?? {});
    const isNamed = named.length
      ? named.every((name) => name === both.join(''))
      : !names.length || names.some((name) => squeezed(name) === squeezed(pair.underlying));
    return isNamed && (!both.length || legs.every((currency) => both.includes(currency)));
  });
  if (market) return market;
  const { underlying } = pairs[0];
  const given = names.find((name) => (findPair(name) ?? name) !== findPair(underlying)) ?? legs.join('/');
  const isInverse = findPair(given) === findPair(underlying)?.replace(/(...)(...)/, '$2$1') && named.length > 0;
  throw new InputError(`it is on ${given}, and the market is ${underlying}${isInverse ? ', the other way up' : ''}`);
}

/** Which of the market's currencies this is. Nothing for an equity, whose currency has no name here. */
export function sideOf(currency: string | undefined, market: MarketSpec, what: string): Side | undefined {
  const names = currenciesOf(market);
  if (!names || currency === undefined) return undefined;
  const side = (['foreign', 'domestic'] as const).find((key) => names[key] === currencyCode(currency));
  if (!side) throw new InputError(`its ${what} is in ${currency}, which is no currency of ${market.underlying}`);
  return side;
}

const ON_A_CURRENCY = /\b([a-z]{3}) ?(call|put)\b/gi;

/** The words that name the product, with "USD call" or a call currency turned into what that is on the foreign currency. */
export function productWords(line: Line, market: MarketSpec): string[] {
  const options = new Set<string>();
  const add = (option: string, currency: string): void => {
    const isTurned = sideOf(currency, market, option) === 'domestic';
    options.add((option === 'call') === isTurned ? 'put' : 'call');
  };
  const pair = new RegExp(Object.values(currenciesOf(market) ?? { none: '$^' }).join('[-/ ]?'), 'gi');
  const words = line.texts('words').map((text) =>
    text.replace(pair, '').replace(ON_A_CURRENCY, (whole, code: string, option: string) => {
      if (!isCurrency(code.toUpperCase())) return whole;
      add(option.toLowerCase(), code);
      return '';
    }),
  );
  for (const option of ['call', 'put']) {
    const currency = currencyOfLeg(line, option);
    if (currency) add(option, currency);
  }
  return [...words, ...options];
}
