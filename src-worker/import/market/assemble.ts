// A reading, the user's options and the workspace being replaced, as one workspace.
import { DAY } from '../../numerics/arrays.ts';
import { resolveBasis } from '../../market/basis.ts';
import { counted, InputError, percent } from '../../format/errors.ts';
import { FORMAT } from '../../format/limits.ts';
import type { MarketSpec, QuoteRow } from '../../workspace/market-schema.ts';
import { parseWorkspace } from '../../workspace/parse.ts';
import type { Workspace } from '../../workspace/schema.ts';
import { parseIsoDate } from '../../format/when.ts';
import { chainMarket } from './chain-quotes.ts';
import { Question } from '../options.ts';
import { compact, identify, noteMonths } from './identity.ts';
import { withOldExpiries } from './more-expiries.ts';
import { nearSpot } from './sense.ts';
import { withCurves } from './file-curves.ts';
import { combineSides, quoteRows, roughYears } from './quote-rows.ts';
import type { Entry, Reading } from '../reading.ts';
import { rounded, type Units } from './units.ts';

/** Moneyness is first read against spot; this moves it to each expiry's forward. */
function onForwards(market: MarketSpec): MarketSpec {
  const { maturity, timeline } = resolveBasis(market);
  const quotes = market.quotes.map((row) => {
    const growth = maturity(timeline.resolve(row.expiry, 'The table', [], row.delivery)).forward / market.spot;
    return { ...row, strikes: row.strikes?.map((strike) => rounded(strike * growth)) };
  });
  return { ...market, quotes };
}

/** The workspace's conventions, with what the header or the user says over them. */
function conventionsOf(reading: Reading, entries: Entry[], kept?: MarketSpec): MarketSpec['conventions'] {
  const { options, found } = reading;
  const conventions = { ...kept?.conventions };
  const strangle = options.strangle ?? (found.marketStrangle ? 'market' : undefined);
  if (strangle) conventions.strangle = strangle;
  if (found.atmForward) {
    conventions.atm = 'forward';
    reading.assumed.add('At the money is the forward, as the header says.');
  }
  const butterflies = `Butterflies are ${conventions.strangle ?? 'smile'} strangles`;
  if (!options.strangle && entries.some(({ key }) => key.startsWith('bf'))) {
    if (strangle) reading.assumed.add(`${butterflies}, as the header says.`);
    else if (found.isOre && !conventions.strangle)
      reading.doubt(
        `${butterflies}, since the file does not say; ORE's own default is market strangles (--strangle market).`,
      );
    else reading.assumed.add(`${butterflies}.`);
  }
  return Object.keys(conventions).length ? conventions : undefined;
}

/** A matrix's rows that make sense. Several dates that have passed are a history's days, not expiries. */
function sensibleRows(quotes: QuoteRow[], { spot, valuationDate = '' }: MarketSpec, reading: Reading): QuoteRow[] {
  const hasPassed = ({ expiry }: QuoteRow): boolean =>
    parseIsoDate(String(expiry)) !== undefined && String(expiry) <= valuationDate;
  const passed = quotes.filter(hasPassed);
  if (passed.length > 1 || (passed.length && quotes.length === 1))
    throw new Question(
      `The table has ${counted(passed.length, 'date')} on or before ${valuationDate}: state the day of the quotes (--date) or, if the table is a history, their tenor (--expiry).`,
      'expiry',
    );
  for (const { expiry } of passed) reading.doubt(`The expiry ${expiry} has passed, and is left out.`);
  const expiries = quotes
    .filter((row) => !hasPassed(row))
    .map((row) => ({ row, when: row.expiry, strikes: row.strikes ?? [] }));
  return nearSpot(expiries, spot, reading).map(({ row }) => row);
}

/** What was left out and, where prices gave no vol, the figures that they were read against. */
function whyNoQuote({ spot, domestic }: MarketSpec, reading: Reading): string {
  const causes = [...reading.dropCounts, ...reading.ignored].map((cause) => cause.replace(/\.$/, ''));
  const rate = typeof domestic === 'number' ? `the rate of ${percent(domestic)}` : 'the rates';
  const advice = causes.some((cause) => cause.includes('implied vol')) ? ` Check the spot of ${spot} and ${rate}.` : '';
  return `The table holds no usable vol quote.${causes.length ? ` Left out: ${causes.slice(0, 4).join('; ')}.` : ''}${advice}`;
}

