// A clock time in an IANA zone, written "08:00 Europe/London", and the instant at which it falls on a given day.
import { isoDate } from './when.ts';

export const NAMED_CUTS = { NY: '10:00 America/New_York', TOK: '15:00 Asia/Tokyo' } as const;

export interface TimeOfDay {
  /** Since midnight. */
  minutes: number;
  zone: string;
}

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;

const formats = new Map<string, Intl.DateTimeFormat>();

/** Throws a RangeError if there is no such zone. */
function formatIn(timeZone: string): Intl.DateTimeFormat {
  const digits = { year: 'numeric', month: 'numeric', day: 'numeric', hour: 'numeric', minute: 'numeric' } as const;
  const format = formats.get(timeZone) ?? new Intl.DateTimeFormat('en-US', { ...digits, hourCycle: 'h23', timeZone });
  formats.set(timeZone, format);
  return format;
}

/** Abbreviations are refused: Intl takes BST for Bangladesh, and EST for a zone with no summer time. */
function isZone(zone: string): boolean {
  if (!zone.includes('/') && !['UTC', 'GMT'].includes(zone.toUpperCase())) return false;
  try {
    formatIn(zone);
    return true;
  } catch {
    return false;
  }
}

/** A cut's time and zone, if it is given by name. */
export const spelledOut = (text: string): string =>
  Object.hasOwn(NAMED_CUTS, text) ? NAMED_CUTS[text as keyof typeof NAMED_CUTS] : text;

/** Reads "08:00 Europe/London", or the name of a cut. */
export function parseTimeOfDay(text: string): TimeOfDay | undefined {
  const match = /^([01]?\d|2[0-3]):([0-5]\d) ([\w+/-]{3,60})$/.exec(spelledOut(text));
  return match && isZone(match[3]) ? { minutes: 60 * Number(match[1]) + Number(match[2]), zone: match[3] } : undefined;
}

/** What the zone's clocks show at an instant, in milliseconds since they showed 1970. */
function shownAt(instant: number, zone: string): number {
  const parts = formatIn(zone).formatToParts(instant);
  const part = (type: string): number => Number(parts.find((each) => each.type === type)?.value);
  return Date.UTC(part('year'), part('month') - 1, part('day'), part('hour'), part('minute'));
}

/** In milliseconds since 1970. `day` counts from then too. */
export function instantOn(day: number, { minutes, zone }: TimeOfDay): number {
  const wanted = day * DAY + minutes * MINUTE;
  // The zone's offset is read twice, since the first reading may lie across a change to summer time.
  const near = wanted - (shownAt(wanted, zone) - wanted);
  return wanted - (shownAt(near, zone) - near);
}

/** An instant as a valuation date and time. */
export function dateAndTimeAt(instant: number, zone: string): { date: string; time: string } {
  const shown = shownAt(instant, zone);
  return { date: isoDate(Math.floor(shown / DAY)), time: `${new Date(shown).toISOString().slice(11, 16)} ${zone}` };
}

const SHORT_ZONES: [RegExp, string][] = [
  [/^(?:NYC?|NY ?cut|New ?York)$/i, 'America/New_York'],
  [/^(?:TOK|TKO?|TKY|TYO|Tokyo)$/i, 'Asia/Tokyo'],
  [/^(?:LDN|LON)$/i, 'Europe/London'],
];

function zoneNamed(name: string): string {
  const city = `/${name.replaceAll(' ', '_').toLowerCase()}`;
  const short = SHORT_ZONES.find(([pattern]) => pattern.test(name))?.[1];
  return short ?? Intl.supportedValuesOf('timeZone').find((zone) => zone.toLowerCase().endsWith(city)) ?? name;
}

/**
 * The format's spelling of a time as people write it: "10am NY", "3pm Tokyo", "0800 London", or a cut's city alone.
 * A time with no place is in `usualZone`. Text that cannot be read comes back as it is, for the format to refuse.
 */
export function spellTimeOfDay(text: string, usualZone?: string): string {
  const words = text.trim().replace(/\s+cut$/i, '');
  const [, before = '', hours, minutes = '00', half = '', after = ''] =
    /^(\D*?)\s*(\d{1,2})(?:[:.h]?(\d\d))?\s*([ap]m\b)?\s*(\D.*)?$/i.exec(words) ?? [];
  if (hours === undefined) {
    const named = Object.entries(NAMED_CUTS).find(([, cut]) => cut.endsWith(` ${zoneNamed(words)}`));
    return named?.[0] ?? text;
  }
  const place = before || after;
  const zone = place ? zoneNamed(place) : usualZone;
  if (half && Number(hours) > 12) return text;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const spelt = `${String(hour).padStart(2, '0')}:${minutes} ${zone}`;
  return parseTimeOfDay(spelt) ? spelt : text;
}

/** "15:00 Tokyo", for a label. */
export const timeOfDayLabel = (text: string): string => text.replace(/ .*\//, ' ').replaceAll('_', ' ');
