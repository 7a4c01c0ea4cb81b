// What each column of a matrix holds.
import { largest, smallest } from '../../../numerics/arrays.ts';
import { parseFigure } from '../../words/numbers.ts';
import type { Entry, Reading } from '../../reading.ts';
import { type Meaning, meaningOf, quoteKey, wordsOf } from '../../words/vocabulary.ts';

export type Role = Pick<Entry, 'key' | 'level' | 'side' | 'unit' | 'pair' | 'negated'>;

export const knownSpot = ({ options, found }: Reading): number | undefined =>
  options.spot ?? found.spot ?? options.into?.market.spot;

/** Whether a run of levels could be strikes around `centre`. */
export const surrounds = (levels: number[], centre = NaN): boolean =>
  smallest(levels) < 1.3 * centre && largest(levels) > 0.75 * centre && smallest(levels) > centre / 30;

function curveKey(header: string, meaning: Meaning, reading: Reading): string | undefined {
  const { subject, currency } = meaning;
  const pair = reading.currencies();
  if (subject === 'discount') return !currency || currency === pair?.domestic ? 'discount' : undefined;
  if (subject === 'forward' || subject === 'points' || subject === 'domestic' || subject === 'foreign') return subject;
  if (subject !== 'rate' && wordsOf(header) !== currency?.toLowerCase()) return undefined;
  if (!currency) return pair ? undefined : 'domestic';
  if (!pair) return reading.options.assetClass === 'equity' && subject ? 'domestic' : undefined;
  return (['domestic', 'foreign'] as const).find((side) => pair[side] === currency);
}

/** Deltas that say neither put nor call: 10, 25, 50, 75, 90 are call deltas; 10, 25, ATM, 25, 10 run from puts to calls. */
function bareDeltaKeys(meanings: Meaning[], bare: number[], reading: Reading): Map<number, string> {
  const centre = meanings.findIndex((meaning) => quoteKey(meaning) === 'atm');
  const sizes = bare.map((c) => meanings[c].delta ?? 50);
  const isLadder = sizes.some((size) => size > 50);
  const hasPuts = meanings.some((meaning) => quoteKey(meaning)?.endsWith('P'));
  if (!bare.length || (!isLadder && !hasPuts && centre < 0)) return new Map();
  const ofPuts = isLadder && bare.every((c) => meanings[c].option === 'put');
  if (isLadder)
    reading.doubt(
      `The deltas are taken as ${ofPuts ? 'put' : 'call'} deltas, with 75 as the 25-delta ${ofPuts ? 'call' : 'put'}, which is exact only for a plain forward delta.`,
    );
  else if (!hasPuts)
    reading.doubt('The deltas before the at-the-money column are taken as puts, and those after it as calls.');
  return new Map(
    bare.map((c, k) => {
      const isPut = isLadder ? sizes[k] > 50 !== ofPuts : !hasPuts && c < centre;
      return [c, sizes[k] === 50 ? 'atm' : `${Math.min(sizes[k], 100 - sizes[k])}${isPut ? 'P' : 'C'}`];
    }),
  );
}

/** Moneyness is strike over spot, unless its name says that it is over the forward. */
export function noteMoneyness(name: string, reading: Reading): void {
  const ofForward = /\bk ?\/ ?f\b|(?:forward|fwd) moneyness|(?:of|\/) ?(?:forward|fwd)/i.test(name);
  reading.found.forwardMoneyness = ofForward;
  reading.assumed.add(`The levels are taken as moneyness: strike over ${ofForward ? 'the forward' : 'spot'}.`);
}

