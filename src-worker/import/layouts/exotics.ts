// Prices of touches, one a line: an expiry, one barrier or two, and a price as a share of the payout.
import { InputError } from '../../format/errors.ts';
import { quoted } from '../options.ts';
import type { Reading, TouchQuote } from '../reading.ts';
import { readTenor } from '../words/expiries.ts';
import { isGap } from '../words/numbers.ts';
import { isError } from '../words/quantities.ts';
import { meaningOf, wordsOf } from '../words/vocabulary.ts';
import { type Layout, scoreOf } from './layout.ts';
import { hasNumber, sampleOf, shareOf } from './profile.ts';
import { HEADER_LINES } from './reach.ts';

function kindIn(text: string): TouchQuote['kind'] | undefined {
  const words = wordsOf(text);
  if (/\b(?:no ?touch(?:es)?|d?nt)\b/.test(words)) return 'no-touch';
  return /\b(?:touch(?:es)?|onetouch|d?ot)\b/.test(words) ? 'one-touch' : undefined;
}

function roleOf(header: string): string {
  const { subject, side, isPrice, isVol } = meaningOf(header);
  const words = wordsOf(header);
  if (/\b(?:barriers?|lower|upper|triggers?|levels?)\b/.test(words)) return 'barrier';
  if (subject === 'expiry' || subject === 'type') return subject;
  if (subject || isVol || side === 'spread') return 'ignore';
  if (side === 'bid' || side === 'ask') return side;
  if (side ?? isPrice) return 'price';
  return /^(?:kind|product|trade)$/.test(words) ? 'type' : 'ignore';
}

const rolesOf = (row: string[], { options }: Reading): string[] =>
  row.slice(0, 50).map((header, c) => roleOf(options.roles?.[c] ?? header));

const findHeader = (rows: string[][], reading: Reading): number =>
  rows.slice(0, HEADER_LINES).findIndex((row) => {
    const roles = hasNumber(row) ? [] : rolesOf(row, reading);
    const isChain = row.some((header) => meaningOf(header).subject === 'strike') && !kindIn(rows.slice(0, 14).join());
    return (
      !isChain &&
      roles.includes('barrier') &&
      roles.includes('expiry') &&
      (roles.includes('price') || roles.includes('bid'))
    );
  });

function read(rows: string[][], reading: Reading): void {
  const headerLine = findHeader(rows, reading);
  if (headerLine < 0) throw new InputError('Touch prices need a header with an expiry, a barrier and a price.');
  const roles = rolesOf(rows[headerLine], reading);
  const heading = rows.slice(0, headerLine + 1).join(' ');
  const isInPercent = rows[headerLine].some(
    (header, c) => /^(?:price|bid|ask)$/.test(roles[c]) && header.includes('%'),
  );
  const first = rows[headerLine + 1] ?? [];
  reading.columns = roles.map((role, index) => ({
    index,
    header: rows[headerLine][index],
    role,
    sample: first[index] ?? '',
  }));
  reading.reportUnused(rows.slice(headerLine + 1));
  rows.forEach((row, r) => {
    if (r === headerLine || row.every(isGap)) return;
    if (r < headerLine || !hasNumber(row)) return void reading.scanTitle(row, r);
    const place = reading.place(r);
    const figures = (role: string): { value: number; percent: boolean }[] =>
      roles.flatMap((columnRole, c) =>
        columnRole === role ? (reading.figure(row[c], reading.place(r, c)) ?? []) : [],
      );
    const product = roles.includes('type') ? (row[roles.indexOf('type')] ?? '') : heading;
    const kind = kindIn(product);
    if (!kind) throw new InputError(`At ${place}, nothing says "one-touch" or "no-touch"; only touches are read.`);
    const cell = row[roles.indexOf('expiry')] ?? '';
    const when = readTenor(cell) ?? reading.date(cell, place);
    if (when === undefined) throw new InputError(`At ${place}, ${quoted(cell)} is not a tenor or a date.`);
    const broken = row.find((text, c) => roles[c] === 'barrier' && isError(text));
    if (broken) throw new InputError(`At ${place}, a barrier is ${broken}.`);
    const levels = figures('barrier').map(({ value }) => value);
    if (levels.length < 1 || levels.length > 2) throw new InputError(`At ${place}, a touch needs one barrier or two.`);
    if (levels.length < 2 && roles.includes('type') && /\b(?:d[no]t|double)\b/.test(wordsOf(product)))
      throw new InputError(`At ${place}, a double touch needs both of its barriers.`);
    const sides = [...figures('bid'), ...figures('ask')];
    const mid = sides.length === 2 ? { ...sides[0], value: (sides[0].value + sides[1].value) / 2 } : undefined;
    const price = figures('price').at(0) ?? mid;
    if (!price) return void reading.drop('line', 'with no price');
    reading.touches.push({ kind, when, levels, price: { ...price, percent: price.percent || isInPercent }, place });
  });
}

export const EXOTICS: Layout = {
  name: 'a list of touch prices',
  read,

  score(rows, reading) {
    const line = findHeader(rows, reading);
    if (line < 0) return 0;
    const roles = rolesOf(rows[line], reading);
    const hasBarrier = (row: string[]): boolean => hasNumber(row.filter((_, c) => roles[c] === 'barrier'));
    return scoreOf(shareOf(sampleOf(rows.slice(line + 1)), hasBarrier));
  },
};
