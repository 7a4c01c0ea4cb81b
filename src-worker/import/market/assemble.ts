// A reading, the user's options and the workspace being replaced, as one workspace.
import { resolveBasis } from '../../market/basis.ts';
import { currenciesOf } from '../../workspace/conventions.ts';
import { InputError } from '../../workspace/errors.ts';
import { FORMAT } from '../../workspace/limits.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import { parseWorkspace } from '../../workspace/parse.ts';
import type { Workspace } from '../../workspace/schema.ts';
import { parseIsoDate } from '../../workspace/when.ts';
import { chainMarket } from './chain-quotes.ts';
import type { ListedOption } from '../layouts/chain.ts';
import { withCurves } from './file-curves.ts';
import { combineSides, quoteRows } from './quote-rows.ts';
import { plural, type Reading } from '../reading.ts';
import { rounded, type Units } from './units.ts';

/** "eur/usd" and "EURUSD" are one pair. */
const compact = (name?: string): string | undefined => name?.toUpperCase().replace(/[/ .-]/, '');

type Identity = Pick<MarketSpec, 'underlying' | 'assetClass'>;

export function identify(reading: Reading): Identity {
  const { options, found, entries } = reading;
  const into = options.into?.market;
  const pairs = [
    ...new Set(entries.filter(({ key }) => key !== 'spot' && key !== 'points').flatMap(({ pair }) => pair ?? [])),
  ];
  if (pairs.length > 1 && !pairs.includes(compact(options.underlying ?? into?.underlying) ?? '')) {
    throw new InputError(`The file holds ${pairs.slice(0, 12).join(', ')}: choose one pair (--underlying).`);
  }
  const own = pairs.length > 1 ? undefined : (pairs[0] ?? found.pair);
  const isEquity = options.assetClass
    ? options.assetClass === 'equity'
    : options.underlying
      ? !currenciesOf({ underlying: options.underlying }) && (found.isEquity || into?.assetClass === 'equity')
      : !own && (found.isEquity || into?.assetClass === 'equity');
  const inherited = isEquity === (into?.assetClass === 'equity') ? into?.underlying : undefined;
  const underlying = options.underlying ?? (isEquity ? (found.name ?? inherited ?? 'Equity') : (own ?? inherited));
  if (!underlying)
    throw new InputError(
      'The file names no currency pair: state it (--underlying EURUSD), or say that it is an equity (--asset-class equity).',
    );
  if (isEquity) return { underlying, assetClass: 'equity' };
  if (!currenciesOf({ underlying }))
    throw new InputError(
      `${JSON.stringify(underlying)} is not a currency pair such as EURUSD; for an equity, say so (--asset-class equity).`,
    );
  if (own && own !== compact(underlying)) reading.doubt(`The file says ${own}, and is read as ${underlying}.`);
  return { underlying: compact(underlying) ?? underlying };
}

/** Moneyness is first read against spot; this moves it to each expiry's forward. */
function onForwards(market: MarketSpec): MarketSpec {
  const { maturity, timeline } = resolveBasis(market);
  const quotes = market.quotes.map((row) => {
    const growth = maturity(timeline.resolve(row.expiry, 'The table', [], row.delivery)).forward / market.spot;
    return { ...row, strikes: row.strikes?.map((strike) => rounded(strike * growth)) };
  });
  return { ...market, quotes };
}

export function assemble(reading: Reading, listed?: ListedOption[]): { workspace: Workspace; units: Units } {
  const { options, found } = reading;
  const identity = identify(reading);
  const { into } = options;
  const kept = into && compact(into.market.underlying) === compact(identity.underlying) ? into.market : undefined;
  const hasSeveral = new Set(reading.entries.flatMap(({ pair }) => pair ?? [])).size > 1;
  const entries = reading.entries.filter(({ pair }) => !hasSeveral || !pair || pair === identity.underlying);
  if (entries.length < reading.entries.length)
    reading.ignored.add(`${plural(reading.entries.length - entries.length, 'quote')} of other pairs.`);
  if (into && !kept)
    reading.doubt(
      `The workspace was for ${into.market.underlying}: its curves, conventions, models and trades are not carried over.`,
    );

  const spots = entries.filter(({ key }) => key === 'spot');
  const titleSpot = hasSeveral ? reading.spots.get(identity.underlying) : found.spot;
  const stated = options.spot ?? (spots.length ? combineSides(spots, () => 1, reading)?.mid : titleSpot);
  const spot = stated ?? kept?.spot ?? NaN;
  if (!spot && !listed) throw new InputError(`The file gives no spot for ${identity.underlying}: state it (--spot).`);
  if (options.spot === undefined && spot)
    reading.assumed.add(`Spot is ${spot}, ${stated ? 'from the file' : 'kept from the workspace'}.`);
  const dated = [...entries, ...(listed ?? [])].find(
    ({ when }) => typeof when === 'string' && parseIsoDate(when) !== undefined,
  );
  const valuationDate = dated ? reading.neededDate() : (options.date ?? found.date ?? kept?.valuationDate);
  if (dated && !valuationDate)
    throw new InputError(
      `At ${dated.place} the expiry is a date, which needs a valuation date: state it (--date YYYY-MM-DD).`,
    );
  if (valuationDate && !options.date)
    reading.assumed.add(
      `The valuation date is ${valuationDate}, ${found.date ? 'from the file' : 'kept from the workspace'}.`,
    );

  const conventions = { ...kept?.conventions };
  if (found.atmForward)
    reading.assumed.add(`At the money is the ${(conventions.atm = 'forward')}, as the header says.`);
  if (found.marketStrangle)
    reading.assumed.add(`Butterflies are ${(conventions.strangle = 'market')} strangles, as the header says.`);
  else if (entries.some(({ key }) => key.startsWith('bf')))
    reading.assumed.add(`Butterflies are ${conventions.strangle ?? 'smile'} strangles.`);
  if (!listed && !identity.assetClass && entries.every(({ level }) => level === undefined))
    reading.assumed.add(
      `Delta conventions are ${kept?.conventions ? "the workspace's" : `the usual ones for ${identity.underlying}`}.`,
    );

  const bare: MarketSpec = {
    ...kept,
    ...identity,
    valuationDate,
    spot,
    domestic: 0,
    conventions: Object.keys(conventions).length ? conventions : undefined,
    quotes: [],
  };
  let result: { market: MarketSpec; units: Units };
  if (listed) {
    const hasParity = listed.some(
      ({ option, fields }) => option === 'put' && (fields.bid ?? fields.mid ?? fields.last),
    );
    result = chainMarket(listed, withCurves(bare, entries, 'decimal', kept, !hasParity, reading), reading);
  } else {
    const { quotes, units } = quoteRows(entries, bare, reading);
    result = { market: { ...withCurves(bare, entries, units, kept, true, reading), quotes }, units };
  }
  if (!result.market.quotes.length) throw new InputError('The table holds no usable vol quote.');
  const market = found.forwardMoneyness ? onForwards(result.market) : result.market;
  const rest = kept ? { ...into, title: undefined, note: undefined } : { settings: into?.settings };
  return { workspace: parseWorkspace({ ...rest, format: FORMAT, market }), units: result.units };
}
