// The rates and forwards of an imported market.
import { groupBy } from '../../numerics/arrays.ts';
import { InputError } from '../../format/errors.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import type { When } from '../../format/when.ts';
import { type Evidence, pointSize } from './forward-points.ts';
import { combineSides, roughYears } from './quote-rows.ts';
import type { Entry, Reading } from '../reading.ts';
import { divisorOf, rateUnits, rounded, type Units } from './units.ts';

type Point = { at: When; value: number };

/** The mid of each expiry's entries for one curve. */
function curvePoints(entries: Entry[], key: string, scale: (entry: Entry) => number, reading: Reading): Point[] {
  const points = [
    ...groupBy(
      entries.filter((entry) => entry.key === key),
      ({ when }) => when,
    ).values(),
  ].flatMap((sides) => {
    const quote = combineSides(sides, scale, reading);
    return quote ? [{ at: sides[0].delivery ?? sides[0].when, value: quote.mid }] : [];
  });
  return points.sort((a, b) => roughYears(a.at, reading.neededDate()) - roughYears(b.at, reading.neededDate()));
}

/** Outrights, from outrights or points. Headers mix the two up, but their size tells them apart. */
function forwardsOf(
  headed: Point[],
  swaps: Point[],
  market: MarketSpec,
  ratesAt: (at: When) => Pick<Evidence, 'domestic' | 'foreign'>,
  reading: Reading,
): NonNullable<MarketSpec['forwards']> {
  const isOutright = ({ at, value }: Point): boolean =>
    Math.abs(Math.log(value / market.spot)) < 0.1 + 0.7 * roughYears(at, reading.neededDate());
  if (headed.length && (!market.spot || headed.every(isOutright)))
    return headed.map(({ at, value }) => ({ at, forward: value }));
  if (headed.length && !swaps.length) {
    if (market.assetClass || headed.filter(isOutright).length > headed.length / 2)
      throw new InputError(
        `The forward at ${headed.find((point) => !isOutright(point))?.at} is far from the spot of ${market.spot}.`,
      );
    reading.doubt('The forwards are far from spot, so they are taken as points.');
  }
  const points = swaps.length ? swaps : headed;
  const longest = points.at(-1);
  if (!longest) return [];
  const evidence = {
    points: longest.value,
    years: roughYears(longest.at, reading.neededDate()),
    ...ratesAt(longest.at),
  };
  const areSmall = points.some(({ value }) => value) && points.every(({ value }) => Math.abs(value) < 0.1);
  const inPrice = areSmall && !reading.options.pointSize;
  if (inPrice)
    reading.doubt('The forward points are so small that they are taken as the forward less spot (--point-size).');
  const size = inPrice ? 1 : pointSize(market, evidence, reading);
  return points.map(({ at, value }) => ({ at, forward: rounded(market.spot + value * size) }));
}

/** The file's own curves; failing those the options' rates, then the old workspace's, then zero. */
export function withCurves(
  market: MarketSpec,
  entries: Entry[],
  { units, kept, needsCarry = true }: { units?: Units; kept?: MarketSpec; needsCarry?: boolean },
  reading: Reading,
): MarketSpec {
  const { domesticRate, foreignRate } = reading.options;
  const rates = (key: string): { at: When; rate: number }[] | undefined => {
    const ratesUnits = rateUnits(
      entries.filter((entry) => entry.key === 'domestic' || entry.key === 'foreign'),
      units,
      reading,
    );
    const points = curvePoints(entries, key, (entry) => divisorOf(entry, ratesUnits), reading);
    return points.length ? points.map(({ at, value }) => ({ at, rate: value })) : undefined;
  };
  const plain = (key: string): Point[] => curvePoints(entries, key, () => 1, reading);
  const discounts = plain('discount');
  const domestic =
    rates('domestic') ?? (discounts.length ? discounts.map(({ at, value }) => ({ at, discount: value })) : undefined);
  const foreign = rates('foreign');
  const rateAt = (key: string, at: When): number | undefined => rates(key)?.find((point) => point.at === at)?.rate;
  const ratesAt = (at: When): Pick<Evidence, 'domestic' | 'foreign'> => ({
    domestic: rateAt('domestic', at) ?? domesticRate,
    foreign: rateAt('foreign', at) ?? foreignRate,
  });
  const forwards = forwardsOf(plain('forward'), plain('points'), market, ratesAt, reading);
  if (forwards.length && foreign) reading.ignored.add('The foreign rates, as the forwards imply them.');
  if ((domestic && domesticRate !== undefined) || ((forwards.length || foreign) && foreignRate !== undefined))
    reading.ignored.add('A rate that you gave, as the file has its own curve.');
  const fallBack = (what: string): void =>
    kept
      ? void reading.assumed.add(`The ${what} is kept from the workspace.`)
      : reading.doubt(`There is no ${what}, so it is taken as zero.`);
  if (!domestic && domesticRate === undefined) fallBack('domestic rate');
  const base = {
    ...market,
    domestic: domestic ?? domesticRate ?? kept?.domestic ?? 0,
    foreign: undefined,
    forwards: undefined,
  };
  if (forwards.length) return { ...base, forwards };
  if ((foreign ?? foreignRate) !== undefined) return { ...base, foreign: foreign ?? foreignRate };
  if (needsCarry) fallBack(market.assetClass ? 'dividend yield' : 'foreign rate');
  // Outrights belong to their spot, so they move with it.
  const moved = kept?.forwards?.map(({ at, forward }) => ({
    at,
    forward: rounded((forward * (market.spot || kept.spot)) / kept.spot),
  }));
  return moved ? { ...base, forwards: moved } : { ...base, foreign: kept?.foreign ?? 0 };
}
