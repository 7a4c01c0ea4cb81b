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
  [/\b(?:d?nt|no ?touch)\b/, { type: 'touch', kind: 'no-touch' }],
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
  /^(?:var(?:iance)?|vol(?:atility)?|(?:var|vol)swap|swap|d?[no]t|no|one|(?:no|one)?touch|tarf|target|redemption|(?:ac|de)cumulator|forward|fwd|outright|start|[rde]?k[io]|knock(?:in|out)?|[ud]a?[io][cp]?|in|out|digital|digi|binary|asian|average|straddle|strangle|rr|risk|reversal|collar|c|p|calls?|puts?|vanilla|plain|european|euro?|american|amer|fx|option|barrier|reverse|double|up|down|and|buy|sell|long|short|dual|best|worst|of|basket|custom|prdc|structure)$/;

export const wordsIn = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();

function optionIn(words: string): Fields {
  const isCall = /\b(?:c|calls?|[ud]a?[io]c)\b/.test(words);
  const isPut = /\b(?:p|puts?|[ud]a?[io]p)\b/.test(words);
  if (isCall && isPut) throw new InputError('it says both call and put; give only what it is on the foreign currency');
  return isCall || isPut ? { option: isCall ? 'call' : 'put' } : {};
}

/** `cells` are those of every column of words. */
export function productIn(cells: string[]): Fields {
  const words = wordsIn(cells.join(' '));
  const unknown = words.split(' ').find((word) => word && !KNOWN.test(word));
  if (unknown) throw new InputError(`the word ${JSON.stringify(unknown)} names no product that is known here`);
  const option = optionIn(words);
  const named = NAMES.find(([pattern]) => pattern.test(words))?.[1];
  const exact = cells.find((cell) => TYPES.includes(cell));
  const product =
    exact && named?.type !== exact && exact !== 'vanilla' ? { type: exact } : (named ?? { type: 'vanilla' });
  if (!named && !exact && !option.option) throw new InputError('nothing says what product it is');
  const style = {
    ...(product.type === 'vanilla' && /\bamer(?:ican)?\b/.test(words) && { exercise: 'american' }),
    ...(product.type === 'barrier' && /\bek[io]\b/.test(words) && { monitoring: 'expiry' }),
  };
  return { ...option, ...style, ...product };
}

/** 1 to buy and −1 to sell, if the words say. */
export function signIn(text: string): number | undefined {
  const words = wordsIn(text);
  if (/\b(?:s|sell|sold|short|sale|vente|verkauf)\b/.test(words)) return -1;
  return /\b(?:b|l|buy|bought|long|achat|kauf)\b/.test(words) ? 1 : undefined;
}

/** Which barrier a lone level is, if the words say. */
export function sideIn(cells: string[]): 'lower' | 'upper' | undefined {
  const words = wordsIn(cells.join(' '));
  if (/\b(?:up|ua?[io][cp]?)\b/.test(words)) return 'upper';
  return /\b(?:down|da?[io][cp]?)\b/.test(words) ? 'lower' : undefined;
}
