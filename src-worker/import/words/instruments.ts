// The name of one quote: a Bloomberg ticker, a Refinitiv RIC, an ORE key, or plain words.
import type { When } from '../../format/when.ts';
import { endsBySpot, findDate, readTenor, swapTenor } from './expiries.ts';
import type { Entry } from '../reading.ts';
import { findPair, type Meaning, meaningOf, quoteKey } from './vocabulary.ts';

export interface Instrument extends Pick<Entry, 'key' | 'level' | 'pair' | 'unit' | 'side'> {
  /** Absent for spot. */
  when?: When;
  meaning?: Meaning;
}

export const isForward = (key?: string): boolean => key === 'points' || key === 'forward';

const TENOR = String.raw`(ON|TN|SN|SW|\d+[DWMY])`;
/** A vol's kind, before its tenor or after it: V, O or ATM; 25R, 10BF or 25C; RR or R10. */
const KIND_BEFORE = String.raw`(V|ATM|\d\d?(?:RR|BF|[RBCP]))`;
const KIND_AFTER = String.raw`(O|ATM|\d\d(?:RR|BF|[RBCP])|(?:RR|BF)(?:\d\d)?|[RBCP]\d\d)`;
const BLOOMBERG = new RegExp(
  String.raw`^([A-Z]{6}|[A-Z]{3})(?:${KIND_BEFORE}?${TENOR})?(?: +[A-Z]{3,4})??( +(?:CURNCY|CRNCY|INDEX))?$`,
);
const REFINITIV = new RegExp(String.raw`^([A-Z]{3}|[A-Z]{6})(?:${KIND_BEFORE}?${TENOR}${KIND_AFTER}?)?=[A-Z]*$`);
const QUOTED_AGAINST_USD = ['EUR', 'GBP', 'AUD', 'NZD', 'XAU', 'XAG', 'XPT', 'XPD', 'BTC', 'ETH'];

/** One currency stands for its pair against the dollar. */
function pairOf(code = ''): string | undefined {
  const withDollar = QUOTED_AGAINST_USD.includes(code) ? `${code}USD` : `USD${code}`;
  const pair = code.length === 6 ? code : withDollar;
  return findPair(pair);
}

const swapPoints = (tenor: string, pair: string): Instrument | undefined =>
  endsBySpot(tenor) ? undefined : { key: 'points', when: swapTenor(tenor), pair };

function volCode(kind: string, tenor: string, pair: string): Instrument | undefined {
  const delta = Number(/\d+/.exec(kind)?.[0] ?? 25);
  const names: Record<string, string> = { R: `rr${delta}`, B: `bf${delta}`, C: `${delta}C`, P: `${delta}P` };
  const key = names[kind.replace(/\d/g, '')[0]] ?? 'atm';
  return delta < 50 ? { key, when: readTenor(tenor), pair, unit: 'percent' } : undefined;
}

function bloomberg(name: string): Instrument | undefined {
  const [, code, kind, tenor, sector] = BLOOMBERG.exec(name) ?? [];
  const pair = pairOf(code);
  if (!pair) return undefined;
  if (kind) return volCode(kind, tenor, pair);
  // EUR003M Index is Euribor: a fixing's tenor is padded with zeros, and a forward is never an index.
  if (!sector || (tenor && (sector.includes('INDEX') || tenor.startsWith('0')))) return undefined;
  return tenor ? swapPoints(tenor, pair) : { key: 'spot', pair };
}

function refinitiv(name: string): Instrument | undefined {
  const [, code, before, tenor, after] = REFINITIV.exec(name) ?? [];
  const pair = pairOf(code);
  if (!pair) return undefined;
  if (!tenor) return { key: 'spot', pair };
  return before || after ? volCode(before ?? after, tenor, pair) : swapPoints(tenor, pair);
}

function ore(name: string): Instrument | undefined {
  const [type, quote, foreign, domestic, term = '', strike = ''] = name.split('/');
  const pair = foreign + domestic;
  const when = readTenor(term) ?? findDate(term);
  if (type === 'FX' && quote === 'RATE') return { key: 'spot', pair };
  if (type === 'FXFWD' && quote === 'RATE' && /^\d/.test(term)) return { key: 'points', when, pair };
  if (type !== 'FX_OPTION' || quote !== 'RATE_LNVOL' || when === undefined) return undefined;
  const key = Number(strike) > 0 ? 'strike' : quoteKey(meaningOf(strike));
  return key ? { key, level: key === 'strike' ? Number(strike) : undefined, when, pair, unit: 'decimal' } : undefined;
}

