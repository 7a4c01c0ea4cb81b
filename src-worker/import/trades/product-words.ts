// A product from the words that a blotter uses for it.
import { InputError } from '../../format/errors.ts';
import { PRODUCTS } from '../../products/registry.ts';

export type Fields = Record<string, unknown>;

const TYPES = PRODUCTS.map(({ schema }) => schema.shape.type.value as string);

/** The first that matches decides. */
const NAMES: [RegExp, Fields][] = [
  [/\bdual\b/, { type: 'dual-digital' }],
  [/\bbest\b/, { type: 'best-of' }],
  [/\bworst\b/, { type: 'worst-of' }],
  [/\bbasket\b/, { type: 'basket' }],
  [/\bvar(?:iance)? ?swap\b/, { type: 'variance-swap' }],
  [/\bvol(?:atility)? ?swap\b/, { type: 'volatility-swap' }],
  [/\b(?:d?nt|no ?touch|range (?:binary|bet))\b/, { type: 'touch', kind: 'no-touch' }],
  [/\b(?:d?ot|(?:one ?)?touch)\b/, { type: 'touch', kind: 'one-touch' }],
  [/\b(?:tarf|target redemption)\b/, { type: 'tarf' }],
  [/\baccumulator\b/, { type: 'accumulator' }],
  [/\bdecumulator\b/, { type: 'accumulator', option: 'put' }],
  [/\bforward start\b/, { type: 'forward-start' }],
  [/\b(?:[rde]?ki|knock ?in|[ud]a?i[cp]?|in)\b/, { type: 'barrier', knock: 'in' }],
  [/\b(?:[rde]?ko|knock ?out|[ud]a?o[cp]?|out)\b/, { type: 'barrier', knock: 'out' }],
  [/\b(?:digital|digi|binary)\b/, { type: 'digital' }],
  [/\b(?:asian|average)\b/, { type: 'asian' }],
  [/\b(?:forward|fwd|outright)\b/, { type: 'forward' }],
  [/\bstraddle\b/, { type: 'straddle' }],
  [/\bstrangle\b/, { type: 'strangle' }],
  [/\b(?:rr|risk reversal|collar)\b/, { type: 'risk reversal' }],
];

/** The words that may stand beside those. Any other could change the product, so it is refused. */
const KNOWN =
  /^(?:var(?:iance)?|vol(?:atility)?|(?:var|vol)swap|swap|d?[no]t|no|one|(?:no|one)?touch|tarf|pivot|target|redemption|(?:ac|de)cumulator|forward|fwd|outright|start|[rde]?k[io]|knock(?:in|out)?|[ud]a?[io][cp]?|in|out|digital|digi|binary|asian|average|straddle|strangle|rr|risk|reversal|collar|range|bet|single|regular|equity|index|stock|c|p|calls?|puts?|vanilla|plain|european|euro?|american|amer|fx|option|barrier|reverse|double|up|down|and|buy|sell|long|short|dual|best|worst|of|basket|custom|prdc|structure)$/;

export const isProductWord = (word: string): boolean => KNOWN.test(word);

export const wordsIn = (text: string): string =>
  text
    .replace(/([a-z]{2}|Fx)(?=[A-Z][a-z])/g, '$1 ')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();

/** Whether a cell names a product other than a vanilla, and says nothing else. */
export function namesProduct(cell: string): boolean {
  const words = wordsIn(cell);
  return words.split(' ').every((word) => KNOWN.test(word)) && NAMES.some(([pattern]) => pattern.test(words));
}

function optionIn(words: string): Fields {
  const isCall = /\b(?:c|calls?|[ud]a?[io]c)\b/.test(words);
  const isPut = /\b(?:p|puts?|[ud]a?[io]p)\b/.test(words);
  if (isCall && isPut) throw new InputError('it says both call and put; give only what it is on the foreign currency');
  return isCall || isPut ? { option: isCall ? 'call' : 'put' } : {};
}

/** The names that may stand beside a product's own. Any other makes it a product that is not priced here. */
const COMPANIONS: Record<string, RegExp | undefined> = {
  'dual-digital': /^digital/,
  touch: /^(?:touch|digital)/,
  tarf: /^(?:forward|barrier in)$/,
  accumulator: /^(?:forward|barrier out)$/,
  'forward-start': /^forward$/,
};

function namedIn(words: string): Fields | undefined {
  const [named, ...others] = NAMES.filter(([pattern]) => pattern.test(words)).map(([, fields]) => fields);
  const label = ({ type, knock }: Fields): string => [type, knock].filter(Boolean).join(' ');
  const stranger = others.find((other) => !COMPANIONS[String(named.type)]?.test(label(other)));
  if (stranger) throw new InputError(`it names both ${label(named)} and ${label(stranger)}, which is no one product`);
  if (/\b(?:range|bet)\b/.test(words) && named?.kind !== 'no-touch')
    throw new InputError('a range is read only as a double no-touch');
  if (named?.type === 'digital' && /\bamer(?:ican)?\b/.test(words))
    throw new InputError('an American digital is a one-touch; name it so, and give its barrier');
  return named;
}

/** `cells` are those of every column of words. */
export function productIn(cells: string[]): Fields {
  const words = wordsIn(cells.join(' '));
  const unknown = words.split(' ').find((word) => word && !KNOWN.test(word));
  if (unknown) throw new InputError(`the word ${JSON.stringify(unknown)} names no product that is known here`);
  const option = optionIn(words);
  const named = namedIn(words);
  const exact = cells.find((cell) => TYPES.includes(cell));
  const product =
    exact && named?.type !== exact && exact !== 'vanilla' ? { type: exact } : (named ?? { type: 'vanilla' });
  const isNamed = !!named || !!exact || /\bvanilla\b/.test(words);
  if (!isNamed && !option.option) throw new InputError('nothing says what product it is');
  const style = {
    ...(product.type === 'vanilla' && /\bamer(?:ican)?\b/.test(words) && { exercise: 'american' }),
    ...(product.type === 'barrier' && /\bek[io]\b/.test(words) && { monitoring: 'expiry' }),
  };
  return { ...option, ...style, ...product };
}

/** 1 to buy and −1 to sell, if the words say one and not the other. */
export function signIn(text: string): number | undefined {
  const words = wordsIn(text);
  const isSold = /\b(?:s|sell|sold|short|sale|vente|verkauf)\b/.test(words);
  const isBought = /\b(?:b|l|buy|bought|long|achat|kauf)\b/.test(words);
  if (isSold === isBought) return undefined;
  return isSold ? -1 : 1;
}

/** Which barrier a lone level is, if the words say. A reverse barrier lies where the option is in the money. */
export function sideIn(cells: string[], option: unknown): 'lower' | 'upper' | undefined {
  const words = wordsIn(cells.join(' '));
  if (/\b(?:up|ua?[io][cp]?)\b/.test(words)) return 'upper';
  if (/\b(?:down|da?[io][cp]?)\b/.test(words)) return 'lower';
  if (!option || !/\b(?:rk[io]|reverse)\b/.test(words)) return undefined;
  return option === 'call' ? 'upper' : 'lower';
}

export const hasTwoBarriers = (cells: string[]): boolean =>
  /\b(?:d[no]t|dk[io]|double|range)\b/.test(wordsIn(cells.join(' ')));
