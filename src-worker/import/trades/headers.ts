// What each column of a list of trades holds, and in which unit.
import { PRODUCTS } from '../../products/registry.ts';
import { unitOfWord, type TimeUnit } from '../words/expiries.ts';
import { tidy } from '../words/numbers.ts';
import { unitNamed, type Unit } from '../words/quantities.ts';
import { isCurrency } from '../words/vocabulary.ts';

export interface Column {
  header: string;
  role?: string;
  /** Of a cell that gives none of its own. */
  unit: Unit;
  timeUnit?: TimeUnit;
  /** What the header has in brackets, where that is no known unit. */
  remark?: string;
  /** Its name has other meanings too, so it gives way to another column of its role. */
  isVague?: boolean;
  /** Its header is no known name. */
  isGuessed?: boolean;
}

const CURRENCY = '(?:ccy|currency|curr?)';
const AMOUNT = '(?:notional|amount|amt|nominal)(?:amount)?';
/** What a trade is worth now. A premium is what was paid for it, and a bare "Price" or "Value" may be either. */
const MARK = '(?:mtm|mark(?:tomarket)?|n?pv|mv|(?:mtm|market|mkt|present|fair)val(?:ue)?|outside(?:price)?)';
/** The ways to name a deal's two currencies. Each has a column for the currency, and may have one for its amount. */
const LEGS = {
  first: '(?:base|foreign|for|fgn|leg1|primary)',
  second: '(?:terms?|quoted?|counter|contra|domestic|dom|leg2|secondary)',
  call: 'call',
  put: 'put',
  bought: '(?:buy|bought|receive|rec)',
  sold: '(?:sell|sold)',
};
const NUMBERED: Record<string, string | undefined> = { first: '1', second: '2' };
export const LEG_NAMES = Object.keys(LEGS);

function legSynonyms([leg, name]: [string, string]): [string, RegExp][] {
  const owner = NUMBERED[leg] ? `(?:${name}|${CURRENCY}${NUMBERED[leg]})` : name;
  const alone = NUMBERED[leg] ? `|${owner}` : '';
  return [
    [`${leg}Currency`, new RegExp(`^(?:${name}${CURRENCY}|${CURRENCY}${name}${alone})$`)],
    [`${leg}Amount`, new RegExp(`^(?:${owner}${CURRENCY}?${AMOUNT}|${AMOUNT}${owner}${CURRENCY}?)$`)],
  ];
}

/** Besides the format's own keys. "words" columns together say what the product is, and which way round. */
const SYNONYMS: Record<string, RegExp> = {
  id: /^(?:name|trade|(?:trade|deal|ticket)(?:id|no|number|ref|name)|deal|ticket|ref|reference)$/,
  words:
    /^(?:type|product|instrument|structure|(?:product|trade|option|barrier|exercise|knock)(?:type|style)|option|call(?:or)?put|put(?:or)?call|cp|pc|kind|knock|exercise|style|inout|updown|barrierdirection)$/,
  side: /^(?:side|direction|buy(?:or)?sell|bs|long(?:or)?short|position|action|sens)$/,
  expiry: /^(?:(?:to)?(?:expir(?:y|ation)|maturity)(?:date)?|exp(?:date)?|tenor|echeance|verfall)$/,
  delivery: /^(?:(?:delivery|settlement|settle|value)date|settlement)$/,
  cut: /^(?:(?:expiry|option)?cut(?:off)?(?:time|code)?|expir(?:y|ation)time)$/,
  cutZone: /^(?:expiry|cut)(?:time)?zone$/,
  currency: new RegExp(`^(?:notional|amount|nominal|payout|dealt|vega)?${CURRENCY}$`),
  notional: /^(?:notional|amount|nominal|size|quantity|qty|dealt)(?:amount|amt|perfixing)?$/,
  vega: /^(?:vega(?:notional|amount)?|notionalvega)$/,
  variance: /^var(?:iance)?(?:notional|amount|units)$/,
  multiplier: /^(?:multiplier|(?:contract|lot)size)$/,
  strike: /^(?:strike(?:price|rate|1)?|k|rate|forwardrate)$/,
  strike2: /^(?:strike2|k2)$/,
  lower: /^(?:(?:lower|low|down)(?:barrier|level|trigger)?|barrier(?:lower|low|down))$/,
  upper: /^(?:(?:upper|high|up)(?:barrier|level|trigger)?|barrier(?:upper|high|up))$/,
  barrier: /^(?:(?:barrier|trigger)(?:level)?[12]?|level)$/,
  knockOut: /^(?:ko|knockout)(?:level|barrier)?[12]?$/,
  knockIn: /^(?:ki|knockin)(?:level|barrier)?[12]?$/,
  pivot: /^pivot(?:level|rate)?$/,
  rebate: /^(?:cash|ko|barrier)?rebate(?:amount|amt|value)?$/,
  rebateCurrency: new RegExp(`^rebate${CURRENCY}$`),
  target: /^(?:profit)?target(?:amount|level|profit)?$/,
  targetCurrency: new RegExp(`^target${CURRENCY}$`),
  payout: /^payout(?:amount)?$/,
  paidIn: /^(?:paidin|quanto(?:ccy|currency)?)$/,
  outsidePrice: new RegExp(`^${MARK}(?:amount|amt|price)?$`),
  outsideCurrency: new RegExp(`^${MARK}${CURRENCY}$`),
  outsideDate: new RegExp(`^(?:(?:${MARK}|valuation|asof)date|asof)$`),
  gearing: /^leverage$/,
  annualisation: /^annuali[sz]ation(?:factor)?$/,
  fixings: /^(?:(?:fixing|observation)?freq(?:uency)?|schedule)$/,
  pair: /^(?:pair|(?:ccy|currency|fx)pair|cross|symbol|ticker|underlying(?:symbol)?)$/,
  ...Object.fromEntries(Object.entries(LEGS).flatMap(legSynonyms)),
};
const VAGUE = /^(?:rate|tenor|amount|size|quantity|qty|vega)$/;

