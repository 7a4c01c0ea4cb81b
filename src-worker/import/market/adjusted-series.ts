// After a split or a merger, a chain may list a second series under the same name, for another deliverable.
import { groupBy, median, minimumBy } from '../../numerics/arrays.ts';
import { figure } from '../../format/errors.ts';
import { type When, whenLabel } from '../../format/when.ts';
import type { ListedOption, Reading } from '../reading.ts';
import { midPrice } from './parity.ts';

/** Two series of one deliverable, such as a weekly and a monthly, have forwards closer than this. */
const SAME_FORWARD = 0.02;

interface Match {
  call: ListedOption;
  put: ListedOption;
  forward: number;
}

/** An option with no bid is still known to be cheap. */
const roughPrice = (listed: ListedOption): number => midPrice(listed) ?? (listed.fields.ask?.value ?? NaN) / 2;

/** Each call of one strike with each put, and the forward that parity gives them. Two series are all that is sought. */
function matchesOf(lines: ListedOption[], discount: number): Match[] {
  const [calls, puts] = ['call', 'put'].map((side) => lines.filter(({ option }) => option === side).slice(0, 2));
  return calls
    .flatMap((call) =>
      puts.map((put) => ({ call, put, forward: call.strike + (roughPrice(call) - roughPrice(put)) / discount })),
    )
    .filter(({ forward }) => forward > 0);
}

function standardSeries(options: ListedOption[], spot: number, discount: number, reading: Reading): ListedOption[] {
  const strikes = [...groupBy(options, ({ strike }) => strike).values()].map((lines) => ({
    lines,
    matches: matchesOf(lines, discount),
  }));
  const doubled = strikes.filter(({ matches }) => matches.length > 1);
  if (!doubled.length) return options;
  const nearest = (matches: Match[], level: number): Match =>
    minimumBy(matches, ({ forward }) => Math.abs(forward - level));
  const ways = doubled.map(({ matches }) => {
    const standard = nearest(matches, spot / discount);
    const other = matches.find(({ call, put }) => call !== standard.call && put !== standard.put);
    return { standard: standard.forward, other: other?.forward };
  });
  const standard = median(ways.map((way) => way.standard));
  const other = median(ways.flatMap((way) => way.other ?? []));
  if (!(Math.abs(other / standard - 1) > SAME_FORWARD)) return options;
  const kept = strikes.flatMap(({ lines, matches }) => {
    if (!matches.length) return lines;
    const { call, put, forward } = nearest(matches, standard);
    return Math.abs(forward - standard) < Math.abs(forward - other) ? [call, put] : [];
  });
  reading.doubt(
    `At ${whenLabel(options[0].when)}, ${options.length - kept.length} options are of a second series, whose forward by parity is ${figure(other)} and not ${figure(standard)}; they are left out.`,
  );
  return kept;
}

/** Where strikes are listed twice and parity gives two forwards, the series whose forward is nearer spot's. */
export function withoutAdjustedSeries(
  listed: ListedOption[],
  spot: number,
  discountAt: (when: When, place: string) => number,
  reading: Reading,
): ListedOption[] {
  if (!spot) return listed;
  return [...groupBy(listed, ({ when }) => when)].flatMap(([when, options]) =>
    standardSeries(options, spot, discountAt(when, options[0].place), reading),
  );
}
