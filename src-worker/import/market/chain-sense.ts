// Checks of sense on a chain, before its prices are believed: their sides, their units and those of the strikes.
import { groupBy, largest, median, sum } from '../../numerics/arrays.ts';
import { figure, InputError } from '../../format/errors.ts';
import type { When } from '../../format/when.ts';
import { resolveBasis } from '../../market/basis.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import { withoutAdjustedSeries } from './adjusted-series.ts';
import { listOf, Question } from '../options.ts';
import type { ListedOption, Reading } from '../reading.ts';
import type { Figure } from '../words/numbers.ts';
import { midPrice, pairsOf, parityLine, withPrices } from './parity.ts';

/** Each is the ratio, either way, within which a figure counts as the one expected. */
const RATIO = {
  /** In cash, C − P falls with the strike by a discount factor, which is near 1. */
  cashSlope: 2,
  /** In the coin it falls by 1/F, which is near 1 too for a coin worth about a dollar. */
  cryptoCashSlope: 1.15,
  /** Short of ten, so that prices in tenths or cents are never taken as cash. */
  anyCashSlope: 8,
  /** In the coin, C − P is 1 at a strike of zero. */
  coinIntercept: 1.25,
  /** The middle strike against a thousand times spot. */
  strikesToSpot: 3,
  /** An option struck this near spot cannot be almost worthless. */
  nearMoney: 1.15,
  /** The forward that one strike implies, against the expiry's. */
  sameForward: 1.25,
  /** Of a call's vol and its put's that are further apart, one is a filler. */
  realVols: 5,
};
/** Prices are too small for cash if the dearest is under a few coins, and under this share of spot. */
const SPECK = { most: 3, ofSpot: 0.0005, ofCryptoSpot: 0.005 };
/** A call and a put have nearly one price if they differ by less than this share of their strike. */
const SAME_PRICE = 0.05;

export function quotedVol({ fields }: ListedOption): Figure | undefined {
  const bid = fields['vol bid'];
  const ask = fields['vol ask'];
  const sides =
    bid && ask && bid.value > 0 && ask.value >= bid.value
      ? { ...bid, value: (bid.value + ask.value) / 2, spread: ask.value - bid.value }
      : undefined;
  return fields.vol ? { spread: sides?.spread, ...fields.vol } : sides;
}

const isWithin = (value: number, centre: number, ratio: number): boolean =>
  Math.abs(Math.log(value / centre)) < Math.log(ratio);

const typicalStrike = (listed: ListedOption[]): number => median(listed.map(({ strike }) => strike));

function requireSides(listed: ListedOption[]): void {
  if (listed.some(({ option }) => option) || listed.some(quotedVol) || !listed.some(midPrice)) return;
  throw new Question(
    'The table has prices and no vols, and nothing says whether they are of calls or of puts: say which (--option-type call or put).',
    'optionType',
    ['call', 'put'],
  );
}

/** While a market is open, even a worthless option has an ask. */
const MOST_UNQUOTED = 0.6;

/** Saved overnight, a chain has zeros for bids and asks, and vols computed from those zeros. Its few quotes are stale. */
function requireOpenMarket(listed: ListedOption[]): void {
  const unquoted = listed.filter(
    ({ fields: { bid, ask, last } }) => bid?.value === 0 && ask?.value === 0 && last?.value,
  );
  if (unquoted.length > MOST_UNQUOTED * listed.length)
    throw new Question(
      `${unquoted.length} of ${listed.length} options have a bid and an ask of zero, as when the market is closed. To use the last prices, ignore the columns of bids, asks and vols (--roles).`,
      'roles',
    );
}

/** A call gets cheaper as the strike rises, and a put dearer. Where both do the opposite, their columns were mistaken. */
function rightWayRound(listed: ListedOption[], reading: Reading): ListedOption[] {
  const trend = (side: ListedOption['option']): number => {
    const ofSide = listed.filter((one) => one.option === side && one.when === listed[0].when && midPrice(one));
    const step = (one: ListedOption, i: number): number =>
      Math.sign(((midPrice(one) ?? 0) - (midPrice(ofSide[i]) ?? 0)) * (one.strike - ofSide[i].strike));
    return sum(ofSide.slice(1).map(step));
  };
  const { optionType } = reading.options;
  if (optionType && trend(optionType) * (optionType === 'call' ? 1 : -1) > 1)
    throw new Question(`The prices move with the strike as no ${optionType}'s do (--option-type).`, 'optionType', [
      'call',
      'put',
    ]);
  if (trend('call') <= 0 || trend('put') >= 0) return listed;
  reading.doubt('Going by their prices, the columns first taken as calls are puts, and the others calls.');
  return listed.map((one) => ({ ...one, option: one.option === 'call' ? 'put' : 'call' }));
}

/** Some vendors list strikes in thousandths. Spot shows it, or else parity does. */
function inSpotUnits(listed: ListedOption[], spot: number, reading: Reading): ListedOption[] {
  const line = spot ? undefined : parityLine(listed);
  const byParity =
    !!line && isWithin(line.steepness, 0.001, RATIO.cashSlope) && !isWithin(line.intercept, 1, RATIO.coinIntercept);
  if (!byParity && !isWithin(typicalStrike(listed), 1000 * spot, RATIO.strikesToSpot)) return listed;
  const evidence = byParity ? 'what put-call parity allows' : 'spot';
  reading.doubt(`The strikes are about a thousand times ${evidence}, so they are taken as thousandths.`);
  return listed.map((option) => ({ ...option, strike: option.strike / 1000 }));
}

