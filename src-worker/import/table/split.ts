// Text to cells, with whichever separator makes the most of them read as numbers and tenors.
import Papa from 'papaparse';
import { alignHeaders, placeGaps, spreadOverSides } from './align.ts';
import { readTenor } from '../words/expiries.ts';
import { isGap, parseFigure, tidy } from '../words/numbers.ts';
import { meaningOf, quoteKey } from '../words/vocabulary.ts';

/** With single spaces between cells, the words of one cell ("2 Year", "25D RR", "7.7 / 7.9") are put together again. */
function joinWords(line: string): string[] {
  const words = tidy(line)
    .replace(/(?<=[\d%]) ?\/ ?(?=[-+\d.(])/g, '/')
    .replace(/ (\(?%\)?)/g, '$1')
    .split(/ +/, 500);
  const cells: string[] = [];
  const isDeltaOnly = (word: string): boolean => /^\d+-?(?:d|δ|delta)?(?: delta)?$/i.test(word);
  for (const word of words) {
    const previous = cells.at(-1) ?? '';
    const [before, here] = /^[-+.\d(]/.test(word) && !isDeltaOnly(word) ? [] : [meaningOf(previous), meaningOf(word)];
    const needsDelta = (meaning = here): boolean =>
      !!meaning &&
      meaning.delta === undefined &&
      (meaning.subject === 'rr' || meaning.subject === 'bf' || !!meaning.option);
    const joins =
      (/^\d+$/.test(previous) && (readTenor(`${previous} ${word}`) !== undefined || /^delta$/i.test(word))) ||
      (isDeltaOnly(previous) && needsDelta()) ||
      (needsDelta(before) && isDeltaOnly(word)) ||
      (!!before && !!quoteKey(before) && /^(?:vol|bid|ask|mid)$/i.test(word));
    if (joins) cells[cells.length - 1] += ` ${word}`;
    else cells.push(word);
  }
  return cells;
}

/** `strict` is for the split that is kept: it settles where the gaps are, or refuses. */
type Splitter = (text: string, strict?: boolean) => string[][];

const delimited =
  (delimiter: string): Splitter =>
  (text) => {
    const rows = Papa.parse<string[]>(text, { delimiter, newline: '\n' }).data.map((row) =>
      row.map((cell) => (cell.includes('"') ? tidy(tidy(cell).replace(/^"(.*)"$/, '$1')) : tidy(cell))),
    );
    return alignHeaders(rows.slice(0, 20)).concat(rows.slice(20));
  };

const spaced =
  (split: (line: string) => string[]): Splitter =>
  (text, strict) => {
    const lines = text.split('\n');
    const rows = alignHeaders(lines.map(split), lines);
    return strict ? placeGaps(spreadOverSides(rows), lines) : rows;
  };

/** In order of preference. */
const SPLITTERS: Splitter[] = [
  ...['\t', ';', '|', ','].map(delimited),
  spaced((line) => tidy(line.replace(/\t/g, '  ')).split(/ {2,}/)),
  spaced(joinWords),
  delimited(':'),
];

/** The first five: tabs, semicolons, bars, commas and runs of spaces. */
const TRUE_SEPARATORS = 5;
/** Dates and symbols hold digits too, and cutting them at spaces flatters a split. So a true separator need only come near. */
const SHARE_OF_BEST = 0.7;
/** With fewer of its digits in readable cells, a split has failed. It is low because dates and symbols never count. */
const LEGIBLE = 0.2;
/** The characters on which each separator is tried. */
const SAMPLE_LENGTH = 6000;

/** The share of the digits that stand in cells which can be read. A wrong separator leaves them in scraps. */
function legibility(rows: string[][]): number {
  let good = 0;
  let all = 0;
  for (const row of rows) {
    // A number still stuck to its label shows that the line was cut at its decimal comma.
    const isSplit = row.length > 1 && !/\S {2,}-?\d+$/.test(row[0]);
    for (const cell of row.filter((text) => !isGap(text))) {
      const digits = cell.replace(/\D/g, '').length;
      all += digits;
      if (isSplit && (parseFigure(cell) ?? readTenor(cell)) !== undefined) good += digits;
    }
  }
  return all ? good / all : 0;
}

export function splitText(raw: string): string[][] {
  const text = raw.replace(/^\uFEFF/, '').replace(/\r\n?|[\u2028\u0085]/g, '\n');
  const stated = /^"?sep=(.)"?\s*\n/i.exec(text);
  if (stated) return [[], ...delimited(stated[1])(text.slice(stated[0].length))];
  const sample =
    text.length > SAMPLE_LENGTH
      ? text.slice(0, Math.max(SAMPLE_LENGTH / 2, text.lastIndexOf('\n', SAMPLE_LENGTH)))
      : text;
  // Tabs on most lines are a spreadsheet's, however well a title would read if it were cut at its spaces.
  const lines = sample.split('\n').filter((line) => line.trim());
  const tabbed = lines.filter((line) => line.includes('\t'));
  if (tabbed.length >= lines.length / 2 && legibility(SPLITTERS[0](tabbed.join('\n'))) > LEGIBLE)
    return SPLITTERS[0](text, true);
  const scores = SPLITTERS.map((split) => legibility(split(sample)));
  const best = Math.max(...scores);
  if (best === 0 && sample.length < text.length && !/^"/m.test(sample)) return SPLITTERS[0](text);
  const rows = SPLITTERS[scores.findIndex((score, i) => score >= (i < TRUE_SEPARATORS ? SHARE_OF_BEST : 1) * best)](
    text,
    true,
  );
  // A whole line quoted as one cell, as a spreadsheet saves a CSV that it opened with the wrong separator.
  const isWrapped =
    best < LEGIBLE && /^".*[,;\t].*"$/m.test(sample) && delimited(',')(sample).every((row) => row.length === 1);
  return isWrapped ? splitText(text.replace(/^"(.*)"$/gm, (_, line: string) => line.replace(/""/g, '"'))) : rows;
}
