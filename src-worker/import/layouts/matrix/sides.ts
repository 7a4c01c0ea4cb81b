// Bids and asks under words that the vocabulary lacks, known by their values.
import type { Reading } from '../../reading.ts';
import { parseFigure } from '../../words/numbers.ts';
import { meaningOf } from '../../words/vocabulary.ts';
import type { Role } from './role.ts';

/** Two vols further apart than this share of the first are not one quote's bid and ask. */
const WIDEST_SPREAD = 0.5;

const isVolQuote = (role?: Role): role is Role => !!role && /^(?:atm|rr|bf|\d|strike|moneyness)/.test(role.key);

/**
 * Where every quote has a second column, with the same name or under one merged header, and that column is never on
 * the other side of the first, the two are its bid and its ask.
 */
export function withSidesByValue(
  roles: (Role | undefined)[],
  headers: string[],
  lines: string[][],
  reading: Reading,
): (Role | undefined)[] {
  const isSame = (a?: Role, b?: Role): boolean => a?.key === b?.key && a?.level === b?.level && a?.pair === b?.pair;
  const firsts = roles.flatMap((role, c) => (isVolQuote(role) && !isSame(role, roles[c - 1]) ? [c] : []));
  const isPartner = (c: number): boolean => {
    if (roles[c + 1]) return isSame(roles[c], roles[c + 1]) && !roles[c + 1]?.side;
    const header = headers[c + 1] ?? '';
    return firsts.length > 1 && !meaningOf(header).subject && header === headers[firsts[0] + 1];
  };
  if (!firsts.length || !firsts.every((c) => !roles[c]?.side && isPartner(c))) return roles;
  const valueAt = (row: string[], c: number): number => parseFigure(row[c] ?? '', reading.mark)?.value ?? NaN;
  const pairs = lines
    .flatMap((row) => firsts.map((c) => ({ key: roles[c]?.key, left: valueAt(row, c), right: valueAt(row, c + 1) })))
    .filter(({ left, right }) => Number.isFinite(left + right));
  const rises = pairs.every(({ left, right }) => right >= left);
  const falls = pairs.every(({ left, right }) => right <= left);
  const areNear = pairs.every(
    ({ key = '', left, right }) => /^(?:rr|bf)/.test(key) || Math.abs(right / left - 1) < WIDEST_SPREAD,
  );
  if (rises === falls || !areNear) return roles;
  const [left, right] = rises ? (['bid', 'ask'] as const) : (['ask', 'bid'] as const);
  reading.doubt(`Going by their values, the two columns of each quote are taken as its ${left} and its ${right}.`);
  return roles.map((role, c) => {
    const before = roles[c - 1];
    if (role && firsts.includes(c)) return { ...role, side: left };
    return before && firsts.includes(c - 1) ? { ...before, side: right } : role;
  });
}