/** In the coin, C − P = 1 − K/F. With one side only, prices that are all specks beside spot suggest it. */
function premiumUnit(listed: ListedOption[], spot: number, reading: Reading): 'cash' | 'coin' | 'unknown' {
  const line = parityLine(listed);
  const level = spot || typicalStrike(listed);
  const dearest = largest(listed.map((option) => midPrice(option) ?? 0));
  if (line && line.steepness > 0) {
    const isCash = isWithin(line.steepness, 1, reading.found.isCrypto ? RATIO.cryptoCashSlope : RATIO.cashSlope);
    if (!isCash && isWithin(line.intercept, 1, RATIO.coinIntercept)) return 'coin';
    return isWithin(line.steepness, 1, RATIO.anyCashSlope) ? 'cash' : 'unknown';
  }
  const nearsSpot = listed.some(({ strike }) => isWithin(strike, level, RATIO.nearMoney));
  const areSpecks =
    dearest > 0 &&
    dearest < SPECK.most &&
    dearest < (reading.found.isCrypto ? SPECK.ofCryptoSpot : SPECK.ofSpot) * level;
  if (!areSpecks || !(nearsSpot || reading.found.isCrypto)) return 'cash';
  return reading.found.isCrypto ? 'coin' : 'unknown';
}

/** The chain with its strikes in spot's units, and without prices that make no sense. */
export function sensibleChain(
  lines: ListedOption[],
  market: MarketSpec,
  reading: Reading,
): { listed: ListedOption[]; inCoins: boolean } {
  const { spot } = market;
  requireSides(lines);
  requireOpenMarket(lines);
  const rates = resolveBasis({ ...market, spot: 1, foreign: 0, forwards: undefined, dividends: undefined });
  const discountAt = (when: When, place: string): number =>
    rates.maturity(rates.timeline.resolve(when, `At ${place}`, [])).discount;
  const scaled = inSpotUnits(rightWayRound(lines, reading), spot, reading);
  const listed = withoutAdjustedSeries(scaled, spot, discountAt, reading);
  const unit = reading.options.premium ?? premiumUnit(listed, spot, reading);
  if (unit === 'coin') reading.assumed.add('The prices are in units of the underlying (--premium).');
  if (unit !== 'unknown') return { listed, inCoins: unit === 'coin' };
  if (listed.some(quotedVol)) {
    reading.doubt('The prices are out of scale with the strikes, so only the vols are used (--premium).');
    return { listed: listed.map((option) => withPrices(option, undefined)), inCoins: false };
  }
  const steepness = parityLine(listed)?.steepness;
  if (steepness && steepness > 0)
    throw new InputError(
      `A call less a put changes by ${figure(steepness, 2)} for each unit of strike, where parity needs about 1: give prices and strikes in one unit, and the lines of one underlying.`,
    );
  throw new Question(
    'The prices are tiny beside the strikes: say whether they are in cash or in units of the underlying (--premium cash or coin).',
    'premium',
    ['cash', 'coin'],
  );
}

/** A call and a put of nearly one price put the forward at their strike. Far from the forward, they are another underlying's. */
export function withoutStrangers(options: ListedOption[], forward: number, reading: Reading): ListedOption[] {
  const strikes = pairsOf(options)
    .filter(({ strike, call, put }) => Math.abs((midPrice(call) ?? NaN) - (midPrice(put) ?? NaN)) < SAME_PRICE * strike)
    .map(({ strike }) => strike)
    .filter((strike) => !isWithin(strike, forward, RATIO.sameForward));
  if (strikes.length)
    reading.doubt(
      `By put-call parity the options struck at ${listOf(strikes.map(String))} are not of an underlying near ${figure(forward)}, and are left out.`,
    );
  return options.filter(({ strike }) => !strikes.includes(strike));
}

/** A gap between a call's vol and its put's, as a share of them, beyond which the vendor's forward was wrong. */
const WIDEST_VOL_GAP = 0.1;
/** The strikes of each expiry, nearest the money, at which that gap is measured. */
const COMPARED_STRIKES = 5;
/** The fewest of which a median can outvote one bad quote. */
const FEWEST_GAPS = 3;

/** A call and a put of one strike have one vol. Where the file's do not, prices are the better witness. */
export function trustsQuotedVols(listed: ListedOption[], spot: number, reading: Reading): boolean {
  if (reading.options.volsFrom) return reading.options.volsFrom === 'file';
  const level = spot || typicalStrike(listed);
  const gaps = [...groupBy(listed, ({ when }) => when).values()].flatMap((options) =>
    pairsOf(options)
      .sort((a, b) => Math.abs(a.strike - level) - Math.abs(b.strike - level))
      .slice(0, COMPARED_STRIKES)
      .map(({ call, put }) => Math.log((quotedVol(call)?.value ?? NaN) / (quotedVol(put)?.value ?? NaN)))
      .filter((gap) => Math.abs(gap) < Math.log(RATIO.realVols)),
  );
  const gap = Math.abs(median(gaps));
  if (gaps.length < FEWEST_GAPS || gap < WIDEST_VOL_GAP) return true;
  const hasPrices = !!parityLine(listed);
  const finding = `Near the money the file's call and put vols disagree by ${figure(100 * gap, 2)}% of their size`;
  reading.doubt(
    hasPrices
      ? `${finding}, so vols are implied from the prices (--vols-from).`
      : `${finding}, so the smile has a step at the forward.`,
  );
  return !hasPrices;
}
