// A line's figures in the format's units: strikes and barriers, rates, and what is paid for each unit of notional.
import { figure, InputError } from '../../format/errors.ts';
import { PILLAR_PATTERN } from '../../format/quote-keys.ts';
import { currenciesOf, pipSize } from '../../workspace/conventions.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import { currencyCode, denoised, gapSize, SHARES } from '../words/quantities.ts';
import { sideOf } from './currencies.ts';
import type { Entry, Line } from './line.ts';
import { hasTwoBarriers, sideIn, wordsIn, type Fields } from './product-words.ts';

/** Outside these, a level in percent is more likely a delta or a distance from spot. */
const PERCENT_OF_SPOT = { least: 50, most: 200 };

export function readLevel(line: Line, entry: Entry, market: MarketSpec): number {
  const { value, measure, currency } = line.quantity(entry);
  const domestic = currenciesOf(market)?.domestic;
  // A header may name both currencies, as "Strike (EUR/USD)" does.
  const isOwnCurrency = currency !== entry.unit.currency;
  if (currency && domestic && isOwnCurrency && currencyCode(currency) !== domestic) line.refuseUnit(entry, currency);
  if (!measure || (measure === 'points' && !domestic)) return value;
  const isOfSpot = value > PERCENT_OF_SPOT.least && value <= PERCENT_OF_SPOT.most && !entry.remark;
  if (measure !== 'percent' || !isOfSpot) return line.refuseUnit(entry, `${measure}; give the level itself`);
  line.notes.push(`a level in percent is taken of today’s spot, ${market.spot}`);
  return denoised((value * market.spot) / 100);
}

/** A level, or a label such as 25C. A bare delta is on the side of the `option`. */
export function readStrike(line: Line, entry: Entry, market: MarketSpec, option: unknown): number | string {
  const label = entry.text
    .toUpperCase()
    .replace(/[\s_]|(?<!^)-/g, '')
    .replace(',', '.')
    .replace(/^([\d.]+)$/, entry.unit.measure === 'delta' ? '$1D' : '$1')
    .replace(/D(?:ELTA)?$/, `D${String(option ?? '').toUpperCase()}`)
    .replace(/^([\d.]+)D(?:ELTA)?(?=[CP])/, '$1')
    .replace(/CALL$/, 'C')
    .replace(/PUT$/, 'P');
  if (PILLAR_PATTERN.test(label)) return label;
  if (/^(?:ATM[FS]|DNS)$/.test(label))
    throw new InputError(`its strike is ${label}: give a level, or ATM for the market's own convention`);
  return readLevel(line, entry, market);
}

/** A bare strike from here to 1 suits a peg in percent as well as a stock as a decimal. */
const DOUBTFUL_SWAP_STRIKE = 0.25;

export function readSwapStrike(line: Line, entry: Entry): number {
  const strike = readShare(line, entry, 1);
  const isAsWritten = strike === line.quantity(entry).value;
  if (isAsWritten && strike >= DOUBTFUL_SWAP_STRIKE && !line.isOwn)
    line.notes.push(`a strike of ${entry.text} is taken as ${figure(100 * strike)}%; add a % sign if it is in percent`);
  return strike;
}

/** A vol, a rate or a ratio, as a decimal. A bare figure from `percentFrom` up can only be in percent. */
export function readShare(line: Line, entry: Entry, percentFrom = Infinity): number {
  const { value, measure, currency } = line.quantity(entry);
  if (currency && currency !== entry.unit.currency) line.refuseUnit(entry, currency);
  // Under "Strike vol", 0.08 is still a decimal.
  const isDecimalVol = measure === 'vols' && entry.unit.measure === 'vols' && value < 1;
  if (measure && measure !== 'times' && !isDecimalVol)
    return denoised(value * (SHARES[measure === 'points' ? 'vols' : measure] ?? line.refuseUnit(entry, measure)));
  if (line.isOwn || Math.abs(value) < percentFrom) return value;
  line.notes.push(`${entry.header} is taken to be in percent`);
  return denoised(value / 100);
}

/** A TARF's knock-ins, pivot and second strike. One that its name promises must be there. */
export function readTarfLevels(line: Line, fields: Fields, words: string[], market: MarketSpec): Fields {
  const levelOf = (...roles: string[]): number | undefined =>
    roles
      .flatMap((role) => line.all(role))
      .map((entry) => readLevel(line, entry, market))
      .find((level) => level !== 0);
  const levels = {
    pivot: levelOf('pivot'),
    secondStrike: levelOf('secondStrike'),
    secondKnockIn: levelOf('secondKnockIn'),
  };
  const name = wordsIn(words.join(' '));
  if (/\bpivot\b/.test(name) && !levels.pivot) throw new InputError('it is named a pivot, and has no pivot level');
  if (fields.type !== 'tarf') return levels;
  const knockIn = levelOf('knockIn');
  if (/\b(?:e?ki|knock ?in|in)\b/.test(name) && !knockIn)
    throw new InputError('it is a knock-in TARF, and has no knock-in level');
  if (knockIn && !line.isOwn) line.notes.push('its knock-in is taken as European: each fixing is tested by itself');
  return { ...levels, knockIn, secondStrike: levels.secondStrike ?? levelOf('strike2') };
}