/** A delta with no other name is a call's, and 75 is the 25-delta put. */
function ladderKey({ subject, option, delta = 0, isDelta }: Meaning): string | undefined {
  const size = Math.abs(delta);
  const isPut = option === 'put' || delta < 0;
  if (subject || !isDelta || size < 1 || size > 99) return undefined;
  return `${Math.min(size, 100 - size)}${size > 50 !== isPut ? 'P' : 'C'}`;
}

/** "EURUSD 1M 25D RR" and its like. `stated` is the expiry, where a column of its own gives it. */
function inWords(text: string, stated?: When): Instrument | undefined {
  const pair = findPair(text);
  const words = text
    .replace(/(\d) (?=(?:days?|weeks?|months?|years?|wks?|mos?|yrs?)\b)/gi, '$1')
    .replace(/\b([OTS])\/([NW])\b/gi, '$1$2')
    .replace(/(?<=[a-zΔ])(?<!\dy)(\d\d?[wmy])\b/gi, ' $1')
    .replace(/\b(\d\d?[wmy])(?=atm|rr|bf|\d\d ?d?(?:rr|bf|[cp]))/gi, '$1 ')
    .split(/[\s_/|:]+|(?<=\w)[-.](?=[a-z]|\d+[a-z])/i);
  const tenors = stated === undefined ? words.flatMap((word, i) => (readTenor(word) === undefined ? [] : [i])) : [];
  // 25D could be a tenor or a delta: it is the last resort, and the more so just before "Put" or "RR".
  const at =
    tenors.find((i) => !/^\d\dd$/i.test(words[i])) ??
    tenors.find((i) => !quoteKey(meaningOf(`${words[i]} ${words[i + 1]}`))) ??
    tenors[0];
  const rest = words.filter((_, i) => i !== at).join(' ');
  const meaning = meaningOf(rest);
  if (/(?:^| )-[\d.]+ ?d/i.test(rest) && meaning.delta) meaning.delta = -Math.abs(meaning.delta);
  const when = stated ?? readTenor(words[at] ?? '');
  if (when === undefined) return meaning.subject === 'spot' ? { key: 'spot', pair } : undefined;
  // With no other delta, the 25D of "25D RR" is not a tenor.
  const lacksDelta = /^(?:rr|bf)$/.test(meaning.subject ?? '') && meaning.delta === undefined;
  if (lacksDelta && /^[1-4]?[05]d$/i.test(words[at] ?? '')) return undefined;
  const isCurve = /^(?:forward|points|domestic|foreign)$/.test(meaning.subject ?? '') && !meaning.isVol;
  const curve = isCurve ? meaning.subject : undefined;
  if (curve && endsBySpot(words[at] ?? '')) return undefined;
  const key = quoteKey(meaning) ?? ladderKey(meaning) ?? curve;
  const term = isForward(key) ? (swapTenor(words[at] ?? '') ?? when) : when;
  return key ? { key, when: term, pair, meaning, side: meaning.side, unit: meaning.unit } : undefined;
}

/** The instrument of the first cell that is a vendor's code. */
export function readCode(cells: string[]): Instrument | undefined {
  for (const name of cells.filter((cell) => cell.length < 100).map((cell) => cell.toUpperCase())) {
    const known = bloomberg(name) ?? refinitiv(name) ?? ore(name);
    if (known) return known;
  }
  return undefined;
}

/** An ORE key or a RIC, whether or not it is one that is read. */
export const isCode = (cell: string): boolean => /^[A-Z_]+\/[A-Z_]+\/.*\/|^\w+=\w*$/.test(cell.slice(0, 100));

/** The instrument that a line's cells of text name, alone or together. */
export function readInstrument(cells: string[], when?: When): Instrument | undefined {
  return readCode(cells) ?? (cells.some(isCode) ? undefined : inWords(cells.join(' ').slice(0, 200), when));
}
