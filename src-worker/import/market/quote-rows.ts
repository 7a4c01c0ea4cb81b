// Entries to the workspace's quote rows.
import { groupBy, median } from '../../numerics/arrays.ts';
import { InputError } from '../../format/errors.ts';
import type { MarketSpec, QuoteRow } from '../../workspace/market-schema.ts';
import { parsePillar, parseStrategyKey, pillarRank, strategyDeltas } from '../../format/quote-keys.ts';
import { dayOf, parseIsoDate, parseTenor, type When, whenLabel } from '../../format/when.ts';
import type { Entry, Reading } from '../reading.ts';
import { divisorOf, rounded, strategyUnits, type Units, volUnits } from './units.ts';

/** A butterfly over this share of the ATM vol looks like the strangle's own vol. */
const MOST_BUTTERFLY = 0.8;
/** A vol in the wrong units, as 0.08 among 7.5 and 7.7, is about a hundred times off. This leaves a factor of four for the smile. */
const MOST_VOL_RATIO = 25;

export interface Quote {
  key: string;
  level?: number;
  mid: number;
  spread?: number;
}

const isLevel = ({ key }: Pick<Entry, 'key'>): boolean =>
  key === 'atm' || key === 'strike' || key === 'moneyness' || !!parsePillar(key);
const isStrategy = ({ key }: Pick<Entry, 'key'>): boolean => !!parseStrategyKey(key);

/** Near enough to sort by, and the same for two spellings of one expiry. */
export function roughYears(when: When, valuationDate = ''): number {
  const tenor = typeof when === 'string' ? parseTenor(when) : undefined;
  if (tenor) return rounded((tenor.count * { D: 1, W: 7, M: 365 / 12, Y: 365 }[tenor.unit]) / 365);
  return typeof when === 'number'
    ? when
    : ((parseIsoDate(when) ?? 0) - (parseIsoDate(valuationDate) ?? dayOf(1970, 1, 1))) / 365 + 1e-7;
}

/** One quote from its entries: a mid, a bid and an ask, or a mid and a spread. `scale` divides each. */
export function combineSides(entries: Entry[], scale: (entry: Entry) => number, reading: Reading): Quote | undefined {
  const sides = new Map<Entry['side'], number>();
  let width: number | undefined;
  for (const entry of entries) {
    const value = (entry.negated ? -entry.value : entry.value) / scale(entry);
    if (sides.has(entry.side) && sides.get(entry.side) !== value) {
      const name = `${whenLabel(entry.when)} ${entry.level ?? entry.key}`;
      throw new InputError(
        `The ${name} quote is given twice with different values, at ${entries.find(({ side }) => side === entry.side)?.place} and at ${entry.place}.`,
      );
    }
    sides.set(entry.side, value);
    if (entry.spread !== undefined) width = entry.spread / scale(entry);
  }
  // Beside one side alone, a column with no side that is known is the other.
  if (sides.has(undefined) && sides.has('bid') !== sides.has('ask') && !sides.has('mid')) {
    const missing = sides.has('bid') ? 'ask' : 'bid';
    reading.doubt(`Where a quote has no ${missing}, the column beside its other side is taken as that (--roles).`);
    sides.set(missing, sides.get(undefined) as number);
    sides.delete(undefined);
  }
  const bid = sides.get('bid');
  const ask = sides.get('ask');
  const both = bid !== undefined && ask !== undefined;
  if (both && bid > ask && isLevel(entries[0]))
    reading.doubt(`At ${entries[0].place} the bid is above the ask; their mid is used.`);
  const mid = sides.get('mid') ?? sides.get(undefined) ?? (both ? (bid + ask) / 2 : sides.get('last'));
  if (mid === undefined) {
    reading.doubtful = true;
    return void reading.drop('quote', 'with only one side');
  }
  const spread = both ? Math.abs(ask - bid) : (sides.get('spread') ?? width);
  return {
    key: entries[0].key,
    level: entries[0].level,
    mid: rounded(mid),
    spread: spread === undefined ? undefined : Number(Math.abs(spread).toPrecision(10)),
  };
}

const spreadsOf = (quotes: Quote[], name: (key: string) => string): Record<string, number> | undefined =>
  quotes.some(({ spread }) => spread !== undefined)
    ? Object.fromEntries(quotes.flatMap(({ key, spread }) => (spread === undefined ? [] : [[name(key), spread]])))
    : undefined;

