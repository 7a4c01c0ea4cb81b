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
  /** It says "swap" and not "points", so it may be an interest rate swap. */
  isBareSwap: boolean;
  isFuture: boolean;
  pair?: string;
  /** A currency that it names on its own. */
  currency?: string;
}

const FUTURE = /^(?!.*\b(?:options?|calls?|puts?|vols?|iv|months?|days?|code|id)\b).*\b(?:futures?|fut)\b/;

/** Earlier entries win: "ATM strike" is noise to a quote table, and "forward points" is not a forward. */
const SUBJECTS: [Subject, RegExp][] = [
  [
    'noise',
    /\b(?:chg|change|net|diff|prev|previous|high|low|open|volume|size|qty|interest(?! rate)|oi|gamma|vega|theta|rho|reali[sz]ed|hist\w*|ignore|in the money|(?<!expir\w* )time ?stamp|updated?|last trade date|(?:atm|\d+ ?d? ?(?:[pc]|put|call)) strike|^(?:k|strike) (?:atm|\d+ (?:d )?(?:[pc]|put|call))|strike distance)\b/,
  ],
  ['rr', /\b(?:rr|r r|risk ?rev\w*|reversals?|riskies|risky|skew)\b|\d (?:d )?r\b|^r \d/],
  [
    'bf',
    /\b(?:bf|bfly|b f|butterfl\w*|fly|flies|fl|str|strg|stg|strangles?|ms|ss|ssm|vwb)\b|\d (?:d )?(?:b|st)\b|^(?:b|st) \d/,
  ],
  ['atm', /\b(?:atm\w*|at the money|straddles?|dns|dn)\b/],
  ['moneyness', /\b(?:moneyness|k [sf]|of (?:spot|forward|fwd)|strike spot)\b/],
  ['strike', /\b(?:strikes?|exercise price|basispreis|exercicio|ejercicio)\b|^k\b/],
  ['spot', /^(?:index price|estimated delivery price|current price|regular market price|s|s 0)$/],
  ['delivery', /\b(?:delivery|settlement date|settle date|pay ?(?:ment )?date|value date)\b/],
  ['valuation', /\b(?:valuation|as ?of|(?:quote|trade|pricing|price|market|close|data|business|snapshot) ?date)\b/],
  [
    'expiry',
    /\b(?:tenors?|terms?|maturit\w*|expir\w*|exp|expdate|ex ?date|echeance|laufzeit|verfall\w*|scadenza|plazo|prazo|vencimi?ento|periods?|dte|ttm|tau)\b|^(?:t|time|date)$/,
  ],
  [
    'points',
    /\b(?:points|pts|pips)\b|^(?:fx )?swaps?\b(?!.*\b(?:rates?|yield|ois|irs|sofr|sonia|estr|tona|\w+ibor)\b)/,
  ],
  ['forward', /\b(?:fwds?|forwards?|outrights?)\b/],
  ['forward', FUTURE],
  ['discount', /\b(?:df|discount|disc)\b/],
  ['spot', /\b(?:spot|(?:underlying|stock) (?:price|last|value|close)|price of (?:the )?(?:underlying|stock))\b/],
  ['domestic', /\b(?:domestic|dom|rd|r d|ccy 2|risk ?free)\b/],
  ['foreign', /\b(?:foreign|for rate|(?:r|rate) for|fgn|rf|r f|ccy 1|div\w*)\b/],
  ['rate', /\b(?:rates?|yield|depo\w*|ois|zero)\b/],
  ['type', /\b(?:type|right|cp|pc|c p|p c|call put|put call)\b/],
  ['pair', /\b(?:pair|underlying|ccy|currency|cross)\b/],
];

const BID_WORDS = 'bid|geld|compra|achat|acquisto|denaro|kauf|bied|kupno|alis';
const ASK_WORDS = 'ask|offer|ofr|brief|venta|venda|vente|vendita|lettera|verkauf|laat|sprzedaz|satis';
const SIDE_ALONE = new RegExp(`^(?:${BID_WORDS}|${ASK_WORDS}|mid|spread)$`);

const SIDES: [Meaning['side'], RegExp][] = [
  ['spread', /\b(?:spread|sprd|spd|width)\b/],
  ['mid', /\b(?:mid|middle|mitte|medio|milieu|mark|bid ask|bid offer)\b/],
  ['bid', new RegExp(`\\b(?:${BID_WORDS})\\b`)],
  ['ask', new RegExp(`\\b(?:${ASK_WORDS})\\b`)],
  ['last', /\b(?:last|close|settle\w*|value|ltp)\b/],
];

const CURRENCIES = new Set(
  'USD EUR GBP JPY CHF CAD AUD NZD SEK NOK DKK CNY CNH HKD SGD KRW TWD INR IDR MYR PHP THB VND PKR ILS TRY ZAR RUB KZT PLN CZK HUF RON BGN ISK MXN BRL CLP COP PEN ARS AED SAR QAR KWD OMR BHD JOD EGP NGN XAU XAG XPT XPD BTC ETH'.split(
    ' ',
  ),
);

