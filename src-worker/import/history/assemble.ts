// One pair's series, as the workspace's columns: in decimals, on shared dates, with one figure for a bid and an ask.
import { counted, InputError } from '../../format/errors.ts';
import { LIMITS } from '../../format/limits.ts';
import { parseTenor, tenorYears, type When } from '../../format/when.ts';
import { median } from '../../numerics/arrays.ts';
import type { History } from '../../workspace/history-schema.ts';
import { divisorOf, strategyUnits, type Units, volUnits } from '../market/units.ts';
import { quoted } from '../options.ts';
import type { Entry, Reading } from '../reading.ts';
import { LARGEST_MOVE } from '../spot-history.ts';
import type { PairSeries } from './pair.ts';
import type { Point, Series } from './series.ts';

type Values = (number | null)[];
type Measured = Point & Pick<Entry, 'unit'>;

/** A ticker's vols are in percent, unless they are this small: then someone has divided them by 100. */
const LEAST_TICKER_VOL = 0.25;
/** With no vol to compare: a typical risk reversal or butterfly is 0.1 to 3 in percent, and under 0.03 as a decimal. */
const STRATEGY_IN_PERCENT = 0.04;
/** As many as an export has, so that it reads back the same. */
const DIGITS = 12;
/** Enough days to tell a column's units. */
const SAMPLE_DAYS = 200;

const isStrategy = ({ key }: Series): boolean => key === 'rr25' || key === 'bf25';
const isVol = (series: Series): boolean => series.key !== 'spot' && !isStrategy(series);

function sampled(all: Series[]): Measured[] {
  return all.flatMap(({ byDate, unit }) => {
    const stride = Math.ceil(byDate.size / SAMPLE_DAYS);
    return [...byDate.values()].filter((_, i) => i % stride === 0).map((point) => ({ ...point, unit }));
  });
}

function unitsOf({ series, underlying = '' }: PairSeries, reading: Reading): Record<'vols' | 'strategies', Units> {
  const given = reading.options.units;
  const sizeOf = (points: Measured[]): number => median(points.map(({ value }) => Math.abs(value)));
  const hasVols = series.some(isVol);
  const size = sizeOf(sampled(series.filter(hasVols ? isVol : isStrategy)));
  const isSmall = size < (hasVols ? LEAST_TICKER_VOL : STRATEGY_IN_PERCENT);
  for (const each of series) if (each.isTicker && (given ?? isSmall)) each.unit = undefined;
  const strategies = sampled(series.filter(isStrategy));
  if (!hasVols) {
    const units = given ?? (isSmall ? 'decimal' : 'percent');
    if (strategies.length && !given)
      reading.doubt(`Risk reversals and butterflies are taken as ${isSmall ? 'decimals' : 'percent'}, by their size.`);
    return { vols: units, strategies: units };
  }
  const points = sampled(series.filter(isVol));
  const vols = volUnits(points, { underlying: underlying || 'EURUSD' }, reading);
  const typical = median(points.map((point) => point.value / divisorOf(point, vols)));
  return { vols, strategies: strategyUnits(strategies, typical, vols, reading) };
}

/** A vendor writes 0 for a day with no level. */
function dropZeros(series: Series, reading: Reading): void {
  for (const [date, { value, row }] of series.byDate) {
    if (value > 0) continue;
    if (value < 0)
      throw new InputError(`At ${reading.place(row, series.column)}, ${quoted(series.title)} is below zero: ${value}.`);
    series.byDate.delete(date);
    reading.drop('zero', 'in place of a spot or a vol');
  }
}

function checkMoves(series: Series, dates: string[], reading: Reading): void {
  const points = dates.flatMap((date) => series.byDate.get(date) ?? []);
  const at = points.findIndex(
    ({ value }, i) => i && Math.abs(Math.log(value / points[i - 1].value)) > Math.log(LARGEST_MOVE),
  );
  if (at < 0) return;
  const move = `spot goes from ${points[at - 1].value} to ${points[at].value} in one step`;
  throw new InputError(`At ${reading.place(points[at].row, series.column)}, ${move}.`);
}

function valuesOf(series: Series, dates: string[], units: Units, reading: Reading): Values {
  return dates.map((date) => {
    const point = series.byDate.get(date);
    if (!point || series.key === 'spot') return point?.value ?? null;
    const value = point.value / divisorOf({ ...point, unit: series.unit }, units);
    if (Math.abs(value) > LIMITS.vol) {
      const place = reading.place(point.row, series.column);
      throw new InputError(`At ${place}, ${point.value} is past the vol limit of ${100 * LIMITS.vol}%.`);
    }
    return series.negated ? -value : value;
  });
}

