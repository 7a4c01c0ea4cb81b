// A workbook's sheets of vols, forward points and rates, read as one market.
import { InputError } from '../format/errors.ts';
import { LAYOUTS, likelyLayouts } from './layouts/choose.ts';
import { hasNumber } from './layouts/profile.ts';
import { isRate, rateUnits } from './market/rate-units.ts';
import { isMarked } from './market/units.ts';
import { type ImportOptions, Question, quoted } from './options.ts';
import { type ImportPreview, previewOf } from './preview.ts';
import { Reading } from './reading.ts';
import type { Sheet } from './table/workbook.ts';
import { findPair } from './words/vocabulary.ts';

/** What one sheet says of the market holds for the others. */
type Facts = Pick<Reading['found'], 'pair' | 'spot' | 'date'>;

interface Part {
  name: string;
  reading: Reading;
  error?: InputError;
}

/** A sheet of settings, such as the spot and the date, is no longer than this. */
const MOST_SETTINGS = 30;

function readRows(name: string, rows: string[][], options: ImportOptions, facts: Facts): Part {
  // A chain's sheet may be named for its expiry.
  const reading = new Reading(rows, { ...options, fileName: name });
  Object.assign(reading.found, facts, { pair: findPair(name) ?? facts.pair });
  try {
    const layout = LAYOUTS[likelyLayouts(rows, reading, options)[0]];
    reading.layout = layout.name;
    layout.read(rows, reading);
    return { name, reading };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { name, reading, error };
  }
}

/** Where the header says only "Bid" and "Ask", the sheet's name may say of what: "Points", "25D RR" or "USD rates". */
function readSheet({ name, rows }: Sheet, options: ImportOptions, facts: Facts): Part {
  const plain = readRows(name, rows, options, facts);
  if (plain.reading.holds ?? plain.error instanceof Question) return plain;
  const line = rows.findIndex((row, r) => !hasNumber(row) && hasNumber(rows[r + 1] ?? []));
  const named = rows.map((row, r) => row.map((cell, c) => (r === line && c > 0 && cell ? `${name} ${cell}` : cell)));
  const retried = readRows(name, named, options, facts);
  if (retried.reading.holds) return retried;
  if (rows.length <= MOST_SETTINGS) rows.forEach((row, r) => plain.reading.scanTitle(row, r));
  return plain;
}

function sharedFacts(parts: Part[]): Facts {
  const agreed = <Key extends keyof Facts>(key: Key): Facts[Key] => {
    const values = new Set(parts.map(({ reading }) => reading.found[key]).filter((value) => value !== undefined));
    return values.size === 1 ? [...values][0] : undefined;
  };
  const tickers = new Set(parts.flatMap(({ reading }) => reading.entries.flatMap(({ pair }) => pair ?? [])));
  return {
    pair: agreed('pair') ?? (tickers.size === 1 ? [...tickers][0] : undefined),
    spot: agreed('spot'),
    date: agreed('date'),
  };
}

function absorb(whole: Reading, { name, reading }: Part): void {
  const { entries, listed, found, options } = reading;
  const sheet = `the sheet ${quoted(name)}`;
  const market = { underlying: options.underlying ?? found.pair ?? options.into?.market.underlying ?? '' };
  // A sheet of rates has units of its own.
  const unit = reading.holds === 'curves' ? rateUnits(entries, { market }, reading) : undefined;
  for (const entry of entries) {
    const units = isRate(entry) && !isMarked(entry) ? { unit } : {};
    whole.add({ ...entry, ...units, pair: entry.pair ?? found.pair, place: `${entry.place} of ${sheet}` });
  }
  if (listed)
    whole.listed = (whole.listed ?? []).concat(listed.map((one) => ({ ...one, place: `${one.place} of ${sheet}` })));
  for (const key of ['spot', 'date'] as const) {
    const taken = whole.found[key];
    const said = found[key];
    if (taken && said && taken !== said && found.pair === whole.found.pair && !options[key])
      whole.doubt(`The ${key} is taken as ${taken}, though ${sheet} says ${said} (--${key}).`);
  }
  whole.found = { ...found, ...Object.fromEntries(Object.entries(whole.found).filter(([, value]) => value)) };
  whole.noteSpot(found.spot, found.pair);
  whole.doubtful ||= reading.doubtful;
  if (!reading.holds) return;
  whole.assumed.add(`The sheet ${quoted(name)} gives ${reading.holds === 'vols' ? 'vols' : 'rates or forwards'}.`);
  for (const note of reading.assumed) whole.assumed.add(note);
  for (const note of reading.ignoredNotes) whole.ignored.add(`In ${sheet}: ${note}`);
}

/** Why a sheet has no part in the market, if it has none. */
function exclusion({ name, reading, error }: Part, { sheet }: ImportOptions): string | undefined {
  const { holds, found } = reading;
  if (holds === 'vols' && sheet !== undefined && name !== sheet) return `as the vols are those of ${quoted(sheet)}`;
  if (holds === 'exotics') return 'whose touch prices need an import of their own (--sheet)';
  if (error && (holds ?? error instanceof Question)) {
    error.message = `In the sheet ${quoted(name)}: ${error.message}`;
    throw error;
  }
  return (holds ?? found.spot ?? found.date ?? found.pair)
    ? undefined
    : 'in which no vols, rates or forwards were found';
}

export function readAllSheets(sheets: Sheet[], options: ImportOptions): ImportPreview {
  const whole = new Reading([], options);
  const shown = sheets.filter(({ name, hidden, rows }) => rows.length && (!hidden || name === options.sheet));
  const preview = previewOf(whole, () => {
    if (options.sheet === undefined && (options.roles ?? options.layout))
      throw new InputError('Roles and a layout describe one sheet: name it (--sheet).');
    const read = (facts: Facts): Part[] =>
      shown.map((sheet) =>
        readSheet(
          sheet,
          sheet.name === options.sheet ? options : { ...options, roles: undefined, layout: undefined },
          facts,
        ),
      );
    const alone = read({});
    const facts = sharedFacts(alone);
    const parts = read(facts).map((part, i) =>
      part.reading.holds || part.error instanceof Question ? part : alone[i],
    );
    const vols = parts.filter(({ reading }) => reading.holds === 'vols');
    whole.layout = vols[0]?.reading.layout ?? 'several sheets';
    for (const part of new Set([...vols, ...parts])) {
      const reason = exclusion(part, options);
      if (reason) whole.ignored.add(`The sheet ${quoted(part.name)}, ${reason}.`);
      else absorb(whole, part);
      whole.doubtful ||= !!reason && !!part.error;
    }
    for (const { name, hidden } of sheets)
      if (hidden && name !== options.sheet) whole.ignored.add(`The hidden sheet ${quoted(name)}.`);
    if (!whole.holds) throw new InputError('No visible sheet holds vols, rates or forwards that can be read.');
  });
  return { ...preview, sheets: sheets.map(({ name }) => name), sheet: options.sheet };
}