export function readBarriers(line: Line, fields: Fields, words: string[], market: MarketSpec): Fields {
  const levelsOf = (role: string): number[] =>
    line
      .all(role)
      .map((entry) => readLevel(line, entry, market))
      // Systems write 0 for no barrier.
      .filter((level) => level !== 0);
  if (fields.type === 'tarf' && levelsOf('knockIn').length > 1)
    throw new InputError('it has two knock-in levels; head the one beyond its pivot "Second knock-in"');
  const ins = fields.type === 'tarf' ? [] : levelsOf('knockIn');
  const outs = levelsOf('knockOut');
  if (fields.type === 'prdc' && !ins.length) return { knockOut: outs.at(0) ?? levelsOf('barrier').at(0) };
  if (ins.length && fields.knock !== 'in' && fields.kind !== 'one-touch')
    throw new InputError('it has a knock-in level, and is no plain knock-in');
  if (outs.length && fields.knock === 'in') throw new InputError('it is a knock-in, and has a knock-out level');
  const placed: Record<string, number | undefined> = { lower: levelsOf('lower').at(0), upper: levelsOf('upper').at(0) };
  const named = Object.values(placed).filter((level) => level !== undefined);
  const loose = [...levelsOf('barrier'), ...ins, ...outs].filter((level) => !named.includes(level));
  const levels = [...new Set([...named, ...loose])].sort((a, b) => a - b);
  if (levels.length > 2) throw new InputError(`it has ${levels.length} barriers`);
  if (levels.length < 2 && hasTwoBarriers(words) && !line.first('windows'))
    throw new InputError(`it is a double barrier, and has ${levels.length ? 'only one level' : 'no level'}`);
  const isEuropean = line.all('words').some(({ header, text }) => /barrier/i.test(header) && /^euro/i.test(text));
  const watched = isEuropean ? { monitoring: 'expiry' } : {};
  if (!isEuropean && fields.type === 'barrier' && words.some((text) => /\beuropean (?:k|rk)/.test(wordsIn(text))))
    line.notes.push('a "European" barrier is watched all the time; write EKO or EKI for one seen only at expiry');
  if (levels.length === 2) return { ...watched, ...(loose.length ? { lower: levels[0], upper: levels[1] } : placed) };
  if (!levels.length) return {};
  const side = sideIn(words, fields.option);
  if (loose.length) return { ...watched, [side ?? (levels[0] < market.spot ? 'lower' : 'upper')]: levels[0] };
  if (side && placed[side] === undefined) throw new InputError(`its name asks for the ${side} barrier, which is empty`);
  return { ...watched, ...placed };
}

/** The most that each usually is, as a share of spot. A rebate is about a premium, and a target sums a year's gains. */
const MOST_USUAL: Record<string, number> = { rebate: 0.1, target: 1 };

/** A rebate or a target, which the format holds in the domestic currency for each unit of notional. */
export function readPerUnit(line: Line, entry: Entry, fields: Fields, market: MarketSpec): number {
  const { role, header, text } = entry;
  const { value, measure, size, currency = line.first(`${role}Currency`)?.text } = line.quantity(entry);
  const { spot } = market;
  const pair = currenciesOf(market);
  const money = pair?.domestic ?? 'cash';
  if (value === 0) return 0;
  if (measure === 'points') return denoised(value * (pair ? pipSize(market) : 1));
  const gap = measure && gapSize(measure, pipSize(market));
  if (gap) return denoised(value * gap);
  if (measure) {
    const share = SHARES[measure];
    if (!share || role !== 'rebate' || typeof fields.strike !== 'number') return line.refuseUnit(entry, measure);
    line.notes.push(`a rebate in percent is taken of the notional at the strike, and paid in ${money}`);
    return denoised(value * share * fields.strike);
  }
  if (!/\bper\b|\//.test(header) && sideOf(currency, market, role) === 'foreign')
    throw new InputError(`its ${role} is in ${currency}, and only one in ${money} can be priced`);
  const most = MOST_USUAL[role] * spot;
  const isCalledAmount = size !== undefined || /amount|cash/i.test(header);
  if (!isCalledAmount && (line.isOwn || Math.abs(value) <= spot)) {
    if (Math.abs(value) > most && !line.isOwn)
      line.notes.push(`a ${role} of ${text} is taken for each unit of notional`);
    return value;
  }
  const perUnit = value / Math.abs(Number(fields.notional ?? 1));
  const couldBePips = !isCalledAmount && !currency && Math.abs(value) * pipSize(market) <= most;
  if (couldBePips || !(Math.abs(perUnit) <= spot))
    throw new InputError(
      `its ${role} of ${text} is too large to be for each unit, at a spot of ${figure(spot)}; give its unit, such as pips or ${money}`,
    );
  if (!currency) line.notes.push(`the ${role} is taken as an amount of ${money} on the whole notional`);
  return denoised(perUnit);
}
