// The rates and forwards of an imported market.
import { groupBy } from '../../numerics/arrays.ts';
import { InputError } from '../../format/errors.ts';
import { resolveBasis } from '../../market/basis.ts';
import type { CurveSpec, MarketSpec } from '../../workspace/market-schema.ts';
import type { When } from '../../format/when.ts';
import { type Evidence, pointSize, requirePoints } from './forward-points.ts';
import { combineSides, roughYears } from './quote-rows.ts';
import type { Entry, Reading } from '../reading.ts';
import { rateUnits } from './rate-units.ts';
import { divisorOf, rounded, type Units } from './units.ts';

/** How far in log an outright may lie from spot. On a spot of 1.1, a "Forward" of 1.119 is one, and one of 190 is points. */
const OUTRIGHT_REACH = { fixed: 0.1, aYear: 0.7 };
/** "Swap points" that are all smaller, such as 0.019 at a year, are the forward less spot. */
const LEAST_POINTS = 0.1;

type Point = { at: When; value: number };
type Forwards = NonNullable<MarketSpec['forwards']>;

const OWN_CURVE = 'A rate that you gave, as the file has its own curve.';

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
): Forwards {
  const isOutright = ({ at, value }: Point): boolean =>
    Math.abs(Math.log(value / market.spot)) <
    OUTRIGHT_REACH.fixed + OUTRIGHT_REACH.aYear * roughYears(at, reading.neededDate());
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
  requirePoints(
    points.map(({ at, value }) => ({ years: roughYears(at, reading.neededDate()), value })),
    reading,
  );
  const evidence = {
    points: longest.value,
    years: roughYears(longest.at, reading.neededDate()),
    ...ratesAt(longest.at),
  };
  const areSmall = points.some(({ value }) => value) && points.every(({ value }) => Math.abs(value) < LEAST_POINTS);
  const inPrice = areSmall && !reading.options.pointSize;
  if (inPrice)
    reading.doubt('The forward points are so small that they are taken as the forward less spot (--point-size).');
  const size = inPrice ? 1 : pointSize(market, evidence, reading);
  return points.map(({ at, value }) => ({ at, forward: rounded(market.spot + value * size) }));
}

/** Covered interest parity: from the spot date to each forward's, r_d = r_f + ln(F/S) / t. */
function impliedDomestic(market: MarketSpec, foreign: CurveSpec, forwards: Forwards): CurveSpec | undefined {
  const { timeline, curves } = resolveBasis({ ...market, domestic: 0, foreign, forwards: undefined });
  const { spotTime } = timeline;
  const spans = forwards
    .map(({ at, forward }) => ({ at, forward, time: timeline.curveTime(at, 'The forwards', []) }))
    .filter(({ time }) => time > spotTime)
    .map(({ at, forward, time }) => ({
      at,
      time,
      interest: Math.log(forward / market.spot / curves.foreignDiscount(time)),
    }));
  if (!spans.length) return undefined;
  // The days until spot earn the first rate.
  const untilSpot = (spans[0].interest * spotTime) / (spans[0].time - spotTime);
  return spans.map(({ at, time, interest }) => ({ at, rate: rounded((untilSpot + interest) / time) }));
}

/** The file's own curves; failing those the options' rates, then the old workspace's, then zero. */
export function withCurves(
  market: MarketSpec,
  entries: Entry[],
  { units, kept, needsCarry = true }: { units?: Units; kept?: MarketSpec; needsCarry?: boolean },
  reading: Reading,
): MarketSpec {
  const { domesticRate, foreignRate } = reading.options;
  const ratesUnits = rateUnits(entries, { market, ofVols: units, kept }, reading);
  const rates = (key: string): { at: When; rate: number }[] | undefined => {
    const points = curvePoints(entries, key, (entry) => divisorOf(entry, ratesUnits), reading);
    return points.length ? points.map(({ at, value }) => ({ at, rate: value })) : undefined;
  };
  const plain = (key: string): Point[] => curvePoints(entries, key, () => 1, reading);
  const discounts = (key: string): CurveSpec | undefined =>
    plain(key).length ? plain(key).map(({ at, value }) => ({ at, discount: value })) : undefined;
  const domestic = rates('domestic') ?? discounts('discount');
  const foreign = rates('foreign') ?? discounts('foreignDiscount');
  const rateAt = (key: string, at: When): number | undefined => rates(key)?.find((point) => point.at === at)?.rate;
  const ratesAt = (at: When): Pick<Evidence, 'domestic' | 'foreign'> => ({
    domestic: rateAt('domestic', at) ?? domesticRate,
    foreign: rateAt('foreign', at) ?? foreignRate,
  });
  const forwards = forwardsOf(plain('forward'), plain('points'), market, ratesAt, reading);
  if (forwards.length && reading.found.hasFutures)
    reading.doubt(
      'The futures are taken as the forwards. Each is its own underlying, so only European trades at those expiries are then right.',
    );
  const otherRate = foreign ?? foreignRate;
  const canImply = !market.assetClass && !!market.spot && (domestic ?? domesticRate) === undefined;
  const implied = canImply && otherRate !== undefined ? impliedDomestic(market, otherRate, forwards) : undefined;
  if (implied) {
    const pair = reading.currencies(market.underlying);
    reading.assumed.add(`The ${pair?.domestic} rate is implied by the forwards and the ${pair?.foreign} rate.`);
    if (foreign && foreignRate !== undefined) reading.ignored.add(OWN_CURVE);
    return { ...market, domestic: implied, foreign: undefined, forwards };
  }
  if (forwards.length && foreign) reading.ignored.add('The foreign rates, as the forwards imply them.');
  if ((domestic && domesticRate !== undefined) || ((forwards.length || foreign) && foreignRate !== undefined))
    reading.ignored.add(OWN_CURVE);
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
  const carry = market.assetClass ? 'dividend yield' : 'foreign rate';
  if (needsCarry && kept?.forwards)
    reading.assumed.add(`The forwards are kept from the workspace, and imply the ${carry}.`);
  else if (needsCarry) fallBack(carry);
  // Outrights belong to their spot, so they move with it.
  const moved = kept?.forwards?.map(({ at, forward }) => ({
    at,
    forward: rounded((forward * (market.spot || kept.spot)) / kept.spot),
  }));
  return moved ? { ...base, forwards: moved } : { ...base, foreign: kept?.foreign ?? 0 };
}
