// Which trades a filter finds: by their text, or by what its words would mean in a pasted list.
import { timeOfDayLabel } from '../../../../src-worker/format/time-of-day.ts';
import { whenLabel } from '../../../../src-worker/format/when.ts';
import {
  hasTwoBarriers,
  isProductWord,
  namesProduct,
  productIn,
  sideIn,
  signIn,
  wordsIn,
  type Fields,
} from '../../../../src-worker/import/trades/product-words.ts';
import { legsOf, productOf, type Trade } from '../../../../src-worker/products/registry.ts';

export const termsOf = (trade: Trade): string => productOf(trade).shorthand(trade);

export const expiryOf = ({ expiry, cut }: Trade): string => whenLabel(expiry) + (cut ? ` ${timeOfDayLabel(cut)}` : '');

const searchable = (text: string): string => text.toLowerCase().replaceAll('−', '-');

const textOf = (trade: Trade): string =>
  searchable(
    [trade.id, expiryOf(trade), termsOf(trade), trade.type, ...legsOf(trade).map(({ type }) => type)].join(' '),
  );

/** Nothing for words that contradict each other. Where they name no product, there is no `type`. */
function fieldsIn(phrase: string): Fields | undefined {
  try {
    const { type, ...fields } = productIn([phrase, 'vanilla']);
    return namesProduct(phrase) ? { type, ...fields } : fields;
  } catch {
    return undefined;
  }
}

/** The name of a call and a put together. */
function strategyOf(legs: Fields[]): string | undefined {
  if (legs.length !== 2 || legs.some(({ type }) => type !== 'vanilla')) return undefined;
  const [first, second] = legs;
  if (first.option === second.option) return undefined;
  if (Number(first.notional ?? 1) * Number(second.notional ?? 1) < 0) return 'risk reversal';
  return first.strike === second.strike ? 'straddle' : 'strangle';
}

function isDescribedBy(phrase: string): (trade: Trade) => boolean {
  const fields = fieldsIn(phrase);
  if (!fields) return () => false;
  // A list takes a bare "touch" as a one-touch, but one who looks for touches wants both kinds.
  if (fields.kind === 'one-touch' && !/\b(?:one|d?ot\b)/.test(wordsIn(phrase))) delete fields.kind;
  const isDouble = hasTwoBarriers([phrase]);
  const fits = (leg: Fields): boolean => {
    const side = sideIn([phrase], leg.option);
    return (
      Object.entries(fields).every(([key, value]) => leg[key] === value) &&
      (!side || leg[side] !== undefined) &&
      (!isDouble || (leg.lower !== undefined && leg.upper !== undefined))
    );
  };
  return (trade) => {
    const legs: Fields[] = legsOf(trade);
    return [...legs, { type: strategyOf(legs) }].some((leg) => leg.type && fits(leg));
  };
}

/** Every word must be in the trade's name, expiry or terms, or describe the trade or one of its legs. */
export function tradeFilter(filter: string): (trade: Trade) => boolean {
  const words = searchable(filter).split(/\s+/).filter(Boolean);
  const known = words.filter((word) => !signIn(word) && wordsIn(word).split(' ').every(isProductWord));
  const saysSomething = (word: string): boolean =>
    !!(fieldsIn(word)?.option ?? sideIn([word], undefined) ?? hasTwoBarriers([word]));
  const describing = namesProduct(known.join(' ')) ? known : known.filter(saysSomething);
  const others = words.filter((word) => !describing.includes(word));
  const isDescribed = isDescribedBy(describing.join(' '));
  return (trade) => {
    const text = textOf(trade);
    const isItsSide = (word: string): boolean => signIn(word) === Math.sign(trade.notional ?? 1);
    if (!others.every((word) => text.includes(word) || isItsSide(word))) return false;
    return startsAWord(text, describing.join(' ')) || isDescribed(trade);
  };
}

/** "ko" is in "Korea 1", as it is typed, but "nt" is not in "Client". */
const startsAWord = (text: string, phrase: string): boolean => ` ${wordsIn(text)}`.includes(` ${wordsIn(phrase)}`);
