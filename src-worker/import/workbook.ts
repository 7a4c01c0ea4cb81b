// An .xlsx workbook as sheets of text.
import { Unzip, UnzipInflate } from 'fflate';
import { InputError } from '../workspace/errors.ts';
import { checkFileSize } from '../workspace/parse.ts';

export interface Sheet {
  name: string;
  rows: string[][];
}

/** Beyond these, a sheet's empty cells alone would fill the memory. */
const [MOST_ROWS, MOST_CELLS] = [200_000, 20_000_000];

function checkExtent(xml: string): void {
  let [rows, columns] = [0, 0];
  for (const [, letters = '', row] of xml.matchAll(/\b(?:r=["']|ref=["'][A-Z]+\d+:)([A-Z]+)?(\d+)["']/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((index, letter) => 26 * index + letter.charCodeAt(0) - 64, 0),
    );
  }
  if (rows > MOST_ROWS || rows * columns > MOST_CELLS) {
    throw new InputError(
      `A sheet spans ${rows} rows and ${columns} columns, past the limit of ${MOST_ROWS} rows or ${MOST_CELLS / 1e6} million cells.`,
    );
  }
}

/** Unpacks a little at a time and counts what comes out, since an archive's own stated sizes can lie. */
function checkUnpackedSize(bytes: Uint8Array): void {
  let total = 0;
  const unzip = new Unzip((file) => {
    const decoder = new TextDecoder();
    let xml = '';
    checkFileSize(file.originalSize ?? 0, 'The workbook, unpacked,');
    file.ondata = (error, data, final) => {
      if (error) throw error;
      checkFileSize((total += data.length), 'The workbook, unpacked,');
      if (!file.name.includes('worksheets/')) return;
      xml += decoder.decode(data, { stream: !final });
      if (final)
        checkExtent(
          xml.replace(/<sheetData[^]*<\/sheetData>|<dimension[^>]*>|(<[^>]*>)/g, (whole, other?: string) =>
            other ? '' : whole,
          ),
        );
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += 4096) unzip.push(bytes.subarray(at, at + 4096), at + 4096 >= bytes.length);
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? '' : cell.toISOString().slice(0, 10);
  if (typeof cell === 'number') return String(Number(cell.toPrecision(14)));
  return typeof cell === 'string' || typeof cell === 'boolean' ? String(cell) : '';
}

export async function readWorkbook(bytes: Uint8Array): Promise<Sheet[]> {
  try {
    checkUnpackedSize(bytes);
    const { default: readXlsx } = await import('read-excel-file/universal');
    const sheets = await readXlsx(new Uint8Array(bytes).buffer);
    return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data.map((row) => row.map(cellText)) }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      'The file is a zip archive but not a readable .xlsx workbook; it may be damaged or cut short.',
    );
  }
}
