import { notify } from './notices.ts';

export type Cell = string | number | null | undefined;

/** A spreadsheet runs text that starts with = + - or @, so such text gets a leading apostrophe. Numbers stay numbers. */
function cellText(cell: Cell): string {
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(Number(cell.toPrecision(12))) : '';
  return /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(cell ?? '') ? `'${cell}` : (cell ?? '');
}

const quoted = (text: string): string => (/[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

export const delimited = (rows: Cell[][], separator: ',' | '\t'): string =>
  rows.map((row) => row.map((cell) => quoted(cellText(cell))).join(separator)).join('\r\n');

export const fileName = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 80) || 'smilebench';

export function download(name: string, contents: string, type: string): void {
  const url = URL.createObjectURL(new Blob([contents], { type }));
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 10_000);
}

/** The mark tells Excel that the file is UTF-8. */
export const downloadCsv = (title: string, rows: Cell[][]): void =>
  download(`${fileName(title)}.csv`, `\uFEFF${delimited(rows, ',')}\r\n`, 'text/csv');

export async function copyTable(rows: Cell[][]): Promise<void> {
  try {
    await navigator.clipboard.writeText(delimited(rows, '\t'));
    notify('Copied. Paste it into a spreadsheet.');
  } catch {
    notify('The browser would not copy to the clipboard. Use CSV instead.', 'error');
  }
}
