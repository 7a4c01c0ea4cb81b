// Numbers as people write them.

export type DecimalMark = 'point' | 'comma';

export interface Figure {
  value: number;
  /** It carried a percent sign. */
  percent: boolean;
  /** Ask less bid, where one cell held both. */
  spread?: number;
}

/** One spelling for the many kinds of space, minus and full-width digit, without a spreadsheet's ="…" or ' guards. */
export function tidy(text: string): string {
  if (/^[\w.-]*$/.test(text)) return text;
  const plain = /^[ -~]*$/.test(text)
    ? text
    : text
        .normalize('NFKC')
        .replace(/[\u2010-\u2015\u2212]/g, '-')
        .replace(/[\u200b-\u200f\ufeff]/g, '')
        .replace(/[\s\p{Cc}]/gu, ' ');
  return plain
    .trim()
    .replace(/^="(.*)"$/, '$1')
    .replace(/^'(.*?)'?$/, '$1')
    .trim();
}

/** An empty cell, a row of dashes, or a spreadsheet's error. */
export const isGap = (cell: string): boolean =>
  /^(?:[-._?*\s/:=]*|#.*|n\.?\/?a\.?|n\.?d\.?|nan|null|none|nil|missing|err:\d+)$/i.test(cell);

const SHAPE = /^(\()?\s*([-+])?\s*[$€£¥]?\s*(\d[\d.,'’ ]{0,30}|[.,]\d{1,30})(e[-+]?\d+)?\s*(%)?\s*(\)|-)?\s*(%)?$/i;
const GROUPED = {
  point: /^\d{1,3}(?:[,'’ ]\d{2,3})*[,'’ ]\d{3}(?:\.\d*)?$/,
  comma: /^\d{1,3}(?:[.'’ ]\d{3})+(?:,\d*)?$/,
};

/** The decimal mark that a cell can only have; "either" for 1,234 and 1.234; nothing for a whole number or for text. */
function markOf(cell: string): DecimalMark | 'either' | undefined {
  const digits = SHAPE.exec(cell)?.[3].trim() ?? '';
  const point = digits.lastIndexOf('.');
  const comma = digits.lastIndexOf(',');
  if (point < 0 && comma < 0) return undefined;
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(digits)) return 'either';
  if (/^[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})+$/.test(digits)) return point < 0 ? 'point' : 'comma';
  return point > comma ? 'point' : 'comma';
}

function parseOne(cell: string, mark: DecimalMark): Figure | undefined {
  const match = SHAPE.exec(cell);
  if (!match) return undefined;
  const [, open, sign, body, exponent = '', percent, close, latePercent] = match;
  const cellMark = markOf(cell);
  const decimal = cellMark === 'point' || cellMark === 'comma' ? cellMark : mark;
  const digits = GROUPED[decimal].test(body.trim())
    ? body.replace(decimal === 'point' ? /[,'’ ]/g : /[.'’ ]/g, '')
    : body.trim();
  const size = Number((decimal === 'comma' ? digits.replace(',', '.') : digits) + exponent);
  if (!Number.isFinite(size) || (open !== undefined) !== (close === ')') || (sign && close)) return undefined;
  return { value: sign === '-' || close ? -size : size, percent: !!(percent ?? latePercent) };
}

/** The two sides of "7.75/7.95" or "7.75 - 7.95"; otherwise the cell alone. */
const sidesOf = (cell: string): string[] => cell.split(/\/|(?<=[\d%]) - |(?<=[.,]\d{1,8}%?)-(?=\d+[.,]\d+%?$)/, 3);

/** A number, or the mid and spread of a bid and an ask. */
export function parseFigure(cell: string, mark: DecimalMark = 'point'): Figure | undefined {
  if (cell.length > 80) return undefined;
  if (mark === 'point' && /^-?\d+(?:\.\d+)?$/.test(cell)) return { value: Number(cell), percent: false };
  const parts = sidesOf(cell);
  if (parts.length === 1) return parseOne(cell, mark);
  const sides = parts.map((side) => parseOne(side.trim(), mark));
  const [bid, ask] = sides;
  if (sides.length !== 2 || !bid || !ask) return undefined;
  // In the dealers' short form "7.75/95", the ask replaces the bid's last digits.
  const [, whole, fraction, tail] = /^(\d+)[.,](\d+)\s*\/\s*(\d\d+)\s*%?$/.exec(cell) ?? [];
  if (tail && tail.length <= fraction.length && ask.value > 2 * bid.value) {
    ask.value = Number(`${whole}.${fraction.slice(0, -tail.length)}${tail}`);
    if (ask.value < bid.value) ask.value += 10 ** (tail.length - fraction.length);
  }
  return {
    value: (bid.value + ask.value) / 2,
    percent: bid.percent || ask.percent,
    spread: Math.abs(ask.value - bid.value),
  };
}

/** The table's decimal mark. `open` is a cell such as 1,234 when nothing else in the table settles it. */
export function detectMark(rows: string[][]): { mark: DecimalMark; open?: string } {
  const votes = { point: 0, comma: 0 };
  let open: string | undefined;
  for (const row of rows.slice(0, 1000)) {
    for (const side of row.flatMap((cell) => (cell.length < 60 ? sidesOf(cell) : []))) {
      const mark = markOf(side.trim());
      if (mark === 'point' || mark === 'comma') votes[mark]++;
      else if (mark && side.includes(',')) open ??= side;
    }
  }
  return votes.point + votes.comma === 0
    ? { mark: 'point', open }
    : { mark: votes.comma > votes.point ? 'comma' : 'point' };
}