function rowOf(label: string, quotes: Quote[], spot: number, reading: Reading): Omit<QuoteRow, 'expiry'> | undefined {
  const struck = quotes
    .flatMap((quote) =>
      quote.level === undefined
        ? []
        : [{ ...quote, strike: rounded(quote.level * (quote.key === 'moneyness' ? spot : 1)) }],
    )
    .sort((a, b) => a.strike - b.strike);
  if (struck.length) {
    if (struck.length < quotes.length)
      reading.ignored.add(`The quotes by delta at ${label}, which also has quotes by strike.`);
    return {
      strikes: struck.map(({ strike }) => strike),
      vols: struck.map(({ mid }) => mid),
      spreads: struck.some(({ spread }) => spread) ? struck.map(({ spread }) => spread ?? 0) : undefined,
    };
  }
  const named = new Map(quotes.map((quote) => [quote.key, quote]));
  const atm = named.get('atm');
  const deltas = strategyDeltas(Object.fromEntries(named));
  const whole = deltas.filter((delta) => atm && named.has(`rr${delta}`) && named.has(`bf${delta}`));
  const pillars = quotes.filter(({ key }) => parsePillar(key));
  if (pillars.length && !whole.length) {
    const pillarName = (key: string): string => (key === 'atm' ? 'ATM' : key);
    const all = [...pillars, ...(atm ? [atm] : [])].sort((a, b) => pillarRank(a.key) - pillarRank(b.key));
    return {
      pillars: Object.fromEntries(all.map(({ key, mid }) => [pillarName(key), mid])),
      spreads: spreadsOf(all, pillarName),
    };
  }
  if (pillars.length) reading.ignored.add('The call and put vols, as the risk reversals and butterflies say the same.');
  for (const delta of atm ? deltas.filter((other) => !whole.includes(other)) : []) {
    reading.ignored.add(
      `The ${delta}-delta ${named.has(`rr${delta}`) ? 'risk reversal' : 'butterfly'} at ${label}, which lacks its ${named.has(`rr${delta}`) ? 'butterfly' : 'risk reversal'}.`,
    );
    reading.doubtful = true;
  }
  if (!atm) {
    reading.doubtful = true;
    return void reading.ignored.add(`The expiry ${label}, which has no at-the-money vol.`);
  }
  const kept = [atm, ...whole.flatMap((delta) => [named.get(`rr${delta}`), named.get(`bf${delta}`)] as Quote[])];
  if ((named.get('bf25')?.mid ?? 0) > MOST_BUTTERFLY * atm.mid)
    reading.doubt('The 25-delta butterflies are as large as vols; they are read as spreads over the at-the-money vol.');
  return { ...Object.fromEntries(kept.map(({ key, mid }) => [key, mid])), spreads: spreadsOf(kept, (key) => key) };
}

export function quoteRows(
  entries: Entry[],
  market: MarketSpec,
  reading: Reading,
): { quotes: QuoteRow[]; units: Units } {
  const isVol = (entry: Entry): boolean => isLevel(entry) && entry.side !== 'spread';
  const negative = entries.find((entry) => isVol(entry) && entry.value < 0);
  if (negative)
    throw new InputError(
      `At ${negative.place}, the ${whenLabel(negative.when)} vol is ${negative.value}, and a vol cannot be negative.`,
    );
  for (const entry of entries) if (isVol(entry) && entry.value === 0) reading.drop('vol', 'of zero');
  const vols = entries.filter((entry) => isVol(entry) && entry.value > 0);
  if (!vols.length)
    throw new InputError('The table holds no usable vol quote: it needs at-the-money, pillar or strike vols.');
  const units = volUnits(vols, market, reading);
  const typical = median(vols.map((entry) => entry.value / divisorOf(entry, units)));
  const others = strategyUnits(
    entries.filter((entry) => isStrategy(entry) && entry.side !== 'spread'),
    typical,
    units,
    reading,
  );
  const forced = reading.options.units;
  const scale = (entry: Entry): number =>
    divisorOf(forced && entry.unit !== 'bp' ? { ...entry, unit: forced } : entry, isStrategy(entry) ? others : units);
  const odd = vols.find((entry) => Math.abs(Math.log(entry.value / scale(entry) / typical)) > Math.log(MOST_VOL_RATIO));
  if (odd)
    throw new InputError(
      `At ${odd.place}, the ${whenLabel(odd.when)} vol of ${odd.value} is out of scale with the others: are percent and decimals mixed?`,
    );
  const usable = entries.filter((entry) => isStrategy(entry) || (isLevel(entry) && (!isVol(entry) || entry.value > 0)));
  const byExpiry = [...groupBy(usable, ({ when }) => roughYears(when, market.valuationDate))].sort(([a], [b]) => a - b);
  const quotes = byExpiry.flatMap(([, ofExpiry]) => {
    const combined = [...groupBy(ofExpiry, ({ key, level }) => `${key} ${level}`).values()].flatMap(
      (sides) => combineSides(sides, scale, reading) ?? [],
    );
    const row = rowOf(whenLabel(ofExpiry[0].when), combined, market.spot, reading);
    return row ? [{ expiry: ofExpiry[0].when, delivery: ofExpiry[0].delivery, ...row }] : [];
  });
  return { quotes, units };
}
