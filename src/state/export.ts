import { delimited, type Cell } from '../../src-worker/format/delimited.ts';
import { notify } from './notices.ts';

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
