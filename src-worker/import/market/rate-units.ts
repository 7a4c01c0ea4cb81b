// Whether a table's interest rates are in percent or decimals.
import { largest, median } from '../../numerics/arrays.ts';
import { figure, percent } from '../../format/errors.ts';
import { currenciesOf } from '../../workspace/conventions.ts';
import type { CurveSpec, MarketSpec } from '../../workspace/market-schema.ts';
import { Question } from '../options.ts';
import type { Entry, Reading } from '../reading.ts';
import { isMarked, type Units } from './units.ts';

/** Above any rate that the currency has had since 2000. As a decimal, a larger figure cannot be meant. */
const CEILINGS: Record<string, number | undefined> = {
  JPY: 0.04,
  CHF: 0.045,
  ...Object.fromEntries(['EUR', 'DKK', 'SEK', 'SGD', 'TWD'].map((currency) => [currency, 0.065])),
  ...Object.fromEntries(['USD', 'GBP', 'CAD', 'AUD', 'NZD', 'NOK', 'HKD'].map((currency) => [currency, 0.095])),
};
/** Below the lowest rate of any currency, the franc's −0.75%, with room for a basis. */
const FLOOR = -0.025;
/** A rate that leaves the workspace's by more than this has hardly just been refreshed. */
const LARGEST_MOVE = 0.015;
/** One that stays within this of it has. */
const SMALL_MOVE = LARGEST_MOVE / 5;

/** Few markets pay 20%, and many have paid 0.2%. */
const PERCENT_FROM = 0.2;
/** As a decimal this is 60%, so a larger figure is percent whatever the vols' units. */
const ALWAYS_PERCENT = 0.6;
/** Rates all under 0.15%, or any over 15%, are rare enough to be queried. */
const DOUBTFUL_AT = 0.15;
/** A yen rate of 0.01 may well be 0.01%, so reading it as 1% is queried. */
const HIGH_FOR_YEN = 0.01;

type Side = 'domestic' | 'foreign';

export const isRate = ({ key }: Entry): boolean => key === 'domestic' || key === 'foreign';

const levelOf = (curve: CurveSpec | undefined = 0): number =>
  typeof curve === 'number' ? curve : median(curve.map(({ rate = 0 }) => rate));

/** Asks where decimals would be a leap from the workspace's rate, and percent would be next to it. */
function requireNoLeap(rates: Entry[], kept: MarketSpec): void {
  for (const side of ['domestic', 'foreign'] as const) {
    const was = levelOf(kept[side]);
    const isLeap = ({ key, value }: Entry): boolean =>
      key === side && Math.abs(value - was) > LARGEST_MOVE && Math.abs(value / 100 - was) < SMALL_MOVE;
    const leap = was ? rates.find(isLeap)?.value : undefined;
    if (leap)
      throw new Question(
        `A rate of ${figure(leap)} could be ${percent(leap)} or ${figure(leap)}%, and the workspace has ${percent(was)}: say which units are meant (--units percent or decimal).`,
        'units',
        ['percent', 'decimal'],
      );
  }
}

/** Rates follow the vols' units, if their currency allows it. In a table with no vols, 0.2 or more is in percent. */
export function rateUnits(
  entries: Entry[],
  {
    market,
    ofVols,
    kept,
  }: { market: Pick<MarketSpec, 'underlying' | 'assetClass'>; ofVols?: Units; kept?: MarketSpec },
  reading: Reading,
): Units {
  const rates = entries.filter((entry) => isRate(entry) && !isMarked(entry));
  const most = largest([0, ...rates.map(({ value }) => Math.abs(value))]);
  const stated = ofVols ? undefined : reading.options.units;
  const units = ofVols ?? stated ?? (most < PERCENT_FROM ? 'decimal' : 'percent');
  if (most === 0) return units;
  const pair = currenciesOf(market);
  const ceiling = reading.listed ? PERCENT_FROM : Infinity;
  const isTooLarge = ({ key, value }: Entry): boolean =>
    value > (CEILINGS[pair?.[key as Side] ?? ''] ?? ceiling) || (value < FLOOR && (!!pair || key === 'domestic'));
  const taken = most > ALWAYS_PERCENT || (!stated && rates.some(isTooLarge)) ? 'percent' : units;
  if (taken === 'decimal' && !ofVols && !stated && kept) requireNoLeap(rates, kept);
  const meant = `${figure(most)} means ${figure(taken === 'percent' ? most : 100 * most)}%`;
  const note = `Rates are taken as continuous zero rates, ${taken === 'percent' ? 'in percent' : 'as decimals'}: ${meant}.`;
  const isYenAboveOnePercent = rates.some(
    ({ key, value }) => pair?.[key as Side] === 'JPY' && Math.abs(value) >= HIGH_FOR_YEN,
  );
  if (taken === 'percent' ? most < DOUBTFUL_AT : most > DOUBTFUL_AT || isYenAboveOnePercent) reading.doubt(note);
  else reading.assumed.add(note);
  return taken;
}
