// Where the time of day gives a trade something that its holder would not expect.
import type { Warning } from '../format/errors.ts';
import type { Market } from '../market/market.ts';
import type { Moment } from '../format/moment.ts';
import { INSTANT } from '../numerics/arrays.ts';

/** Each message follows the trade's name. */
export function cutDoubts({ timeline, curves, spec }: Market, expiry: Moment, cut?: string): Warning[] {
  const { today, weightOf } = timeline;
  if (today === undefined)
    return cut ? [{ code: 'no-calendar', message: 'has a cut, which has no effect without a valuation date' }] : [];
  const isLaterToday = expiry.time > 0 && expiry.expiryDate === spec.valuationDate;
  const isExLater = ({ exDate }: { exDate: Moment }): boolean =>
    exDate.expiryDate === expiry.expiryDate && exDate.time > expiry.time + INSTANT;
  const doubts = [
    isLaterToday &&
      weightOf?.(today) !== weightOf?.(today + 1) && {
        code: 'cut-weight',
        message: `expires later today, and the hours until then carry tomorrow's weight of ${weightOf?.(today + 1)}, not today's of ${weightOf?.(today)}`,
      },
    curves.dividends.some(isExLater) && {
      code: 'cut-dividend',
      message:
        "expires on an ex-date before the market's cut, when spot drops, so it is valued with that dividend still in spot",
    },
  ];
  return doubts.filter((doubt) => doubt !== false);
}
