// The two markets that make a triangle of one pair and a third currency.
import type { CurvePoint } from '../../../src-worker/reports/market-summary.ts';
import { currenciesOf } from '../../../src-worker/workspace/conventions.ts';
import type { MarketSpec } from '../../../src-worker/workspace/market-schema.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { withUnderlying } from '../changes/underlying.ts';

/** The currency that comes first here is the foreign one of a pair. Any other stands before JPY. */
const QUOTING_ORDER = ['XAU', 'XAG', 'EUR', 'GBP', 'AUD', 'NZD', 'USD', 'CAD', 'CHF', 'NOK', 'SEK', '', 'JPY'];

const rankOf = (currency: string): number => QUOTING_ORDER.indexOf(QUOTING_ORDER.includes(currency) ? currency : '');

export interface Completion {
  /** The pair that was typed, and the one that follows. */
  names: [string, string];
  added: string;
  shared: string;
}

/** Nothing, unless the name is a pair with one currency of the market's and one other. */
export function completionOf(market: MarketSpec, name: string): Completion | undefined {
  const held = Object.values(currenciesOf(market) ?? {});
  const typed = Object.values(currenciesOf({ underlying: name.trim() }) ?? {});
  const added = typed.find((currency) => !held.includes(currency));
  const shared = typed.find((currency) => held.includes(currency));
  if (!added || !shared) return undefined;
  const third = [added, ...held.filter((currency) => currency !== shared)].sort((a, b) => rankOf(a) - rankOf(b));
  return { names: [typed.join(''), third.join('')], added, shared };
}

export interface Answers {
  spot: number;
  /** Of the added currency. */
  rate: number;
  vols: [number, number];
}

/** Each has one flat quote, until its own are pasted. `implied` is as for `withUnderlying`. */
export function completed(
  workspace: Workspace,
  { names, added, shared }: Completion,
  { spot, rate, vols }: Answers,
  implied?: CurvePoint[],
): MarketSpec[] {
  const { market } = workspace;
  const { daysPerYear, cut } = market.conventions ?? {};
  const inShared = (pair: string, level: number): number =>
    currenciesOf({ underlying: pair })?.domestic === shared ? level : 1 / level;
  const worth = (currency: string): number => {
    if (currency === shared) return 1;
    return currency === added ? inShared(names[0], spot) : inShared(market.underlying, market.spot);
  };
  return names.map((underlying, n) => {
    const foreign = underlying.slice(0, 3);
    const domestic = underlying.slice(3);
    const curves = withUnderlying(workspace, { underlying }, implied).workspace.market;
    return {
      underlying,
      valuationDate: market.valuationDate,
      valuationTime: market.valuationTime,
      spot: Number((worth(foreign) / worth(domestic)).toPrecision(8)),
      domestic: domestic === added ? rate : curves.domestic,
      foreign: foreign === added ? rate : curves.foreign,
      ...((daysPerYear ?? cut) && { conventions: { daysPerYear, cut } }),
      quotes: [{ expiry: '1Y', atm: vols[n] }],
    };
  });
}