export const isCurrency = (code: string): boolean => CURRENCIES.has(code);

/** The pairs with a major currency that a name misses by one letter too few or too many, or by two letters swapped. */
export function pairsNear(name: string): string[] {
  const lessOne = (text: string): string[] => [...text].map((_, i) => text.slice(0, i) + text.slice(i + 1));
  const swapped = [...name.slice(1)].map((letter, i) => name.slice(0, i) + letter + name[i] + name.slice(i + 2));
  const mended = [...lessOne(name), ...swapped];
  const pairs = ['USD', 'EUR', 'GBP', 'JPY'].flatMap((major) =>
    [...CURRENCIES].flatMap((other) => (other === major ? [] : [major + other, other + major])),
  );
  return [...new Set(pairs)].filter((pair) => mended.includes(pair) || lessOne(pair).includes(name));
}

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

/** Words in other scripts, and English ones run together, as the vocabulary spells them. */
const SPELLINGS: [RegExp, string][] = [
  [/[Δδ∆]/g, 'd'],
  [/σ|(?:隐含)?波动率|ボラティリティ|волатильность/gi, 'vol'],
  [/平价|平值/g, 'atm'],
  [/风险逆转/g, 'rr'],
  [/蝶式/g, 'bf'],
  [/价差|спред/gi, 'spread'],
  [/中间?价|仲値/g, 'mid'],
  [/买入?价|买入|買気配|покупка|бид/gi, 'bid'],
  [/卖出?价|卖出|売気配|продажа|аск/gi, 'ask'],
  [/行权价格?|执行价格?|権利行使価格|страйк/gi, 'strike'],
  [/到期日|期限|満期|срок/gi, 'expiry'],
  [/收盘价|最新价|结算价|終値/g, 'close'],
  [/交易日期/g, 'trade date'],
  [/名称|简称/g, 'name'],
  [/看涨|认购/g, 'call'],
  [/看跌|认沽/g, 'put'],
  [/bidprice/g, 'bid price'],
  [/askprice/g, 'ask price'],
];

const respelt = (text: string): string =>
  SPELLINGS.reduce((spelt, [pattern, word]) => spelt.replace(pattern, ` ${word} `), text);

/** Lower-case words and numbers, one space apart: "RR25Δ_bid" and "25DRR" come apart as a reader would part them. */
export const wordsOf = (text: string): string =>
  respelt(text.slice(0, 200))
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
  if (!(delta > 0 && delta < 100)) return undefined;
  return /^\s*-\s*[\d.]/.test(text) ? -delta : delta;
}

function unitIn(words: string, text: string): Meaning['unit'] {
  if (/%|\b(?:pct|percent)\b/i.test(text)) return 'percent';
  return /\bbps?\b/.test(words) ? 'bp' : undefined;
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
  const call = /\bcalls?\b|(?:^|\d |\bd |delta )c\b/.test(words);
  const put = /\bputs?\b|(?:^|\d |\bd |delta )p\b/.test(words);
  const timeUnit =
    words
      .split(' ')
      .map((word) => (word.length > 1 ? unitOfWord(word) : undefined))
      .find(Boolean) ?? (/\bdte\b/.test(words) ? 'D' : undefined);
  const subject =
    SUBJECTS.find(([, pattern]) => pattern.test(words))?.[0] ??
    (timeUnit && delta === undefined ? 'expiry' : undefined);
  const option = call ? 'call' : 'put';
  // Next to a pillar, "spot" and "forward" describe the delta.
  const isPillar = call !== put && delta !== undefined;
  return {
    subject: isPillar && (subject === 'spot' || subject === 'forward') ? undefined : subject,
    option: call === put ? undefined : option,
    side: SIDES.find(([, pattern]) => pattern.test(words))?.[0],
    delta,
    isDelta: /\bdeltas?\b|\d d\b|^d\b/.test(words),
    isVol: /\b(?:vols?|vol[ai]tilit\w*|iv|ivm|ivol|impl\w*|sigma)\b/.test(words),
    isPrice: /\b(?:price|premium|px)\b/.test(words),
    unit: unitIn(words, text),
    timeUnit,
    atmForward: /\batm ?(?:f|fwd|forward)\b/.test(words),
    marketStrangle: /\b(?:ms|market (?:strangle|fly)|brokers?)\b/.test(words),
    putsOver: subject === 'rr' && /\bputs? (?:(?:minus|less) )?calls?\b|\bputs? over\b|\bp c\b/.test(words),
    isBareSwap: subject === 'points' && !/\b(?:points|pts|pips|fx)\b/.test(words),
    isFuture: subject === 'forward' && FUTURE.test(words),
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
  if (option) return `${size}${option === 'call' ? 'C' : 'P'}`;
  return isDelta && size !== delta ? `${size}P` : undefined;
}

/** The side that a cell names, if it says nothing else: "Bid", "Offer". */
export const sideOf = (cell = ''): Meaning['side'] =>
  cell.length < 12 && !/\d/.test(cell) && SIDE_ALONE.test(wordsOf(cell)) ? meaningOf(cell).side : undefined;
