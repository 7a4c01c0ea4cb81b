import { NAMED_CUTS } from '../format/time-of-day.ts';
import type { Conventions, MarketSpec } from './market-schema.ts';

const MAJORS = ['USD', 'EUR', 'GBP', 'AUD', 'NZD', 'CAD', 'CHF', 'NOK', 'SEK', 'DKK', 'JPY'];
/** The premium is paid in whichever currency comes first here (Clark, 2011); JPY gives way to every other. */
const PREMIUM_ORDER = MAJORS.slice(0, -1);
const NEXT_DAY_AGAINST_USD = ['CAD', 'TRY', 'PHP', 'RUB', 'KZT', 'PKR'];
const LATIN_AMERICAN = ['MXN', 'BRL', 'CLP', 'COP', 'PEN', 'ARS'];

const STOCK_MARKET_CLOSE = '16:00 America/New_York';

type Identity = Pick<MarketSpec, 'underlying' | 'assetClass'>;

/** The two currencies of an FX underlying written EURUSD or EUR/USD. */
export function currenciesOf({ underlying, assetClass }: Identity): { foreign: string; domestic: string } | undefined {
  const match = assetClass === 'equity' ? null : /^([A-Z]{3})[/ .-]?([A-Z]{3})$/.exec(underlying.toUpperCase());
  return match ? { foreign: match[1], domestic: match[2] } : undefined;
}

function premiumRank(currency: string): number {
  if (currency === 'JPY') return 99;
  return PREMIUM_ORDER.includes(currency) ? PREMIUM_ORDER.indexOf(currency) : 50;
}

/** What the interbank market assumes for this underlying. */
export function defaultConventions(market: Identity): Conventions {
  const common = { strangle: 'smile', daysPerYear: 365, forwardDeltaAfter: null, atmForwardAfter: null } as const;
  const pair = currenciesOf(market);
  if (!pair)
    return { ...common, delta: 'forward', premiumAdjusted: false, atm: 'forward', spotLag: 0, cut: STOCK_MARKET_CLOSE };
  const both = [pair.foreign, pair.domestic];
  const major = both.every((currency) => MAJORS.includes(currency));
  return {
    ...common,
    delta: major ? 'spot' : 'forward',
    forwardDeltaAfter: major ? '1Y' : null,
    premiumAdjusted: premiumRank(pair.foreign) <= premiumRank(pair.domestic),
    atm: both.some((currency) => LATIN_AMERICAN.includes(currency)) ? 'forward' : 'straddle',
    spotLag: both.includes('USD') && both.some((currency) => NEXT_DAY_AGAINST_USD.includes(currency)) ? 1 : 2,
    cut: NAMED_CUTS.NY,
  };
}

export const conventionsOf = (market: Identity & Pick<MarketSpec, 'conventions'>): Conventions => ({
  ...defaultConventions(market),
  ...market.conventions,
});

/** One pip of the exchange rate; for an equity, one cent. */
export const pipSize = (market: Identity): number =>
  market.assetClass === 'equity' ||
  ['JPY', 'HUF', 'KRW', 'CLP', 'COP', 'IDR', 'INR', 'RUB', 'THB'].includes(currenciesOf(market)?.domestic ?? '')
    ? 0.01
    : 0.0001;

/** By the domestic currency, where it is not 0.0001. Two sizes mean that onshore and offshore, or vendors, differ. */
const FORWARD_POINTS: Record<string, number[] | undefined> = {
  JPY: [0.01],
  HUF: [0.01],
  THB: [0.01],
  ISK: [0.01],
  CZK: [0.001],
  CLP: [1],
  COP: [1, 0.01],
  IDR: [1, 0.01],
  VND: [1],
  KRW: [0.01, 1],
  INR: [0.01, 1, 0.0001],
  RUB: [0.0001, 0.01],
  TWD: [0.001, 1, 0.0001],
  PHP: [0.01, 1, 0.001, 0.0001],
};

/** What one forward point may add to spot, the most usual first. A metal's points are dollars or cents. */
export function forwardPoints(market: Identity): number[] {
  const pair = currenciesOf(market);
  if (!pair) return [0.01];
  return /^X(?:AU|AG|PT|PD)$/.test(pair.foreign) ? [1, 0.01] : (FORWARD_POINTS[pair.domestic] ?? [0.0001]);
}
