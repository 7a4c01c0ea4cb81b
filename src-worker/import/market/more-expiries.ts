// A file's expiries added to a surface. Those that were there keep their quotes, rates and forwards.
import { InputError } from '../../format/errors.ts';
import { isDate, type When, whenLabel } from '../../format/when.ts';
import { type Basis, resolveBasis } from '../../market/basis.ts';
import { DAY } from '../../numerics/arrays.ts';
import { conventionsOf } from '../../workspace/conventions.ts';
import type { CurveSpec, MarketSpec, QuoteRow } from '../../workspace/market-schema.ts';
import { listOf } from '../options.ts';
import type { Reading } from '../reading.ts';
import { rounded } from './units.ts';

const PLACE = 'The workspace';

/** The fresh items, and the old ones that are still to come and on a day of their own, in order. */
function united<Item>(fresh: Item[], old: Item[], timeOf: (item: Item) => number): Item[] {
  const all = fresh.map((item) => ({ item, time: timeOf(item) }));
  for (const item of old) {
    const time = timeOf(item);
    if (time > 0 && all.every((other) => Math.abs(other.time - time) > DAY / 2)) all.push({ item, time });
  }
  return all.sort((a, b) => a.time - b.time).map(({ item }) => item);
}

/** Each curve that the file gave by points, with the old curve's values at the old expiries that stay. */
function unitedCurves(fresh: MarketSpec, old: MarketSpec, staying: QuoteRow[], basis: Basis): Partial<MarketSpec> {
  const was = resolveBasis(old);
  const timeOf = ({ at }: { at: When }): number => basis.timeline.curveTime(at, PLACE, []);
  const anchors = staying.map(({ expiry, delivery }) => {
    const maturity = was.maturity(was.timeline.resolve(expiry, PLACE, [], delivery));
    return { ...maturity, at: delivery ?? (isDate(expiry) ? (maturity.deliveryDate ?? expiry) : expiry) };
  });
  const rates = <Curve extends CurveSpec | undefined>(
    curve: Curve,
    side: 'domestic' | 'foreign',
  ): Curve | CurveSpec => {
    if (!Array.isArray(curve) || curve === old[side]) return curve;
    const points = anchors.map(({ at, settlement }) => ({
      at,
      rate: rounded(-was.curves[side](settlement) / settlement),
    }));
    return united<Exclude<CurveSpec, number>[number]>(curve, points, timeOf);
  };
  // Outrights belong to their spot, so they move with it.
  const forwards = anchors.map(({ at, forward }) => ({ at, forward: rounded((forward * fresh.spot) / old.spot) }));
  const areKept =
    fresh.forwards?.length === old.forwards?.length &&
    fresh.forwards?.every(({ at }, i) => at === old.forwards?.[i].at);
  return {
    domestic: rates(fresh.domestic, 'domestic'),
    foreign: rates(fresh.foreign, 'foreign'),
    forwards: fresh.forwards && united(fresh.forwards, areKept ? [] : forwards, timeOf),
  };
}

export function withOldExpiries(fresh: MarketSpec, old: MarketSpec, reading: Reading): MarketSpec {
  const changed = (['atm', 'strangle'] as const).find((key) => conventionsOf(fresh)[key] !== conventionsOf(old)[key]);
  if (changed && old.quotes.some((row) => !row.strikes))
    throw new InputError(
      `The file's ${changed} convention is "${conventionsOf(fresh)[changed]}" and the workspace's "${conventionsOf(old)[changed]}", so their expiries cannot be joined.`,
    );
  const basis = resolveBasis(fresh);
  const timeOf = ({ expiry }: QuoteRow): number => basis.timeline.resolve(expiry, PLACE, []).time;
  const quotes = united(fresh.quotes, old.quotes, timeOf);
  const staying = old.quotes.filter((row) => quotes.includes(row));
  const gone = old.quotes.filter((row) => !quotes.includes(row));
  const names = (rows: QuoteRow[]): string => listOf(rows.map(({ expiry }) => whenLabel(expiry)));
  const replaced = gone.filter((row) => timeOf(row) > 0);
  const passed = gone.filter((row) => timeOf(row) <= 0);
  reading.assumed.add(`The workspace keeps ${staying.length} of its own expiries.`);
  if (replaced.length) reading.assumed.add(`The file's quotes replace the workspace's at ${names(replaced)}.`);
  if (passed.length) reading.doubt(`The workspace's quotes at ${names(passed)} have expired, and are left out.`);
  if (staying.length && (fresh.spot !== old.spot || fresh.valuationDate !== old.valuationDate))
    reading.doubt(
      `The expiries that stay were quoted at a spot of ${old.spot}${old.valuationDate ? ` on ${old.valuationDate}` : ''}, and now stand on the file's spot and date.`,
    );
  return { ...fresh, ...unitedCurves(fresh, old, staying, basis), quotes };
}
