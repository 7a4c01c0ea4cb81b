// A chain's options as vols by strike: the out-of-the-money side, against forwards from put-call parity.
import { type Maturity, resolveBasis } from '../../market/basis.ts';
import { groupBy, median } from '../../numerics/arrays.ts';
import { blackVega, impliedDeviation } from '../../numerics/black.ts';
import { LIMITS } from '../../format/limits.ts';
import type { MarketSpec, QuoteRow } from '../../workspace/market-schema.ts';
import { type When, whenLabel } from '../../format/when.ts';
import { Question } from '../options.ts';
import type { ListedOption, Reading } from '../reading.ts';
import { quotedVol, sensibleChain, trustsQuotedVols, withoutStrangers } from './chain-sense.ts';
import { hasNoBid, midPrice, parityForward, withPrices } from './parity.ts';
import { checkParity, nearSpot } from './sense.ts';
import { divisorOf, rounded, type Units, volUnits } from './units.ts';

type Basis = ReturnType<typeof resolveBasis>;

interface Expiry {
  when: When;
  options: ListedOption[];
  strikes: number[];
  maturity: Maturity;
}

/** Vendors fill a vol that they could not compute with zero, a crumb, or a cap. */
const isPlaceholder = (vol: number): boolean => !(vol > 0.0011 && vol < LIMITS.vol);

function volOf(
  listed: ListedOption,
  { forward, discount, time }: Maturity,
  units: Units,
  reading: Reading,
): { vol: number; spread: number } | undefined {
  if (hasNoBid(listed)) return void reading.drop('quote', 'with no bid');
  const x = Math.log(listed.strike / forward);
  const { bid, ask } = listed.fields;
  const priceSpread = (vol: number): number =>
    bid && ask
      ? Math.min(
          vol,
          Math.abs(ask.value - bid.value) /
            (discount * forward * blackVega(x, vol * Math.sqrt(time)) * Math.sqrt(time)),
        ) || 0
      : 0;
  const quoted = quotedVol(listed);
  const divisor = quoted ? divisorOf(quoted, units) : 1;
  if (quoted && !isPlaceholder(quoted.value / divisor)) {
    return {
      vol: quoted.value / divisor,
      spread: quoted.spread === undefined ? priceSpread(quoted.value / divisor) : quoted.spread / divisor,
    };
  }
  if (quoted) reading.drop('placeholder vol', '(zero or out of range)');
  const price = listed.option && midPrice(listed);
  if (!price) return void (quoted ?? reading.drop('quote', 'with no vol and no price'));
  const intrinsic = Math.max(0, (listed.option === 'call' ? -1 : 1) * Math.expm1(x));
  const vol = (impliedDeviation(x, price / (discount * forward) - intrinsic) ?? 0) / Math.sqrt(time);
  if (isPlaceholder(vol)) return void reading.drop('quote', 'whose price has no implied vol');
  reading.assumed.add("Where a vol is missing it is implied from the mid price, as a European option's.");
  return { vol, spread: priceSpread(vol) };
}

/** One quote for each strike of an expiry: its out-of-the-money option, or the only one that it has. */
function rowOf(when: When, options: ListedOption[], maturity: Maturity, units: Units, reading: Reading): QuoteRow[] {
  const byStrike = groupBy(options, ({ strike }) => strike);
  const points = [...byStrike]
    .sort(([a], [b]) => a - b)
    .flatMap(([strike, sides]) => {
      if (strike <= 0) {
        reading.drop('strike', 'of zero or less');
        return [];
      }
      const wanted = sides.filter(({ option }) => option === (strike < maturity.forward ? 'put' : 'call'));
      const usable = wanted.length ? wanted : sides;
      if (usable.length > 1) reading.drop('repeat', 'of a strike and expiry, after the first');
      reading.doubtful ||= usable.length > 1;
      const found = volOf(usable[0], maturity, units, reading);
      return found ? [{ strike, ...found }] : [];
    });
  if (!points.length) {
    reading.ignored.add(`The expiry ${whenLabel(when)}, which has no usable quote.`);
    return [];
  }
  const hasSpreads = points.some(({ spread }) => spread > 0);
  const spreads = hasSpreads ? points.map(({ spread }) => Number(spread.toPrecision(4))) : undefined;
  return [
    { expiry: when, strikes: points.map(({ strike }) => strike), vols: points.map(({ vol }) => rounded(vol)), spreads },
  ];
}

