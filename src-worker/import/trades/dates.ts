// A line's dates, schedules and cut.
import { InputError } from '../../format/errors.ts';
import { parseTimeOfDay, spellTimeOfDay, timeOfDayLabel } from '../../format/time-of-day.ts';
import { isWhen, type When } from '../../format/when.ts';
import { findDate, readTenor, serialDate, whenOf } from '../words/expiries.ts';
import { readCell } from '../words/quantities.ts';
import { squeezed } from './headers.ts';
import type { Entry, Line } from './line.ts';

export function readWhen(line: Line, { text, header, timeUnit }: Entry): When {
  if (line.isOwn && isWhen(text)) return text;
  const { dateOrder, mark } = line.reading;
  const dayFirst = findDate(text, dateOrder ?? 'dmy');
  const monthFirst = findDate(text, dateOrder ?? 'mdy');
  if (dayFirst && monthFirst && dayFirst !== monthFirst)
    throw new InputError(
      `${text} could be ${dayFirst} or ${monthFirst}; write it as one of those, or give the order of dates`,
    );
  const named = readTenor(text) ?? dayFirst ?? monthFirst;
  if (named !== undefined) return named;
  const cell = readCell(text, mark);
  if (cell.kind !== 'quantity' || (cell.measure ?? cell.size ?? cell.currency))
    throw new InputError(`${JSON.stringify(text)} is not a tenor or a date`);
  if (timeUnit && timeUnit !== 'Y') return whenOf(cell.value, timeUnit);
  const date = serialDate(cell.value);
  // 30 could be days and 6 months, where no one writes 0.25 for anything but years.
  if (!date && !timeUnit && !line.isOwn && Number.isInteger(cell.value) && cell.value > 1)
    line.notes.push(`${header} is taken to be in years`);
  return date ?? cell.value;
}

const PERIODS = {
  day: /^(?:daily|1?d|(?:business)?days?)$/,
  week: /^(?:weekly|1?w|weeks?)$/,
  month: /^(?:monthly|1?m|months?)$/,
  quarter: /^(?:quarterly|3m|q|quarters?)$/,
  'half-year': /^(?:semiannual(?:ly)?|halfyear(?:ly)?|6m)$/,
  year: /^(?:annual(?:ly)?|yearly|1y|12m|years?)$/,
};

/** A frequency as a schedule. Any other word comes back, for the format to take or refuse. */
export function readSchedule(text: string): string | { every: string } {
  const word = squeezed(text);
  const every = Object.entries(PERIODS).find(([, pattern]) => pattern.test(word))?.[0];
  return every ? { every } : word;
}

/**
 * The ECB's reference rates are a snapshot at 14:15 CET (its press release of 7 December 2015), and WMR's closing spot
 * rates are fixed at 4pm in London (Refinitiv's methodology guide).
 */
const FIXINGS: [RegExp, string][] = [
  [/^ecb(?:37)?(?:fix(?:ing)?|cut)?$/, '14:15 Europe/Berlin'],
  [/^wm(?:r|reuters|refinitiv)?(?:fix(?:ing)?|cut)?$/, '16:00 Europe/London'],
];

/** One that cannot be read leaves the market's cut, with a note. */
export function readCut(line: Line): string | undefined {
  const cells = line.texts('cut');
  if (!cells.length) return undefined;
  const zone = line.first('cutZone')?.text.replace(/^Z$/, 'UTC');
  const fixing = FIXINGS.find(([pattern]) => pattern.test(squeezed(cells[0])))?.[1];
  if (fixing) {
    line.notes.push(`the cut ${JSON.stringify(cells[0])} is taken as ${timeOfDayLabel(fixing)}`);
    return fixing;
  }
  const texts = [[...cells, zone ?? ''].join(' ').trim(), ...(zone ? [] : cells)];
  const cut = texts
    .flatMap((text) => [text, spellTimeOfDay(text.replace(/(\d:\d\d):00/, '$1'))])
    .find((text) => parseTimeOfDay(text));
  if (!cut)
    line.notes.push(
      `the cut ${JSON.stringify(texts[0])} is not known, so the market’s is used; write NY, TOK or a time and a city`,
    );
  return cut;
}
