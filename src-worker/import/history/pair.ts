// Which pair a history is of, and which of its series belong to that pair.
import { InputError } from '../../format/errors.ts';
import { compact } from '../market/identity.ts';
import { listOf, Question } from '../options.ts';
import type { Reading } from '../reading.ts';
import { findPair } from '../words/vocabulary.ts';
import type { Series } from './series.ts';

export interface PairSeries {
  underlying?: string;
  series: Series[];
  /** The file quotes the pair the other way up. */
  isInverted: boolean;
}

const inverse = (pair: string): string => pair.slice(3) + pair.slice(0, 3);

/** A file's name is a weak witness, so it is reported and decides nothing against the pair that is asked for. */
function unnamedPair({ options }: Reading, note: (text: string) => void): string | undefined {
  const { underlying, fileName = '' } = options;
  const inName = findPair(fileName.replace(/^.*[/\\]/, ''));
  if (!underlying) return inName;
  if (!inName) note(`The history names no underlying, and is taken as ${underlying}’s.`);
  else if (inName !== compact(underlying))
    note(`The file’s name says ${inName}, and the history is taken as ${underlying}’s.`);
  return underlying;
}

export function choosePair(all: Series[], reading: Reading): PairSeries {
  const { underlying } = reading.options;
  const named = [...new Set(all.flatMap(({ pair }) => pair ?? []))];
  const hasOwnSpot = all.some(({ pair, key, isGuess }) => !pair && key === 'spot' && !isGuess);
  // Beside a plain "Spot", a lone ticker for another spot does not name the table.
  const isAside = hasOwnSpot && all.every(({ pair, key }) => !pair || key === 'spot');
  const stated = named.length === 1 && !isAside ? named[0] : undefined;
  const hasUnnamed = all.some(({ pair }) => !pair);
  const isOpen = hasUnnamed && (!named.length || isAside);
  const rest = stated ?? (isOpen ? unnamedPair(reading, (note) => reading.doubt(note)) : underlying);
  const pairOf = (series: Series): string | undefined => compact(series.pair ?? rest);
  const pairs = [...new Set(all.flatMap((series) => pairOf(series) ?? []))];
  if (!underlying && !isOpen && pairs.length > 1)
    throw new Question(`The history holds ${listOf(pairs)}: choose one pair (--underlying).`, 'underlying', pairs);
  const wanted = compact(underlying ?? (isOpen ? rest : pairs[0]));
  const isInverted = !!wanted && !pairs.includes(wanted) && pairs.includes(inverse(wanted));
  const held = isInverted ? inverse(wanted) : wanted;
  const series = all.filter((each) => pairOf(each) === held);
  if (!series.length) throw new InputError(`The history is of ${listOf(pairs)}, and the market is ${underlying}.`);
  const others = pairs.filter((pair) => pair !== held);
  if (others.length) reading.ignored.add(`The figures of ${listOf(others)}.`);
  if (isInverted)
    reading.doubt(`The history is of ${held}, so for ${wanted} spot is inverted and risk reversals change sign.`);
  return { underlying: underlying ?? wanted, series, isInverted };
}
