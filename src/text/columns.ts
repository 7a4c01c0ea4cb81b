// How the figures of a table are written: one unit and one number of decimals for a column, whatever their sizes.
import { fixed } from './format.ts';

export interface Quantity {
  value: number;
  /** Absent while it is not known. */
  uncertainty?: number;
  /** What its unit is quoted to, as a percentage is to three. An amount has none: the sizes in its column decide. */
  decimals?: number;
  /** For an amount, the significant figures that the largest beside it must keep. */
  figures?: number;
}

export interface ColumnFormat {
  /** 1, a thousand or a million. */
  divisor: number;
  decimals: number;
}

/** Money is whole from a thousand up. */
const USUAL_FIGURES = 4;
/** What an amount in millions keeps: 2.0629. */
const FIGURES_IN_MILLIONS = 5;
const MOST_DECIMALS = 10;
/** An amount under this, or under this share of the largest beside it, is what rounding left of a zero. */
const DUST = 1e-9;

const decimalsFor = (size: number, figures: number): number =>
  size ? Math.min(MOST_DECIMALS, Math.max(0, figures - 1 - Math.floor(Math.log10(size)))) : 0;

const lastPlace = ({ divisor, decimals }: ColumnFormat): number => divisor / 10 ** decimals;

const isToldFromZero = ({ value, uncertainty = 0 }: Quantity, dust = DUST): boolean =>
  Math.abs(value) > Math.max(uncertainty, dust);

/** With `mayScale` they go into millions or thousands, if the smallest then keeps two figures. */
export function amountFormat(amounts: Quantity[], mayScale: boolean): ColumnFormat {
  const sizes = amounts.filter((each) => isToldFromZero(each)).map(({ value }) => Math.abs(value));
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  const smallest = sizes.reduce((least, size) => (size > DUST * largest ? Math.min(least, size) : least), largest);
  const figures = amounts.reduce((most, each) => Math.max(most, each.figures ?? 0), USUAL_FIGURES);
  const scaled = [
    { divisor: 1e6, decimals: decimalsFor(largest / 1e6, FIGURES_IN_MILLIONS) },
    { divisor: 1e3, decimals: 0 },
  ].find((format) => mayScale && largest >= 1e6 && smallest >= 10 * lastPlace(format));
  return scaled ?? { divisor: 1, decimals: decimalsFor(largest, figures) };
}

/** The finest that any of them is quoted to. */
export const quotedFormat = (quantities: Quantity[]): ColumnFormat => ({
  divisor: 1,
  decimals: quantities.reduce((most, { decimals = 0 }) => Math.max(most, decimals), 0),
});

/** A unit as a header names it: "EUR m per vol point". */
export function scaledUnit(unit: string, { divisor }: ColumnFormat): string {
  if (divisor === 1) return unit;
  return unit.replace(/^\S+/, (first) => `${first} ${divisor === 1e6 ? 'm' : 'k'}`);
}

export const inFormat = (value: number, { divisor, decimals }: ColumnFormat): string =>
  fixed(value / divisor, decimals);

export const changeText = (change: number, format: ColumnFormat): string =>
  `${change > 0 ? '+' : ''}${inFormat(change, format)}`;

/**
 * A figure's text in two parts: up to the first digit that its uncertainty leaves in doubt, and the noise after that.
 * An amount that is too small for its column reads "<1", and never 0.
 */
export function digitsOf(quantity: Quantity, format: ColumnFormat): { sure: string; noise: string } {
  const { value, uncertainty = 0 } = quantity;
  const text = inFormat(value, format);
  const place = lastPlace(format);
  if (
    quantity.decimals === undefined &&
    !/[1-9]/.test(text) &&
    isToldFromZero(quantity, DUST * Math.max(1, 1e3 * place))
  )
    return { sure: `${value < 0 ? '−' : ''}<${inFormat(place, format)}`, noise: '' };
  if (uncertainty >= Math.max(place, Math.abs(value))) return { sure: '', noise: text };
  const count = Math.floor(Math.log10(uncertainty / place) + 1e-9);
  const noise = count > 0 ? (new RegExp(`(?:[.,]?\\d){1,${count}}$`).exec(text)?.[0] ?? '') : '';
  return { sure: text.slice(0, text.length - noise.length), noise };
}