function withoutVols(listed: ListedOption): ListedOption {
  const { bid, ask, mid, last } = listed.fields;
  return { ...listed, fields: { bid, ask, mid, last } };
}

/** The expiries that are still to come and near spot, in order. */
function liveExpiries(listed: ListedOption[], market: MarketSpec, basis: Basis, reading: Reading): Expiry[] {
  const all = [...groupBy(listed, ({ when }) => when)].map(([when, options]) => ({
    when,
    options,
    strikes: options.map(({ strike }) => strike),
    maturity: basis.maturity(basis.timeline.resolve(when, `At ${options[0].place}`, [])),
  }));
  const live = all.filter(({ maturity }) => maturity.time > 0);
  for (const { options } of all.filter((expiry) => !live.includes(expiry)))
    options.forEach(() => reading.drop('option', 'at or past expiry'));
  if (!live.length)
    throw new Question(
      `Every option has expired by ${market.valuationDate ?? 'now'}: state the day of the quotes (--date).`,
      'date',
    );
  return nearSpot(live, market.spot, reading).sort((a, b) => a.maturity.time - b.maturity.time);
}

/** The market with the chain's quotes, and with its forwards where parity gives them. `market.spot` is NaN if unknown. */
export function chainMarket(
  lines: ListedOption[],
  market: MarketSpec,
  reading: Reading,
): { market: MarketSpec; units: Units } {
  const { listed: sensible, inCoins } = sensibleChain(lines, market.spot, reading);
  const listed = trustsQuotedVols(sensible, market.spot, reading) ? sensible : sensible.map(withoutVols);
  const vols = listed.flatMap((option) => quotedVol(option) ?? []).filter(({ value }) => value > 0.0011);
  const units = vols.length ? volUnits(vols, market, reading) : 'decimal';
  const hasOwnForwards = !!market.forwards && reading.entries.length > 0;
  const standIn = market.forwards?.[0].forward ?? median(listed.map(({ strike }) => strike));
  const basis = resolveBasis({ ...market, spot: market.spot || standIn });
  const quotes: QuoteRow[] = [];
  const forwards: NonNullable<MarketSpec['forwards']> = [];
  let { spot } = market;
  for (const { when, options, maturity } of liveExpiries(listed, market, basis, reading)) {
    const { discount, time } = maturity;
    const parity = parityForward(options, discount, inCoins);
    const stated = hasOwnForwards ? maturity.forward : undefined;
    const known = stated ?? parity;
    if (!spot && !known) throw new Question('The file gives no spot: state it (--spot).', 'spot');
    if (!spot && known) {
      spot = Number((known * discount).toPrecision(7));
      reading.doubt(`There is no spot, so it is taken as the first forward, discounted: ${spot}.`);
    }
    if (parity) checkParity(parity, { when, time, spot, stated }, reading);
    const at = typeof when === 'string' && /[DWMY]$/.test(when) ? when : (maturity.deliveryDate ?? when);
    if (parity && !stated) forwards.push({ at, forward: rounded(parity) });
    const forward = known ?? (maturity.forward * spot) / basis.curves.spot;
    const inCash = inCoins ? options.map((option) => withPrices(option, forward * discount)) : options;
    quotes.push(...rowOf(when, withoutStrangers(inCash, forward, reading), { ...maturity, forward }, units, reading));
  }
  if (listed.some(({ option }) => option)) reading.assumed.add('At each strike the out-of-the-money option is used.');
  if (forwards.length)
    reading.assumed.add('Forwards come from put-call parity, in place of any foreign rate or dividends.');
  const carry = forwards.length ? { forwards, foreign: undefined, dividends: undefined } : {};
  return { market: { ...market, spot, quotes, ...carry }, units };
}
