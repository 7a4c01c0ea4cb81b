const withMinus = (text: string): string => (/[1-9]/.test(text) ? text.replace('-', '−') : text.replace('-', ''));

// Making a format takes far longer than using one.
const formats: (Intl.NumberFormat | undefined)[] = [];
function formatTo(digits: number): Intl.NumberFormat {
  formats[digits] ??= new Intl.NumberFormat('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return formats[digits];
}

/** For reading: grouped thousands, a true minus, and a dash for nothing. */
export const fixed = (value: number | null | undefined, digits: number): string =>
  typeof value === 'number' && Number.isFinite(value) ? withMinus(formatTo(digits).format(value)) : '–';

/** With about `digits` significant figures, and never an exponent. */
export const significant = (value: number | null | undefined, digits = 5): string =>
  fixed(value, value ? Math.min(10, Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(value))))) : 0);

/** For editing: every digit that was typed, and none from rounding. */
export const plain = (value: number): string => String(Number(value.toPrecision(12)));

export const duration = (milliseconds: number): string =>
  milliseconds < 1000 ? `${Math.max(1, Math.round(milliseconds))} ms` : `${(milliseconds / 1000).toFixed(1)} s`;

export const basisPoints = (bp: number): string => `${fixed(bp, Math.abs(bp) < 10 ? 2 : 1)} bp`;

export function yearsLabel(years: number): string {
  if (years < 0.075) return `${Math.max(1, Math.round(365 * years))}D`;
  return years < 0.98 ? `${Number((12 * years).toFixed(1))}M` : `${Number(years.toFixed(1))}Y`;
}

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${fixed(count, 0)} ${count === 1 ? one : many}`;

/** Whole units for money, and significant figures for a small notional. */
export function amount(value: number | null | undefined): string {
  if (Math.abs(value ?? 1) < 1e-9) return '0';
  return Math.abs(value ?? 0) >= 100 ? fixed(value, 0) : significant(value, 3);
}

/** An uncertainty, rounded up to one figure. */
export function bound(uncertainty: number): string {
  if (!(uncertainty >= 1e-6)) return '0';
  const place = 10 ** Math.floor(Math.log10(uncertainty));
  return significant(Math.ceil(uncertainty / place - 1e-9) * place, 1);
}

/** A plain number's text, with its thousands grouped. */
export const withThousands = (text: string): string =>
  text.replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));

/** To three figures, for a small space: 51.6m, 25.6k. */
export function brief(value: number): string {
  const rounded = Number(value.toPrecision(3));
  if (Math.abs(rounded) >= 1e6) return `${significant(rounded / 1e6, 3)}m`;
  return Math.abs(rounded) >= 1e4 ? `${significant(rounded / 1e3, 3)}k` : amount(value);
}
