// What a chain's prices say by themselves, through put-call parity: C − P = discount × (F − K).
import { groupBy, median } from '../../numerics/arrays.ts';
import { impliedDeviation } from '../../numerics/black.ts';
import type { Maturity } from '../../market/basis.ts';
import type { ListedOption } from '../reading.ts';

export const PRICE_FIELDS = ['bid', 'ask', 'mid', 'last'] as const;

export const hasNoBid = ({ fields }: ListedOption): boolean =>
  fields.bid !== undefined && !((fields.bid?.value ?? 0) > 0);

export function midPrice(listed: ListedOption): number | undefined {
  const { bid, ask, mid, last } = listed.fields;
  if (hasNoBid(listed) || (bid && ask && ask.value < bid.value)) return undefined;
  const price = bid && ask ? (bid.value + ask.value) / 2 : (mid ?? last)?.value;
  return price && price > 0 ? price : undefined;
}

export type Term = Pick<Maturity, 'forward' | 'discount' | 'time'>;

/** The vol at which the option, if European, has this price; 0 if there is none. */
export function volOfPrice({ strike, option }: ListedOption, price: number, { forward, discount, time }: Term): number {
  const x = Math.log(strike / forward);
  const intrinsic = Math.max(0, (option === 'call' ? -1 : 1) * Math.expm1(x));
  return (impliedDeviation(x, price / (discount * forward) - intrinsic) ?? 0) / Math.sqrt(time);
}

export interface Pair {
  strike: number;
  call: ListedOption;
  put: ListedOption;
}

/** The strikes of one expiry that have both a call and a put. */
export const pairsOf = (options: ListedOption[]): Pair[] =>
  [...groupBy(options, ({ strike }) => strike)].flatMap(([strike, listed]) => {
    const [call, put] = ['call', 'put'].map((side) => listed.find(({ option }) => option === side));
    return call && put && strike > 0 ? [{ strike, call, put }] : [];
  });

/** C − P at the `count` strikes nearest the money, in the order of their strikes. */
function gapsOf(options: ListedOption[], count: number): { strike: number; gap: number }[] {
  return pairsOf(options)
    .map(({ strike, call, put }) => ({ strike, gap: (midPrice(call) ?? NaN) - (midPrice(put) ?? NaN) }))
    .filter(({ gap }) => Number.isFinite(gap))
    .sort((a, b) => Math.abs(a.gap) - Math.abs(b.gap))
    .slice(0, count)
    .sort((a, b) => a.strike - b.strike);
}

/** Enough for their median to outvote two stale quotes. */
const PARITY_STRIKES = 5;

/** The calls and puts that parity reads. */
export function nearestPairs(options: ListedOption[]): ListedOption[] {
  const strikes = gapsOf(options, PARITY_STRIKES).map(({ strike }) => strike);
  return options.filter(({ strike }) => strikes.includes(strike));
}

/** One expiry's forward: K + (C − P)/discount, or K/(1 − (C − P)) where prices are in the coin. */
export function parityForward(options: ListedOption[], discount: number, inCoins: boolean): number | undefined {
  const forwards = gapsOf(options, PARITY_STRIKES).map(({ strike, gap }) =>
    inCoins ? strike / (1 - gap) : strike + gap / discount,
  );
  return forwards.length && median(forwards) > 0 ? median(forwards) : undefined;
}

/** The strikes of each expiry through which the line is drawn, paired half their number apart. */
const SLOPE_STRIKES = 12;

/** The line C − P = intercept − steepness × K, over all expiries. In cash its steepness is a discount factor. */
export function parityLine(listed: ListedOption[]): { steepness: number; intercept: number } | undefined {
  const lines = [...groupBy(listed, ({ when }) => when).values()].flatMap((options) => {
    const gaps = gapsOf(options, SLOPE_STRIKES);
    const half = Math.ceil(gaps.length / 2);
    return gaps.slice(half).map((far, i) => {
      const steepness = (gaps[i].gap - far.gap) / (far.strike - gaps[i].strike);
      return { steepness, intercept: far.gap + steepness * far.strike };
    });
  });
  if (!lines.length) return undefined;
  return {
    steepness: median(lines.map(({ steepness }) => steepness)),
    intercept: median(lines.map(({ intercept }) => intercept)),
  };
}

/** An option with each of its prices multiplied by a factor, or with none of them if that is undefined. */
export function withPrices(listed: ListedOption, factor: number | undefined): ListedOption {
  const fields = { ...listed.fields };
  for (const field of PRICE_FIELDS) {
    const price = fields[field];
    fields[field] = factor === undefined ? undefined : price && { ...price, value: price.value * factor };
  }
  return { ...listed, fields };
}