export function assemble(reading: Reading): { workspace: Workspace; units: Units } {
  const { options, found, listed } = reading;
  const identity = identify(reading);
  noteMonths(identity, reading);
  const { into } = options;
  const kept = into && compact(into.market.underlying) === compact(identity.underlying) ? into.market : undefined;
  if (options.addExpiries && !kept)
    throw new InputError(`Expiries can be added only to a workspace for ${identity.underlying}: name one (--into).`);
  const hasSeveral = new Set(reading.entries.flatMap(({ pair }) => pair ?? [])).size > 1;
  const entries = reading.entries.filter(({ pair }) => !hasSeveral || !pair || pair === identity.underlying);
  if (entries.length < reading.entries.length)
    reading.ignored.add(`${counted(reading.entries.length - entries.length, 'quote')} of other pairs.`);
  if (into && !kept)
    reading.doubt(
      `The workspace was for ${into.market.underlying}: its curves, conventions, models and trades are not carried over.`,
    );

  const spots = entries.filter(({ key }) => key === 'spot');
  const titleSpot = hasSeveral ? reading.spots.get(identity.underlying) : found.spot;
  const stated = options.spot ?? (spots.length ? combineSides(spots, () => 1, reading)?.mid : titleSpot);
  const spot = stated ?? kept?.spot ?? NaN;
  if (!spot && !listed)
    throw new Question(`The file gives no spot for ${identity.underlying}: state it (--spot).`, 'spot');
  if (options.spot === undefined && spot)
    reading.assumed.add(`Spot is ${spot}, ${stated ? 'from the file' : 'kept from the workspace'}.`);
  const dated = [...entries, ...(listed ?? [])].find(
    ({ when }) => typeof when === 'string' && parseIsoDate(when) !== undefined,
  );
  const valuationDate = dated ? reading.neededDate() : (options.date ?? found.date ?? kept?.valuationDate);
  if (dated && !valuationDate)
    throw new Question(
      `At ${dated.place} the expiry is a date, which needs a valuation date: state it (--date YYYY-MM-DD).`,
      'date',
    );
  if (found.titleDate && !found.date && !options.date)
    reading.assumed.add('The date in the title is not used, since it is not called the valuation date (--date).');
  if (kept?.valuationTime && valuationDate !== kept.valuationDate)
    reading.assumed.add(`The new day is valued at its cut, not at the old day's ${kept.valuationTime}.`);
  if (valuationDate && !options.date)
    reading.assumed.add(
      `The valuation date is ${valuationDate}, ${found.date ? 'from the file' : 'kept from the workspace'}.`,
    );

  const conventions = conventionsOf(reading, entries, kept);
  if (!listed && !identity.assetClass && entries.every(({ level }) => level === undefined))
    reading.assumed.add(
      `Delta conventions are ${kept?.conventions ? "the workspace's" : `the usual ones for ${identity.underlying}`}.`,
    );

  const bare: MarketSpec = {
    ...kept,
    ...identity,
    valuationDate,
    // The old day's time says nothing of another day.
    valuationTime: valuationDate === kept?.valuationDate ? kept?.valuationTime : undefined,
    spot,
    domestic: 0,
    conventions,
    quotes: [],
  };
  let result: { market: MarketSpec; units: Units };
  if (listed) {
    const hasParity = listed.some(
      ({ option, fields }) => option === 'put' && (fields.bid ?? fields.mid ?? fields.last),
    );
    // The rates and forwards of options that have expired go with them.
    const toCome = entries.filter(({ when }) => roughYears(when, valuationDate) > DAY / 2);
    result = chainMarket(
      listed,
      withCurves(bare, toCome, { units: 'decimal', kept, needsCarry: !hasParity }, reading),
      reading,
    );
  } else {
    const { quotes, units } = quoteRows(entries, bare, reading);
    result = {
      market: { ...withCurves(bare, entries, { units, kept }, reading), quotes: sensibleRows(quotes, bare, reading) },
      units,
    };
  }
  if (!result.market.quotes.length) throw new InputError(whyNoQuote(result.market, reading));
  const market = found.forwardMoneyness ? onForwards(result.market) : result.market;
  if (options.addExpiries && kept)
    return {
      units: result.units,
      workspace: parseWorkspace({ ...into, market: withOldExpiries(market, kept, reading) }),
    };
  const rest = kept ? { ...into, title: undefined, note: undefined } : { settings: into?.settings };
  return { workspace: parseWorkspace({ ...rest, format: FORMAT, market }), units: result.units };
}
