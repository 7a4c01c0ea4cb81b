// A vendor's vols belong to the vendor's forward, rate and clock. Beside ours they must still give the file's prices.
import { groupBy, largest, median } from '../../numerics/arrays.ts';
import { LIMITS } from '../../format/limits.ts';
import { figure } from '../../format/errors.ts';
import { type When, whenLabel } from '../../format/when.ts';
import { listOf } from '../options.ts';
import type { ListedOption, Reading } from '../reading.ts';
import { quotedVol } from './chain-sense.ts';
import { midPrice, type Term, volOfPrice } from './parity.ts';
import { divisorOf, type Units } from './units.ts';

/** Just over 0.001, so that a filler of that size is not taken for a vol. */
export const LEAST_VOL = 0.0011;

/** Vendors fill a vol that they could not compute with zero, a crumb, or a cap. */
export const isPlaceholder = (vol: number): boolean => !(vol > LEAST_VOL && vol < LIMITS.vol);

/** A wrong forward shows most near the money, where prices are also the surest. */
const CHECKED_STRIKES = 8;
/** How far a vol may lie outside its price's, as a share of itself. A last trade may be hours older than its vol. */
const SLACK = { quoted: 0.01, traded: 0.05 };
/** One miss, or fewer than this share, are stale quotes, not another forward. */
const MOST_MISSES = 1 / 3;

/** Half the last digit of a price, by which it may have been rounded. */
const halfTick = (price: number): number =>
  0.5 * 10 ** -(String(Number(price.toPrecision(10))).split('.')[1]?.length ?? 0);

/** If an expiry's vols miss its prices, the typical miss in vol. `options` are those that are used, as European. */
export function missOfQuotedVols(options: ListedOption[], term: Term, units: Units): number | undefined {
  const distance = ({ strike }: ListedOption): number => Math.abs(Math.log(strike / term.forward));
  const checks = options
    .toSorted((a, b) => distance(a) - distance(b))
    .flatMap((listed) => {
      const quoted = quotedVol(listed);
      const price = midPrice(listed);
      const vol = quoted ? quoted.value / divisorOf(quoted, units) : 0;
      const implied = price && listed.option ? volOfPrice(listed, price, term) : 0;
      if (!price || isPlaceholder(vol) || isPlaceholder(implied)) return [];
      const { bid, ask, mid } = listed.fields;
      const reach = bid && ask ? (ask.value - bid.value) / 2 : halfTick(price);
      const slack = vol * ((bid && ask) || mid ? SLACK.quoted : SLACK.traded);
      const lowest = volOfPrice(listed, price - reach, term) - slack;
      const highest = (volOfPrice(listed, price + reach, term) || Infinity) + slack;
      return [{ isMiss: vol < lowest || vol > highest, gap: Math.abs(vol - implied) }];
    })
    .slice(0, CHECKED_STRIKES);
  const misses = checks.filter(({ isMiss }) => isMiss);
  return misses.length > Math.max(1, MOST_MISSES * checks.length) ? median(misses.map(({ gap }) => gap)) : undefined;
}

export interface Miss {
  when: When;
  gap: number;
  isReplaced: boolean;
}

export function noteMisses(misses: Miss[], reading: Reading): void {
  for (const [isReplaced, group] of groupBy(misses, (miss) => miss.isReplaced)) {
    const expiries = listOf(
      group.map(({ when }) => whenLabel(when)),
      6,
    );
    const points = figure(100 * largest(group.map(({ gap }) => gap)), 2);
    const outcome = isReplaced
      ? 'so vols there are implied from the prices (--vols-from)'
      : 'so options there will not price at their quotes: check the rates, or use the prices (--vols-from prices)';
    reading.doubt(
      `At ${expiries} the file's vols miss those of its own prices by up to ${points} vol points, ${outcome}.`,
    );
  }
}