/** Numbers as headers are strikes, or spot moneyness as 0.9, 90, 90% or −10%. */
function levelRoles(
  figures: Map<number, { value: number; percent: boolean }>,
  corner: string,
  reading: Reading,
): Map<number, Role> {
  const values = [...figures.values()].map((figure) => figure.value);
  const spot = knownSpot(reading);
  const marked = [...figures.values()].some((figure) => figure.percent);
  const saysMoneyness =
    marked || meaningOf(corner).subject === 'moneyness' || (/strike/i.test(corner) && corner.includes('%'));
  const base = marked || surrounds(values, 100) || largest(values) > 5 ? 100 : 1;
  const isOffset = smallest(values) <= 0;
  const couldBeMoneyness = isOffset || (surrounds(values, base) && values.includes(base));
  const isMoneyness =
    saysMoneyness || (spot !== undefined && !surrounds(values, spot) && (isOffset || surrounds(values, base)));
  if (isMoneyness) noteMoneyness(corner, reading);
  else if (couldBeMoneyness && !/strike/i.test(corner) && spot !== base)
    reading.doubt('The levels are taken as strikes; head them "moneyness" if they are shares of spot.');
  return new Map(
    [...figures].map(([c, { value }]) => [
      c,
      isMoneyness ? { key: 'moneyness', level: value / base + +isOffset } : { key: 'strike', level: value },
    ]),
  );
}

/** `corner` is the text above the expiries, and `taken` the columns that hold dates or names. */
export function matrixRoles(
  headers: string[],
  corner: string,
  title: string,
  taken: number[],
  reading: Reading,
): (Role | undefined)[] {
  const meanings = headers.map((header, c) => meaningOf(taken.includes(c) ? '' : header));
  const figures = new Map(
    headers.flatMap((header, c) => {
      const figure = taken.includes(c)
        ? undefined
        : parseFigure(header.replace(/^(?:strikes?|moneyness|k)\s*[=:]?\s*|\s+(?:bid|ask|mid)$/gi, ''), reading.mark);
      return figure ? [[c, figure] as const] : [];
    }),
  );
  const numbers = [...figures.values()].map((figure) => Math.abs(figure.value));
  const numbersAreDeltas =
    meaningOf(corner).isDelta ||
    (numbers.length > 1 &&
      !surrounds(numbers, knownSpot(reading) ?? 1e9) &&
      [25, 75].every((delta) => numbers.includes(delta)) &&
      largest(numbers) < 100);
  const isBare = (meaning: Meaning, c: number): boolean =>
    !meaning.subject &&
    meaning.delta !== undefined &&
    !quoteKey(meaning) &&
    (figures.has(c) ? numbersAreDeltas : meaning.isDelta || !!meaning.option);
  if (numbersAreDeltas) for (const c of figures.keys()) meanings[c].isDelta = true;
  const deltaKeys = bareDeltaKeys(
    meanings,
    meanings.flatMap((meaning, c) => (isBare(meaning, c) ? [c] : [])),
    reading,
  );
  const levels =
    numbersAreDeltas || !figures.size
      ? new Map<number, Role>()
      : levelRoles(
          figures,
          [corner, /moneyness/i.test(title) ? title : '', ...headers.filter((header) => /^[a-z]/i.test(header))].join(
            ' ',
          ),
          reading,
        );
  const lone = meanings.filter((meaning) => meaning.isVol && !meaning.subject);
  return meanings.map((meaning, c) => {
    const { side } = meaning;
    const level = levels.get(c);
    if (level) return { ...level, side };
    const isOnlyVol = lone.includes(meaning) && meaning.delta === undefined && !levels.size && !meanings.some(quoteKey);
    if (isOnlyVol) reading.doubt(`The column ${JSON.stringify(headers[c])} is taken as the at-the-money vol.`);
    const key = deltaKeys.get(c) ?? quoteKey(meaning) ?? (isOnlyVol ? 'atm' : undefined);
    if (key === 'atm' && levels.size) return { key: 'moneyness', level: 1, side };
    const { pair } = meaning;
    const unit = meaning.unit ?? (key && !figures.size ? meaningOf(corner).unit : undefined);
    if (key) return { ...reading.orient(key, meaning, pair), side, unit, pair };
    const curve = curveKey(headers[c], meaning, reading);
    return curve ? { key: curve, side, unit, pair } : undefined;
  });
}
