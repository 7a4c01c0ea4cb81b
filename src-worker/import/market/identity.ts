// Which underlying a reading is of.
import { currenciesOf } from '../../workspace/conventions.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import { InputError } from '../../format/errors.ts';
import { listOf, Question, quoted } from '../options.ts';
import { findPair, isCurrency, pairsNear } from '../words/vocabulary.ts';
import type { Reading } from '../reading.ts';

/** "eur/usd" and "EURUSD" are one pair. */
export const compact = (name?: string): string | undefined => name?.toUpperCase().replace(/[/ .-]/, '');

/** Quotes by delta are a currency's; only those by strike or moneyness can be anything's. */
const isByStrike = ({ listed, entries }: Reading): boolean => !!listed || entries.some(({ level }) => level);

/** Six letters, half of them a known currency or both halves in ISO 4217. NASDAQ is not one. */
function isPairName(name: string): boolean {
  const halves = Object.values(currenciesOf({ underlying: name }) ?? {});
  const isListed = (code: string): boolean => Intl.supportedValuesOf('currency').includes(code);
  return halves.some(isCurrency) || (halves.length > 0 && halves.every(isListed));
}

/** A slip in a pair's name must not turn it into an equity, or into another pair. */
function requireNoSlip(name: string): void {
  const letters = compact(name) ?? '';
  const isMeant = letters.length > 7 || findPair(letters) === letters || /^[A-Z]{3}USD[CT]$/.test(letters);
  const near = isMeant ? [] : pairsNear(letters);
  if (near.length)
    throw new Question(
      `${quoted(name)} is not a currency pair: write ${listOf(near, 3)} if that is meant (--underlying), or say that it is an equity (--asset-class equity).`,
      'assetClass',
      ['equity'],
    );
}

function isEquity(reading: Reading, ownPair: string | undefined): boolean {
  const { options, found } = reading;
  if (options.assetClass) return options.assetClass === 'equity';
  const into = options.into?.market;
  const name = options.underlying ?? (ownPair || into ? undefined : found.name);
  if (name === undefined) return !ownPair && (!!found.isEquity || into?.assetClass === 'equity');
  if (into && compact(into.underlying) === compact(name)) return into.assetClass === 'equity';
  requireNoSlip(name);
  if (isByStrike(reading)) return !isPairName(name);
  return !currenciesOf({ underlying: name }) && into?.assetClass === 'equity';
}

/** A month fixes a date only for listed options. */
export function noteMonths({ assetClass }: Pick<MarketSpec, 'assetClass'>, reading: Reading): void {
  const { monthAt } = reading.found;
  if (!monthAt) return;
  if (assetClass !== 'equity')
    throw new InputError(`At ${monthAt} the expiry is only a month, which fixes no date in FX: write the date.`);
  reading.doubt('Expiries that give only a month are taken as its third Friday.');
}

export function identify(reading: Reading): Pick<MarketSpec, 'underlying' | 'assetClass'> {
  const { options, found, entries } = reading;
  const into = options.into?.market;
  const quotes = entries.filter(({ key }) => key !== 'spot' && key !== 'points');
  const pairs = [...new Set(quotes.flatMap(({ pair }) => pair ?? []))];
  const asked = options.underlying ?? into?.underlying ?? 'an equity';
  if (
    found.isOre &&
    !pairs.includes(compact(asked) ?? '') &&
    (options.assetClass === 'equity' || (options.underlying && !isPairName(asked)))
  )
    throw new InputError(
      `Of ORE's keys only the FX ones are read, here of ${listOf(pairs)}, so the file gives no quote of ${asked}.`,
    );
  if (pairs.length > 1 && !pairs.includes(compact(options.underlying ?? into?.underlying) ?? ''))
    throw new Question(`The file holds ${listOf(pairs)}: choose one pair (--underlying).`, 'underlying', pairs);
  const filePair = pairs.length > 1 ? undefined : (pairs[0] ?? found.pair);
  const equity = isEquity(reading, filePair);
  const inherited = equity === (into?.assetClass === 'equity') ? into?.underlying : undefined;
  const underlying = options.underlying ?? (equity ? (found.name ?? inherited ?? 'Equity') : (filePair ?? inherited));
  if (!underlying)
    throw new Question(
      'The file names no currency pair: state it (--underlying EURUSD), or say that it is an equity (--asset-class equity).',
      'underlying',
    );
  if (equity && reading.listed && found.name && !compact(found.name)?.startsWith(compact(underlying) ?? ''))
    reading.doubt(`The file says ${found.name}, and is read as ${underlying}.`);
  if (equity && !options.assetClass && !into && (options.underlying ?? found.name))
    reading.assumed.add(`${underlying} is no currency pair, so it is taken as an equity (--asset-class).`);
  if (equity) return { underlying, assetClass: 'equity' };
  if (!currenciesOf({ underlying }))
    throw new Question(
      `${JSON.stringify(underlying)} is not a currency pair such as EURUSD; for an equity, say so (--asset-class equity).`,
      'assetClass',
    );
  if (filePair && filePair !== compact(underlying))
    reading.doubt(`The file says ${filePair}, and is read as ${underlying}.`);
  return { underlying: compact(underlying) ?? underlying };
}