/** A day has a value only if every column has one. */
function combine(columns: (Values | undefined)[], formula: (...values: number[]) => number): Values | undefined {
  if (!columns.every((column) => column !== undefined)) return undefined;
  return columns[0].map((_, day) => {
    const values = columns.map((column) => column[day]);
    return values.every((value) => value !== null) ? formula(...values) : null;
  });
}

/** The series that stand for one quote: its mid, or else its bid and ask, or else what there is. */
function chooseSides(rivals: Series[], reading: Reading): Series[] {
  const sure = rivals.some(({ isGuess }) => !isGuess) ? rivals.filter(({ isGuess }) => !isGuess) : rivals;
  const [mid, bid, ask] = ['mid', 'bid', 'ask'].map((side) => sure.find((series) => series.side === side));
  const level = sure.find(({ side }) => side !== 'bid' && side !== 'ask');
  const chosen = !mid && bid && ask ? [bid, ask] : [mid ?? level ?? sure[0]];
  const [{ title, side, isGuess }] = chosen;
  if (chosen.length === 2) reading.assumed.add('Each bid and ask is taken at its mid.');
  else if (side === 'bid' || side === 'ask') reading.doubt(`${quoted(title)} has one side only, and is used as it is.`);
  if (isGuess) reading.doubt(`The spots are those of ${quoted(title)}.`);
  for (const other of rivals.filter((series) => !chosen.includes(series) && series !== bid && series !== ask))
    reading.ignored.add(`${quoted(other.title)}, since ${quoted(title)} gives the same quote.`);
  return chosen;
}

function yearsOf(when: When): number {
  const tenor = typeof when === 'string' ? parseTenor(when) : undefined;
  return tenor ? tenorYears(tenor) : Number(when) || Infinity;
}

function settled(values: Values | undefined, formula = (value: number): number => value): Values | undefined {
  if (!values?.some((value) => value !== null)) return undefined;
  return values.map((value) => (value === null ? null : Number(formula(value).toPrecision(DIGITS))));
}

export function assemble(chosen: PairSeries, reading: Reading): History {
  const { series, underlying, isInverted } = chosen;
  for (const each of series) if (!isStrategy(each)) dropZeros(each, reading);
  const units = unitsOf(chosen, reading);
  const dates = [...new Set(series.flatMap(({ byDate }) => [...byDate.keys()]))].sort();
  if (dates.length > LIMITS.historyDays)
    throw new InputError(`The history has ${counted(dates.length, 'day')}, past the limit of ${LIMITS.historyDays}.`);

  const column = (key: string, years?: number): Values | undefined => {
    const rivals = series.filter((each) => each.key === key && (key === 'spot' || yearsOf(each.when ?? 0) === years));
    if (!rivals.length) return undefined;
    const sides = chooseSides(rivals, reading).map((each) => {
      if (key === 'spot') checkMoves(each, dates, reading);
      return valuesOf(each, dates, isStrategy(each) ? units.strategies : units.vols, reading);
    });
    return sides.length === 1 ? sides[0] : combine(sides, (bid, ask) => (bid + ask) / 2);
  };

  // 12M and 1Y are one tenor.
  const expiries = new Map(series.flatMap(({ when }) => (when === undefined ? [] : [[yearsOf(when), when]])));
  const tenors = [...expiries]
    .sort(([a], [b]) => a - b)
    .map(([years, expiry]) => {
      const [atm, rr, bf, call, put] = ['atm', 'rr25', 'bf25', '25C', '25P'].map((key) => column(key, years));
      const rr25 = rr ?? combine([call, put], (c, p) => c - p);
      const bf25 = bf ?? combine([call, put, atm], (c, p, centre) => (c + p) / 2 - centre);
      if (call && put && !rr) reading.assumed.add('Risk reversals and butterflies are made from calls and puts.');
      else if (call ?? put) reading.ignored.add(`The ${expiry} ${call ? 'call' : 'put'} vols.`);
      const oriented = settled(rr25, (value) => (isInverted ? -value : value));
      return { expiry, atm: settled(atm), rr25: oriented, bf25: settled(bf25) };
    })
    .filter(({ atm, rr25, bf25 }) => atm ?? rr25 ?? bf25);
  const spot = settled(column('spot'), (value) => (isInverted ? 1 / value : value));
  if (!spot && !tenors.length) throw new InputError('The history holds no spot, ATM vol, risk reversal or butterfly.');
  return { underlying, dates, spot, tenors: tenors.length ? tenors : undefined };
}
