// The one reader of a cell: it is empty, an error, a quantity with its unit, or text. The page runs this too.
import { detectMark, isGap, parseFigure, tidy, type DecimalMark } from './numbers.ts';

const MEASURES = {
  percent: /^(?:%|pct|percent(?:age)?)$/,
  bp: /^bps?$/,
  vols: /^vols?$/,
  points: /^(?:points?|pts?)$/,
  pips: /^pips?$/,
  figures: /^(?:(?:big)?fig(?:ure)?s?|bf)$/,
  cents: /^(?:cents?|cts)$/,
  times: /^(?:x|times)$/,
  delta: /^(?:d|deltas?)$/,
  contracts: /^(?:lots?|contracts?)$/,
};
export type Measure = keyof typeof MEASURES;

export interface Unit {
  /** What the figure is multiplied by: a million for "10m". */
  size?: number;
  measure?: Measure;
  /** A code in capitals, or a symbol. */
  currency?: string;
}

/** Its value has been multiplied by its size. */
export type Quantity = Unit & { value: number };
export type Cell = { kind: 'empty' | 'error' | 'text' } | ({ kind: 'quantity' } & Quantity);

const SIZES: [RegExp, number][] = [
  [/^(?:k|thousands?|tsd|000s?)$/, 1e3],
  [/^(?:mm?|mn|mio|mln|mil|millions?)$/, 1e6],
  [/^(?:bn?|bln|mrd|billions?)$/, 1e9],
];
const SYMBOLS: Record<string, string | undefined> = { $: 'USD', '€': 'EUR', '£': 'GBP', '¥': 'JPY' };
/** Words that may stand among a unit's and add nothing, as in "big figures" or "% of notional". */
const FILLER = /^(?:big|in|of|notional|spot)$/;

export const currencyCode = (written: string): string => SYMBOLS[written] ?? written.toUpperCase();

/** The measures that are a share of one. A vol point is a percent. */
export const SHARES: Partial<Record<Measure, number>> = { percent: 0.01, vols: 0.01, bp: 1e-4 };

/** One of a measure as a difference of two spots. A big figure is a hundred pips. */
export function gapSize(measure: Measure, pip: number): number | undefined {
  const sizes: Partial<Record<Measure, number>> = { pips: pip, figures: 100 * pip, cents: 0.01 };
  return sizes[measure];
}

/** Without the noise that a change of unit leaves in the last bits. */
export const denoised = (value: number): number => Number(value.toPrecision(14));

/** Any three letters that are nothing else are taken for a currency, which the caller must check. */
export function unitNamed(word: string): Unit | undefined {
  const lower = word.toLowerCase();
  const size = SIZES.find(([pattern]) => pattern.test(lower))?.[1];
  if (size) return { size };
  const measure = (Object.keys(MEASURES) as Measure[]).find((name) => MEASURES[name].test(lower));
  if (measure) return { measure };
  if (FILLER.test(lower)) return {};
  return /^(?:[$€£¥]|[a-z]{3})$/.test(lower) ? { currency: word.toUpperCase() } : undefined;
}

/** A spreadsheet's error, in any of its languages. "#12" is a name. */
export const isError = (cell: string): boolean =>
  /^(?:#(?:N\/[AD]\b.*|NV|[¡¿]?\p{L}[\p{L}/_ .]*0?[!?]|GETTING_DATA|#+)|err:\d+)$/iu.test(cell);

/** A sign, a currency, the digits, the words of a unit, and an accountant's closing mark. */
const WITH_UNIT = /^([-+(]?) ?([$€£¥]|[a-z]{3}(?![a-z]))? ?(.*\d\.?\)?) ?([\p{L}%$€£¥ ]*)([)-]?)$/iu;

/** `text` has been through `tidy`. */
export function readCell(text: string, mark: DecimalMark = 'point'): Cell {
  if (isError(text)) return { kind: 'error' };
  if (!text.startsWith('#') && isGap(text)) return { kind: 'empty' };
  const parts = text.length > 80 ? null : WITH_UNIT.exec(text);
  if (!parts) return { kind: 'text' };
  const [, sign, before = '', digits, after, close] = parts;
  const figure = parseFigure(sign + digits + close, mark);
  const units = (`${before} ${after}`.match(/\p{L}+|\S/gu) ?? []).map(unitNamed);
  if (!figure || figure.spread !== undefined || units.includes(undefined)) return { kind: 'text' };
  // The first word of each kind holds, so "vol points" are vols.
  const unit: Unit = Object.assign({}, ...units.toReversed());
  return { kind: 'quantity', ...unit, value: unit.size ? denoised(figure.value * unit.size) : figure.value };
}

/** The decimal mark of cells that may carry units. `open` is as for `detectMark`. */
export const markOfCells = (cells: string[]): ReturnType<typeof detectMark> =>
  detectMark(cells.map((cell) => [WITH_UNIT.exec(cell.slice(0, 80))?.[3] ?? '']));

/** What a field of the page holds. */
export interface FieldUnit {
  /** Shown value over stored value: 100 for percent. */
  scale?: number;
  /** As its label has it: "%", "USD pips" or "EUR a fixing". */
  unit?: string;
  /** It is a level of spot, which no percentage is. */
  isLevel?: boolean;
  /** For a difference of two spots, the size of a pip. */
  pip?: number;
}

/** The stored value, or the reason that there is none. Neither for an empty field. */
export interface Typed {
  value?: number;
  reason?: string;
}

export function inField({ value, measure, currency }: Quantity, field: FieldUnit): Typed {
  const { scale = 1, unit = '', isLevel, pip } = field;
  const [, ownCurrency, ownWord = ''] = /^(?:([A-Z]{3})\b ?)?(%|[a-z]+)?/.exec(unit) ?? [];
  const ownMeasure = unitNamed(ownWord)?.measure;
  const refusal = (written: string): Typed => ({
    reason:
      (ownCurrency ?? ownMeasure) ? `This is in ${unit}, not ${written}.` : `This takes a number without ${written}.`,
  });
  if (currency && (ownCurrency ? currencyCode(currency) !== ownCurrency : !SYMBOLS[currency])) return refusal(currency);
  if (!measure || measure === ownMeasure || measure === 'times')
    return { value: scale === 1 ? value : denoised(value / scale) };
  const gap = pip && gapSize(measure, pip);
  if (gap) return { value: denoised(value * gap) };
  const share = SHARES[measure];
  const ownShare = ownMeasure && SHARES[ownMeasure];
  if (share && ownShare) return { value: denoised((value * share) / ownShare / scale) };
  return share && !(ownMeasure ?? ownCurrency ?? isLevel) ? { value: denoised(value * share) } : refusal(measure);
}

/** A typed number in a field's units; nothing if it is text. `among` are the cells that came with it, to settle 1,350. */
export function readTyped(typed: string, field: FieldUnit = {}, among = markOfCells([tidy(typed)])): Typed | undefined {
  const text = tidy(typed);
  const cell = readCell(text, among.mark);
  if (cell.kind === 'empty') return {};
  if (cell.kind === 'error') return { reason: `${text} is a spreadsheet’s error, and no value.` };
  if (cell.kind !== 'quantity') return undefined;
  if (among.open !== undefined && text.includes(','))
    return { reason: `${text} could have a decimal comma or a thousands separator; write it without the comma.` };
  return inField(cell, field);
}

/** The same for a field that must hold a number. It throws the reason. */
export function typedNumber(text: string, field?: FieldUnit): number {
  const { value, reason = 'This needs a number.' } = readTyped(text, field) ?? {};
  if (value === undefined) throw new Error(reason);
  return value;
}
