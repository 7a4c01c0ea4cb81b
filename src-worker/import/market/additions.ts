// A table with no vols adds its curves or its touch prices to the workspace that it is imported into.
import { counted, InputError } from '../../format/errors.ts';
import { whenLabel } from '../../format/when.ts';
import type { Exotic } from '../../products/registry.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import { parseWorkspace } from '../../workspace/parse.ts';
import type { Workspace } from '../../workspace/schema.ts';
import { Question } from '../options.ts';
import type { Reading } from '../reading.ts';
import { withCurves } from './file-curves.ts';
import { compact, noteMonths } from './identity.ts';
import { rounded } from './units.ts';

/** A barrier further from spot than this ratio is another market's. */
const FURTHEST_BARRIER = 5;
/** A touch is worth at most its discounted payout, which negative rates lift above 1. */
const MOST_SHARE = 1.2;

function touchesOf({ spot }: MarketSpec, reading: Reading): Exotic[] {
  const { touches } = reading;
  const inPercent = reading.options.units
    ? reading.options.units === 'percent'
    : touches.some(({ price }) => price.value > 1);
  reading.assumed.add(`Prices are ${inPercent ? 'percent' : 'shares'} of a domestic payout, paid at expiry.`);
  return touches.map(({ kind, when, levels, price, place }) => {
    const below = levels.filter((level) => level < spot);
    const above = levels.filter((level) => level > spot);
    const isFar = levels.some((level) => !(Math.abs(Math.log(level / spot)) < Math.log(FURTHEST_BARRIER)));
    if (isFar || below.length > 1 || above.length > 1 || levels.includes(spot))
      throw new InputError(`At ${place}, a barrier at ${levels.join(' and ')} does not suit the spot of ${spot}.`);
    const share = rounded(price.value / (price.percent || inPercent ? 100 : 1));
    if (share < 0 || share > MOST_SHARE)
      throw new InputError(`At ${place}, ${price.value} is not a share of the payout.`);
    const id = `${whenLabel(when)} ${kind} ${levels.join(' ')}`;
    return { id, type: 'touch', kind, expiry: when, lower: below.at(0), upper: above.at(0), price: share };
  });
}

export function withAdditions(reading: Reading): Workspace {
  const { options, found, entries, touches } = reading;
  const { into } = options;
  const what = touches.length ? 'touch prices' : 'rates or forwards';
  if (!into)
    throw new Question(
      `The table holds ${what} and no vol quote: name the workspace that they go into (--into).`,
      'into',
    );
  const kept = into.market;
  const keptPair = compact(kept.underlying) ?? '';
  const pairs = new Set([found.pair, ...entries.map(({ pair }) => pair)].filter((pair) => pair !== undefined));
  if (pairs.size && !pairs.has(keptPair))
    throw new InputError(`These are ${what} of ${[...pairs][0]}, and the workspace is for ${kept.underlying}.`);
  const mine = entries.filter(({ pair }) => !pair || pair === keptPair);
  if (mine.length < entries.length)
    reading.ignored.add(`${counted(entries.length - mine.length, 'quote')} of other pairs.`);
  const spot = options.spot ?? mine.find(({ key }) => key === 'spot')?.value ?? found.spot ?? kept.spot;
  if (spot !== kept.spot) reading.doubt(`Spot moves from ${kept.spot} to ${spot}.`);
  noteMonths(kept, reading);
  const moved = { ...kept, spot };
  const market = withCurves(moved, mine, { kept }, reading);
  const exotics = touches.length ? touchesOf(moved, reading) : kept.exotics;
  return parseWorkspace({ ...into, market: { ...market, exotics } });
}
