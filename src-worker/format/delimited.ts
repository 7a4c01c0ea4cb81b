// Tables as text for a spreadsheet.

export type Cell = string | number | null | undefined;

/** A spreadsheet runs text that starts with = + - or @, so such text gets a leading apostrophe. Numbers stay numbers. */
function cellText(cell: Cell): string {
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(Number(cell.toPrecision(12))) : '';
  return /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(cell ?? '') ? `'${cell}` : (cell ?? '');
}

const quoted = (text: string): string => (/[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

export const delimited = (rows: Cell[][], separator: ',' | '\t'): string =>
  rows.map((row) => row.map((cell) => quoted(cellText(cell))).join(separator)).join('\r\n');