const KEYS = new Map(
  PRODUCTS.flatMap(({ schema }) => Object.keys(schema.shape)).map((key) => [key.toLowerCase(), key]),
);
/** The roles whose header may name a unit outside brackets. Elsewhere "Trade days" would pass for "Trade". */
const MEASURED =
  /^(?:expiry|notional|vega|variance|strike2?|lower|upper|barrier|knock\w+|pivot|second(?:Strike|KnockIn)|rebate|target|payout|outsidePrice|gearing|moneyness|floor|cap|\w+(?:Coupon|Amount))$/;

export const squeezed = (text: string): string =>
  text
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^a-z\d]/g, '');

const roleNamed = (name: string): string | undefined =>
  Object.keys(SYNONYMS).find((role) => SYNONYMS[role].test(name)) ?? KEYS.get(name);

const tokensOf = (text: string): string[] =>
  text
    .replace(/([a-z])(?=[A-Z])/g, '$1 ')
    .replace(/\b([A-Z]{3})(mm?|k)\b/g, '$1 $2')
    .replace(/^(notional|amount|nominal)(?=[a-z]{3}$)/i, '$1 ')
    .match(/[\p{L}\d]+|[%$€£¥]/gu) ?? [];

function headerUnit(word: string): Unit | undefined {
  const unit = unitNamed(word);
  return unit?.currency?.length === 3 && !isCurrency(unit.currency) ? undefined : unit;
}

const unitOfWords = (words: string[]): Unit => Object.assign({}, ...words.map(headerUnit).toReversed());

export const unitInHeader = (header: string): Unit => unitOfWords(tokensOf(header));

const isUnitWord = (word: string): boolean => !!(headerUnit(word) ?? unitOfWord(word.toLowerCase()));

/** "Target (pips)", "Notional, EUR m" and "USD notional" are each a name and a unit. */
export function columnOf(written: string): Column {
  const header = tidy(written);
  // Most cells that are tried as headers are figures, dates or JSON.
  if (header.length > 80 || /^(?:[-\d{]|\[[\d"{]|$)/.test(header)) return { header, unit: {} };
  const [, outside, bracketed = ''] = /^(.*?)(?:[([](.*)[)\]].*)?$/.exec(header) ?? ['', header];
  const tokens = tokensOf(outside);
  const isName = (word: string): boolean => /^notional$/i.test(word) || !isUnitWord(word);
  const names = [
    { name: squeezed(header), rest: tokensOf(header).filter((word) => !squeezed(word)) },
    { name: squeezed(outside), rest: [...tokens.filter((word) => !squeezed(word)), ...tokensOf(bracketed)] },
    {
      name: squeezed(tokens.filter(isName).join('')),
      rest: [...tokens.filter((word) => !isName(word)), ...tokensOf(bracketed)],
      needsMeasure: true,
    },
  ];
  const found = names.find(({ name, needsMeasure }) => {
    const role = roleNamed(name);
    // "Notional (ccy)" holds amounts.
    if (/^(?:currency|outsideCurrency)$/.test(role ?? '') && bracketed && name !== squeezed(outside)) return false;
    return role && (!needsMeasure || MEASURED.test(role));
  });
  if (!found) return { header, unit: {} };
  const role = roleNamed(found.name);
  const isUnderstood = found.rest.every(isUnitWord) || role === 'expiry' || !MEASURED.test(role ?? '');
  return {
    header,
    role,
    unit: unitOfWords(found.rest),
    timeUnit: found.rest.length === 1 ? unitOfWord(found.rest[0].toLowerCase()) : undefined,
    remark: isUnderstood ? undefined : bracketed,
    isVague: VAGUE.test(found.name),
  };
}

export const roleOfHeader = (header: string): string | undefined => columnOf(header).role;

/** A list of trades has a size or a name for each line, where a list of quotes has a price or a vol. */
export function isTradeHeader(cells: string[]): boolean {
  const roles = cells.filter((cell) => squeezed(cell) !== 'vega').map((cell) => roleOfHeader(cell) ?? '');
  const isQuoted = cells.some((cell) => /^(?:bid|ask|mid|iv|impliedvol\w*|openinterest|volume)$/.test(squeezed(cell)));
  return (
    !isQuoted &&
    roles.includes('expiry') &&
    (roles.includes('words') || roles.includes('callCurrency')) &&
    roles.some((role) => /^(?:notional|side|vega|variance|\w+Amount)$/.test(role))
  );
}
