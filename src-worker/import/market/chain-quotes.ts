// A chain's options as vols by strike: the out-of-the-money side, against forwards from put-call parity.
import { type Maturity, resolveBasis } from '../../market/basis.ts';
import { groupBy, median, sum } from '../../numerics/arrays.ts';
import { blackVega, impliedDeviation } from '../../numerics/black.ts';
import { InputError } from '../../workspace/errors.ts';
import { LIMITS } from '../../workspace/limits.ts';
import type { MarketSpec, QuoteRow } from '../../workspace/market-schema.ts';
import { whenLabel } from '../../workspace/when.ts';
import type { ListedOption } from '../layouts/chain.ts';
import type { Figure } from '../words/numbers.ts';
import type { Reading } from '../reading.ts';
import { divisorOf, rounded, type Units, volUnits } from './units.ts';

/** Vendors fill a vol that they could not compute with zero, a crumb, or a cap. */
const isPlaceholder = (vol: number): boolean => !(vol > 0.0011 && vol < LIMITS.vol);

const hasNoBid = ({ fields }: ListedOption): boolean => fields.bid !== undefined && !((fields.bid?.value ?? 0) > 0);

function midPrice(listed: ListedOption): number | undefined {
  const { bid, ask, mid, last } = listed.fields;
  if (hasNoBid(listed)) return undefined;
  const price = bid && ask ? (ask.value >= bid.value ? (bid.value + ask.value) / 2 : 0) : (mid ?? last)?.value;
  return price && price > 0 ? price : undefined;
}

function quotedVol({ fields }: ListedOption): Figure | undefined {
  const [bid, ask] = [fields['vol bid'], fields['vol ask']];
  const sides =
    bid && ask && bid.value > 0 && ask.value >= bid.value
      ? { ...bid, value: (bid.value + ask.value) / 2, spread: ask.value - bid.value }
      : undefined;
  return fields.vol ? { spread: sides?.spread, ...fields.vol } : sides;
}

/** F = K + (C − P)/discount, as the median over the five strikes nearest the money. */
function parityForward(byStrike: Map<number, ListedOption[]>, discount: number): number | undefined {
  const gaps = [...byStrike].flatMap(([strike, listed]) => {
    const [call, put] = ['call', 'put'].map((side) => listed.filter(({ option }) => option === side).map(midPrice)[0]);
    return call && put ? [{ strike, gap: (call - put) / discount }] : [];
  });
  const nearest = gaps.sort((a, b) => Math.abs(a.gap) - Math.abs(b.gap)).slice(0, 5);
  return nearest.length ? median(nearest.map(({ strike, gap }) => strike + gap)) : undefined;
}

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

/** Some vendors list strikes in thousandths. Any other scale is refused. */
function scaledToSpot(listed: ListedOption[], spot: number, reading: Reading): ListedOption[] {
  const typical = median(listed.map(({ strike }) => strike));
  if (!(Math.abs(Math.log(typical / spot)) > Math.log(20))) return listed;
  if (Math.abs(Math.log(typical / spot / 1000)) > Math.log(3))
    throw new InputError(
      `The strikes are around ${typical}, out of scale with the spot of ${spot}: state the right one (--spot).`,
    );
  reading.doubt('The strikes are about a thousand times spot, so they are taken as thousandths.');
  return listed.map((option) => ({ ...option, strike: option.strike / 1000 }));
}

/** A call gets cheaper as the strike rises, and a put dearer. Where both do the opposite, their columns were mistaken. */
function rightWayRound(listed: ListedOption[], reading: Reading): ListedOption[] {
  const trend = (side: ListedOption['option']): number => {
    const own = listed.filter((one) => one.option === side && one.when === listed[0].when && midPrice(one));
    return sum(
      own
        .slice(1)
        .map((one, i) => Math.sign(((midPrice(one) ?? 0) - (midPrice(own[i]) ?? 0)) * (one.strike - own[i].strike))),
    );
  };
  if (trend('call') <= 0 || trend('put') >= 0) return listed;
  reading.doubt('Going by their prices, the columns first taken as calls are puts, and the others calls.');
  return listed.map((one) => ({ ...one, option: one.option === 'call' ? 'put' : 'call' }));
}

/** The market with the chain's quotes, and with its forwards where parity gives them. `market.spot` is NaN if unknown. */
export function chainMarket(
  lines: ListedOption[],
  market: MarketSpec,
  reading: Reading,
): { market: MarketSpec; units: Units } {
  const listed = rightWayRound(scaledToSpot(lines, market.spot, reading), reading);
  const vols = listed.flatMap((option) => quotedVol(option) ?? []).filter(({ value }) => value > 0.0011);
  const units = vols.length ? volUnits(vols, market, reading) : 'decimal';
  const basis = resolveBasis({ ...market, spot: market.spot || listed[0].strike });
  const quotes: QuoteRow[] = [];
  const forwards: NonNullable<MarketSpec['forwards']> = [];
  const dated = [...groupBy(listed, ({ when }) => when)].map(([when, options]) => ({
    when,
    options,
    maturity: basis.maturity(basis.timeline.resolve(when, `At ${options[0].place}`, [])),
  }));
  let { spot } = market;
  for (const { when, options, maturity } of dated.sort((a, b) => a.maturity.time - b.maturity.time)) {
    if (maturity.time <= 0) {
      options.forEach(() => reading.drop('option', 'at or past expiry'));
      continue;
    }
    const byStrike = groupBy(
      options.filter(({ strike }) => strike > 0),
      ({ strike }) => strike,
    );
    const parity = market.forwards && reading.entries.length ? undefined : parityForward(byStrike, maturity.discount);
    if (parity)
      forwards.push({
        at: typeof when === 'string' && /[DWMY]$/.test(when) ? when : (maturity.deliveryDate ?? when),
        forward: rounded(parity),
      });
    if (!spot && parity)
      reading.doubt(
        `There is no spot, so it is taken as the first forward, discounted: ${(spot = Number((parity * maturity.discount).toPrecision(7)))}.`,
      );
    if (!spot) throw new InputError('The file gives no spot: state it (--spot).');
    const forward = parity ?? (maturity.forward * spot) / basis.curves.spot;
    const points = [...byStrike]
      .sort(([a], [b]) => a - b)
      .flatMap(([strike, sides]) => {
        const wanted = sides.filter(({ option }) => option === (strike < forward ? 'put' : 'call'));
        const usable = wanted.length ? wanted : sides;
        if (usable.length > 1) reading.drop('repeat', 'of a strike and expiry, after the first');
        reading.doubtful ||= usable.length > 1;
        const found = volOf(usable[0], { ...maturity, forward }, units, reading);
        return found ? [{ strike, ...found }] : [];
      });
    if (!points.length) reading.ignored.add(`The expiry ${whenLabel(when)}, which has no usable quote.`);
    else {
      const spreads = points.some(({ spread }) => spread > 0)
        ? points.map(({ spread }) => Number(spread.toPrecision(4)))
        : undefined;
      quotes.push({
        expiry: when,
        strikes: points.map(({ strike }) => strike),
        vols: points.map(({ vol }) => rounded(vol)),
        spreads,
      });
    }
  }
  if (listed.some(({ option }) => option)) reading.assumed.add('At each strike the out-of-the-money option is used.');
  if (forwards.length)
    reading.assumed.add('Forwards come from put-call parity, in place of any foreign rate or dividends.');
  const carry = forwards.length ? { forwards, foreign: undefined, dividends: undefined } : {};
  return { market: { ...market, spot, quotes, ...carry }, units };
}
