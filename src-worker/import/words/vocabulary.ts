// What a header or an instrument's name means, from one vocabulary, in any order and spelling.
import { type TimeUnit, unitOfWord } from './expiries.ts';

export type Subject =
  | 'rr'
  | 'bf'
  | 'atm'
  | 'strike'
  | 'moneyness'
  | 'delivery'
  | 'valuation'
  | 'expiry'
  | 'points'
  | 'forward'
  | 'discount'
  | 'domestic'
  | 'foreign'
  | 'rate'
  | 'spot'
  | 'type'
  | 'pair'
  | 'noise';

export interface Meaning {
  subject?: Subject;
  option?: 'call' | 'put';
  side?: 'bid' | 'ask' | 'mid' | 'spread' | 'last';
  /** In percent, with its sign if it had one. */
  delta?: number;
  /** It says "delta". */
  isDelta: boolean;
  isVol: boolean;
  isPrice: boolean;
  unit?: 'percent' | 'bp';
  timeUnit?: TimeUnit;
  atmForward: boolean;
  marketStrangle: boolean;
  /** A risk reversal quoted as the put less the call. */
  putsOver: boolean;
  pair?: string;
  /** A currency that it names on its own. */
  currency?: string;
}

/** Earlier entries win: "ATM strike" is noise to a quote table, and "forward points" is not a forward. */
const SUBJECTS: [Subject, RegExp][] = [
  [
    'noise',
    /\b(?:chg|change|net|diff|prev|previous|high|low|open|volume|size|qty|interest(?! rate)|oi|gamma|vega|theta|rho|reali[sz]ed|hist\w*|ignore|in the money|(?<!expir\w* )time ?stamp|updated?|last trade date|(?:atm|\d+ ?d? ?(?:[pc]|put|call)) strike|^(?:k|strike) (?:atm|\d+ (?:d )?(?:[pc]|put|call))|strike distance)\b/,
  ],
  ['rr', /\b(?:rr|r r|risk ?rev\w*|reversals?|riskies|risky|skew)\b|\d (?:d )?r\b|^r \d/],
  [
    'bf',
    /\b(?:bf|bfly|b f|butterfl\w*|fly|flies|fl|str|strg|stg|strangles?|ms|ss|vwb)\b|\d (?:d )?(?:b|st)\b|^(?:b|st) \d/,
  ],
  ['atm', /\b(?:atm\w*|at the money|straddles?|dns|dn)\b/],
  ['moneyness', /\b(?:moneyness|k [sf]|of (?:spot|forward|fwd)|strike spot)\b/],
  ['strike', /\b(?:strikes?|exercise price|basispreis)\b|^k\b/],
  ['delivery', /\b(?:delivery|settlement date|settle date|pay ?(?:ment )?date|value date)\b/],
  ['valuation', /\b(?:valuation|as ?of|(?:quote|trade|pricing|market|close) ?date)\b/],
  [
    'expiry',
    /\b(?:tenors?|terms?|maturit\w*|expir\w*|exp|expdate|ex ?date|echeance|laufzeit|plazo|vencimiento|periods?|dte|ttm|tau)\b|^(?:t|time|date)$/,
  ],
  ['points', /\b(?:points|pts|pips)\b|^(?:fx )?swaps?\b(?! rate)/],
  ['forward', /\b(?:fwds?|forwards?|outrights?)\b/],
  ['discount', /\b(?:df|discount|disc)\b/],
  ['spot', /\b(?:spot|(?:underlying|stock) (?:price|last))\b/],
  ['domestic', /\b(?:domestic|dom|rd|r d|ccy 2|risk ?free)\b/],
  ['foreign', /\b(?:foreign|for rate|fgn|rf|r f|ccy 1|div\w*)\b/],
  ['rate', /\b(?:rates?|yield|depo\w*|ois|zero)\b/],
  ['type', /\b(?:type|right|cp|pc|c p|p c|call put|put call)\b/],
  ['pair', /\b(?:pair|underlying|ccy|currency|cross)\b/],
];

const SIDES: [Meaning['side'], RegExp][] = [
  ['spread', /\b(?:spread|sprd|spd|width)\b/],
  ['mid', /\b(?:mid|middle|mark|bid ask|bid offer)\b/],
  ['bid', /\b(?:bid|geld)\b/],
  ['ask', /\b(?:ask|offer|ofr|brief)\b/],
  ['last', /\b(?:last|close|settle\w*|value|ltp)\b/],
];

const CURRENCIES = new Set(
  'USD EUR GBP JPY CHF CAD AUD NZD SEK NOK DKK CNY CNH HKD SGD KRW TWD INR IDR MYR PHP THB VND PKR ILS TRY ZAR RUB KZT PLN CZK HUF RON BGN ISK MXN BRL CLP COP PEN ARS AED SAR QAR KWD OMR BHD JOD EGP NGN XAU XAG XPT XPD BTC ETH'.split(
    ' ',
  ),
);

export const isCurrency = (code: string): boolean => CURRENCIES.has(code);

