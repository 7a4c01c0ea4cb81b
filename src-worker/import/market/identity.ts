// Which underlying a reading is of.
import { currenciesOf } from '../../workspace/conventions.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import { listOf, Question } from '../options.ts';
import type { Reading } from '../reading.ts';

/** "eur/usd" and "EURUSD" are one pair. */
export const compact = (name?: string): string | undefined => name?.toUpperCase().replace(/[/ .-]/, '');

function isEquity({ options, found }: Reading, ownPair: string | undefined): boolean {
  if (options.assetClass) return options.assetClass === 'equity';
  const isPair = options.underlying ? !!currenciesOf({ underlying: options.underlying }) : !!ownPair;
  return !isPair && (!!found.isEquity || options.into?.market.assetClass === 'equity');
}

export function identify(reading: Reading): Pick<MarketSpec, 'underlying' | 'assetClass'> {
  const { options, found, entries } = reading;
  const into = options.into?.market;
  const quotes = entries.filter(({ key }) => key !== 'spot' && key !== 'points');
  const pairs = [...new Set(quotes.flatMap(({ pair }) => pair ?? []))];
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
