// The name of one quote: a Bloomberg ticker, a Refinitiv RIC, an ORE key, or plain words.
import type { When } from '../workspace/when.ts';
import { findDate, readTenor } from './expiries.ts';
import type { Entry } from './reading.ts';
import { findPair, isCurrency, type Meaning, meaningOf, quoteKey } from './vocabulary.ts';

export interface Instrument extends Pick<Entry, 'key' | 'level' | 'pair' | 'unit' | 'side'> {
  /** Absent for spot. */
  when?: When;
  meaning?: Meaning;
}

const TENOR = String.raw`(ON|TN|SW|\d+[DWMY])`;
const BLOOMBERG = new RegExp(
  String.raw`^([A-Z]{6})(?:(V|\d\d?[RB])${TENOR})?(?: +[A-Z]{3,4})??(?: +(?:CURNCY|CRNCY|INDEX))?$`,
);
const REFINITIV = new RegExp(String.raw`^([A-Z]{3}|[A-Z]{6})(?:${TENOR}(O|RR|BF|[RB]\d\d)?)?=[A-Z]*$`);
const QUOTED_AGAINST_USD = ['EUR', 'GBP', 'AUD', 'NZD', 'XAU', 'XAG'];

function bloomberg(name: string): Instrument | undefined {
  const [, pair, kind, tenor] = BLOOMBERG.exec(name) ?? [];
  if (!pair || findPair(pair) !== pair) return undefined;
  if (!kind) return name === pair ? undefined : { key: 'spot', pair };
  return {
    key: kind === 'V' ? 'atm' : `${kind.endsWith('R') ? 'rr' : 'bf'}${parseInt(kind)}`,
    when: readTenor(tenor),
    pair,
    unit: 'percent',
  };
}

function refinitiv(name: string): Instrument | undefined {
  const [, code, tenor, kind] = REFINITIV.exec(name) ?? [];
  if (!code || !isCurrency(code.slice(0, 3))) return undefined;
  const pair = code.length === 6 ? code : QUOTED_AGAINST_USD.includes(code) ? `${code}USD` : `USD${code}`;
  if (!tenor) return { key: 'spot', pair };
  if (!kind) return { key: 'points', when: readTenor(tenor), pair };
  const key = kind === 'O' ? 'atm' : `${kind.startsWith('R') ? 'rr' : 'bf'}${/\d+/.exec(kind)?.[0] ?? 25}`;
  return { key, when: readTenor(tenor), pair, unit: 'percent' };
}

function ore(name: string): Instrument | undefined {
  const [type, quote, foreign, domestic, term = '', strike = ''] = name.split('/');
  const [pair, when] = [foreign + domestic, readTenor(term) ?? findDate(term)];
  if (type === 'FX' && quote === 'RATE') return { key: 'spot', pair };
  if (type === 'FXFWD' && quote === 'RATE' && /^\d/.test(term)) return { key: 'points', when, pair };
  if (type !== 'FX_OPTION' || quote !== 'RATE_LNVOL' || when === undefined) return undefined;
  const key = Number(strike) > 0 ? 'strike' : quoteKey(meaningOf(strike));
  return key ? { key, level: key === 'strike' ? Number(strike) : undefined, when, pair, unit: 'decimal' } : undefined;
}

/** "EURUSD 1M 25D RR" and its like. Of several words that could be the tenor, one such as 25D is the last resort. */
function inWords(text: string): Instrument | undefined {
  const pair = findPair(text);
  const words = text
    .replace(/(\d) (?=(?:days?|weeks?|months?|years?|wks?|mos?|yrs?)\b)/gi, '$1')
    .replace(/\b([OTS])\/([NW])\b/gi, '$1$2')
    .split(/[\s_/|:]+|(?<=\w)[-.](?=[a-z]|\d+[a-z])/i);
  const tenors = words.flatMap((word, i) => (readTenor(word) === undefined ? [] : [i]));
  const at = tenors.find((i) => !/^\d\dd$/i.test(words[i])) ?? tenors[0];
  const meaning = meaningOf(words.filter((_, i) => i !== at).join(' '));
  if (at === undefined) return meaning.subject === 'spot' ? { key: 'spot', pair } : undefined;
  const key =
    quoteKey(meaning) ?? (meaning.subject === 'forward' || meaning.subject === 'points' ? meaning.subject : undefined);
  return key ? { key, when: readTenor(words[at]), pair, meaning, side: meaning.side, unit: meaning.unit } : undefined;
}

/** The instrument that a line's cells of text name, alone or together. */
export function readInstrument(cells: string[]): Instrument | undefined {
  for (const name of cells.map((cell) => cell.toUpperCase())) {
    const known = bloomberg(name) ?? refinitiv(name) ?? ore(name);
    if (known) return known;
  }
  return cells.some((cell) => /^[A-Z_]+\/[A-Z_]+\/.*\//.test(cell))
    ? undefined
    : inWords(cells.join(' ').slice(0, 200));
}