/** The first currency pair in a text, written EURUSD, EUR/USD or EUR USD. */
export function findPair(text: string): string | undefined {
  for (const [, foreign, domestic] of text
    .slice(0, 300)
    .toUpperCase()
    .matchAll(/(?<![A-Z])(?=([A-Z]{3})[-/_. ]?([A-Z]{3}))/g)) {
    if (isCurrency(foreign) && isCurrency(domestic) && foreign !== domestic) return foreign + domestic;
  }
  return undefined;
}

/** Lower-case words and numbers, one space apart: "RR25Δ_bid" and "25DRR" come apart as a reader would part them. */
export const wordsOf = (text: string): string =>
  text
    .slice(0, 200)
    .replace(/[Δδ∆]/g, ' d ')
    .replace(/σ/g, ' vol ')
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/(\d)([a-z])/g, '$1 $2')
    .replace(/([a-z])(\d)/g, '$1 $2')
    .replace(/(?<=\d )(d|delta)(rr|bf|put|call|fly|[pcrb])\b/g, '$1 $2')
    .replace(/[^a-z\d.]+|\.(?!\d)/g, ' ')
    .replace(/ +/g, ' ')
    .trim();

function deltaIn(words: string, text: string): number | undefined {
  const number = Number((/(\d*\.?\d+) d(?:elta)?\b/.exec(words) ?? /(\d*\.?\d+)/.exec(words))?.[1]);
  const delta = number < 1 ? Math.round(1000 * number) / 10 : number;
  return delta > 0 && delta < 100 ? (/^\s*-\s*[\d.]/.test(text) ? -delta : delta) : undefined;
}

const known = new Map<string, Meaning>();

/** A long file asks about the same few texts on every line. */
export function meaningOf(text: string): Meaning {
  if (known.size > 2000) known.clear();
  const meaning = known.get(text) ?? interpret(text);
  if (text.length < 200) known.set(text, meaning);
  return { ...meaning };
}

function interpret(text: string): Meaning {
  const words = wordsOf(text);
  const delta = deltaIn(words, text);
  const pair = findPair(text);
  const [call, put] = [
    /\bcalls?\b|(?:^|\d |\bd |delta )c\b/.test(words),
    /\bputs?\b|(?:^|\d |\bd |delta )p\b/.test(words),
  ];
  const timeUnit =
    words
      .split(' ')
      .map((word) => (word.length > 1 ? unitOfWord(word) : undefined))
      .find(Boolean) ?? (/\bdte\b/.test(words) ? 'D' : undefined);
  const subject =
    SUBJECTS.find(([, pattern]) => pattern.test(words))?.[0] ??
    (timeUnit && delta === undefined ? 'expiry' : undefined);
  // Next to a pillar, "spot" and "forward" describe the delta.
  const isPillar = call !== put && delta !== undefined;
  return {
    subject: isPillar && (subject === 'spot' || subject === 'forward') ? undefined : subject,
    option: call === put ? undefined : call ? 'call' : 'put',
    side: SIDES.find(([, pattern]) => pattern.test(words))?.[0],
    delta,
    isDelta: /\bdeltas?\b|\d d\b|^d\b/.test(words),
    isVol: /\b(?:vols?|volatilit\w*|iv|ivm|ivol|impl\w*|sigma)\b/.test(words),
    isPrice: /\b(?:price|premium|px)\b/.test(words),
    unit: /%|\b(?:pct|percent)\b/i.test(text) ? 'percent' : /\bbps?\b/.test(words) ? 'bp' : undefined,
    timeUnit,
    atmForward: /\batm ?(?:f|fwd|forward)\b/.test(words),
    marketStrangle: /\b(?:ms|market (?:strangle|fly)|brokers?)\b/.test(words),
    putsOver: subject === 'rr' && /\bputs? (?:(?:minus|less) )?calls?\b|\bputs? over\b|\bp c\b/.test(words),
    pair,
    currency: pair ? undefined : words.toUpperCase().split(' ').find(isCurrency),
  };
}

/** The workspace's name for the vol quote that a meaning describes: "atm", "rr25", "bf10" or "25P". */
export function quoteKey({ subject, option, delta, isDelta }: Meaning): string | undefined {
  const size = delta === undefined ? undefined : Math.abs(delta);
  if (subject === 'atm' || (!subject && size === 50 && (isDelta || option))) return 'atm';
  if (subject === 'rr' || subject === 'bf')
    return (size ?? 25) >= 1 && (size ?? 25) < 50 ? `${subject}${size ?? 25}` : undefined;
  if (subject || size === undefined || size < 1 || size >= 50) return undefined;
  return option ? `${size}${option === 'call' ? 'C' : 'P'}` : isDelta && size !== delta ? `${size}P` : undefined;
}

/** The side that a cell names, if it says nothing else: "Bid", "Offer". */
export const sideOf = (cell = ''): Meaning['side'] =>
  /^(?:bid|ask|offer|mid|spread)$/i.test(cell) ? meaningOf(cell).side : undefined;
