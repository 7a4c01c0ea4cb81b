// A chain's options as vols by strike: the out-of-the-money side, against forwards from put-call parity.
import { type Maturity, resolveBasis } from '../../market/basis.ts';
import { groupBy, median } from '../../numerics/arrays.ts';
import { blackVega } from '../../numerics/black.ts';
import type { Carry } from '../../numerics/early-exercise.ts';
import { linear } from '../../numerics/interpolation.ts';
import type { MarketSpec, QuoteRow } from '../../workspace/market-schema.ts';
import { type When, whenLabel } from '../../format/when.ts';
import { Question } from '../options.ts';
import type { ListedOption, Reading } from '../reading.ts';
import { americanForward, asEuropean, isAmerican, noteExercise } from './american.ts';
import { quotedVol, sensibleChain, trustsQuotedVols, withoutStrangers } from './chain-sense.ts';
import { hasNoBid, midPrice, parityForward, type Term, volOfPrice, withPrices } from './parity.ts';
import { checkParity, nearSpot } from './sense.ts';
import { divisorOf, rounded, type Units, volUnits } from './units.ts';
import { isPlaceholder, LEAST_VOL, type Miss, missOfQuotedVols, noteMisses } from './vendor-vols.ts';

type Basis = ReturnType<typeof resolveBasis>;

interface Expiry {
  when: When;
  options: ListedOption[];
  strikes: number[];
  maturity: Maturity;
}

interface Knot {
  time: number;
  forward: number;
}

const IMPLIED = 'Where a vol is missing or not used, it is implied from the mid price.';

/** Log-linear between the forwards, as the market that they make will be. The last knot is the expiry. */
function carryThrough(knots: Knot[], { curves }: Basis): Carry {
  const times = knots.map(({ time }) => time);
  const logs = knots.map(({ forward }) => Math.log(forward));
  const time = times[times.length - 1];
  return {
    time,
    forward: (share) => Math.exp(linear(times, logs, share * time)),
    discount: (share) => curves.discount(share * time),
  };
}

function volOf(
  listed: ListedOption,
  { forward, discount, time }: Term,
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
  if (!price)
    return void (
      quoted ??
      reading.drop(
        'quote',
        isAmerican(listed) ? 'with no vol and no price above its exercise value' : 'with no vol and no price',
      )
    );
  const vol = volOfPrice(listed, price, { forward, discount, time });
  if (isPlaceholder(vol)) return void reading.drop('quote', 'whose price has no implied vol');
  reading.assumed.add(IMPLIED);
  return { vol, spread: priceSpread(vol) };
}

/** One option for each strike of an expiry, in order: the out-of-the-money one, or the only one that it has. */
function outOfTheMoney(options: ListedOption[], forward: number, reading: Reading): ListedOption[] {
  return [...groupBy(options, ({ strike }) => strike)]
    .sort(([a], [b]) => a - b)
    .flatMap(([strike, sides]) => {
      if (strike <= 0) {
        reading.drop('strike', 'of zero or less');
        return [];
      }
      const wanted = sides.filter(({ option }) => option === (strike < forward ? 'put' : 'call'));
      const usable = wanted.length ? wanted : sides;
      if (usable.length > 1) reading.drop('repeat', 'of a strike and expiry, after the first');
      reading.doubtful ||= usable.length > 1;
      return [usable[0]];
    });
}

function rowOf(when: When, options: ListedOption[], term: Term, units: Units, reading: Reading): QuoteRow[] {
  const points = options.flatMap((listed) => {
    const found = volOf(listed, term, units, reading);
    return found ? [{ strike: listed.strike, ...found }] : [];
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
  const { listed: sensible, inCoins } = sensibleChain(lines, market, reading);
  const listed = trustsQuotedVols(sensible, market.spot, reading) ? sensible : sensible.map(withoutVols);
  const vols = listed.flatMap((option) => quotedVol(option) ?? []).filter(({ value }) => value > LEAST_VOL);
  const units = vols.length ? volUnits(vols, market, reading) : 'decimal';
  const hasOwnForwards = !!market.forwards && reading.entries.some(({ key }) => key === 'forward' || key === 'points');
  const standIn = market.forwards?.[0].forward ?? median(listed.map(({ strike }) => strike));
  const basis = resolveBasis({ ...market, spot: market.spot || standIn });
  const quotes: QuoteRow[] = [];
  const forwards: NonNullable<MarketSpec['forwards']> = [];
  const { options: given, found } = reading;
  const hasRate = market.domestic !== 0 || given.domesticRate === 0;
  const misses: Miss[] = [];
  const earlier: Knot[] = [];
  let { spot } = market;
  for (const { when, options, maturity } of liveExpiries(listed, market, basis, reading)) {
    const { discount, time } = maturity;
    const carryTo = (forward: number): Carry => {
      // An option on a future is exercised into that future, which has no drift.
      const today = found.hasFutures ? forward : spot || forward * discount;
      return carryThrough(
        [{ time: 0, forward: today }, ...(found.hasFutures ? [] : earlier), { time, forward }],
        basis,
      );
    };
    const plain = parityForward(options, discount, inCoins);
    const parity = plain && !inCoins && options.some(isAmerican) ? americanForward(options, plain, carryTo) : plain;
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
    const term = { forward, discount, time };
    const inCash = inCoins ? options.map((option) => withPrices(option, forward * discount)) : options;
    const carry = carryTo(forward);
    const used = outOfTheMoney(withoutStrangers(inCash, forward, reading), forward, reading).map((option) =>
      asEuropean(option, carry),
    );
    const gap = missOfQuotedVols(used, term, units);
    // Against a forward that is only a guess, the prices are no better witness than the vols.
    const isReplaced = gap !== undefined && !given.volsFrom && (!!known || hasRate);
    if (gap !== undefined) misses.push({ when, gap, isReplaced });
    quotes.push(...rowOf(when, isReplaced ? used.map(withoutVols) : used, term, units, reading));
    earlier.push({ time, forward });
  }
  noteMisses(misses, reading);
  if (misses.length && !hasRate) reading.doubt('The interest rate of zero may be the cause (--domestic-rate).');
  const usesPrices = forwards.length > 0 || reading.assumed.has(IMPLIED);
  if (usesPrices && !inCoins) noteExercise(listed, market.underlying, hasRate, reading);
  if (listed.some(({ option }) => option)) reading.assumed.add('At each strike the out-of-the-money option is used.');
  if (forwards.length)
    reading.assumed.add('Forwards come from put-call parity, in place of any foreign rate or dividends.');
  const implied = forwards.length ? { forwards, foreign: undefined, dividends: undefined } : {};
  return { market: { ...market, spot, quotes, ...implied }, units };
}
