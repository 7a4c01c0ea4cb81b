import { parseTenor, tenorYears, type When } from '../../src-worker/format/when.ts';

const LADDER = '1D 1W 2W 1M 2M 3M 6M 9M 1Y 18M 2Y 3Y 4Y 5Y 7Y 10Y 15Y 20Y 25Y 30Y 40Y 50Y'.split(' ');

function roughYears(when: When): number | undefined {
  const tenor = typeof when === 'string' ? parseTenor(when) : undefined;
  if (typeof when === 'number') return when;
  return tenor && tenorYears(tenor);
}

/** The usual tenor after this one; after a date, the same date a year on. */
export function nextWhen(when: When | undefined): When {
  const years = when === undefined ? 0.05 : roughYears(when);
  if (years === undefined)
    return `${Number(String(when).slice(0, 4)) + 1}${String(when).slice(4).replace('-02-29', '-02-28')}`;
  return LADDER.find((tenor) => (roughYears(tenor) ?? 0) > 1.01 * years) ?? '50Y';
}
