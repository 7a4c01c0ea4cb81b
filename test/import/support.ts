import { strToU8, zipSync } from 'fflate';
import { previewImport } from '../../src-worker/import/import.ts';
import type { ImportOptions } from '../../src-worker/import/options.ts';
import type { MarketSpec } from '../../src-worker/workspace/market-schema.ts';

export const EURUSD: ImportOptions = { underlying: 'EURUSD', spot: 1.1, domesticRate: 0.04, foreignRate: 0.02 };
export const STOCK: ImportOptions = { assetClass: 'equity', spot: 200, domesticRate: 0, foreignRate: 0 };

/** Lines as a spreadsheet puts them on the clipboard, written here with | for each tab. */
export const pasted = (...lines: string[]): string => lines.join('\n').replaceAll('|', '\t');

export async function marketOf(input: string | Uint8Array, options = EURUSD): Promise<MarketSpec> {
  const { workspace, problem } = await previewImport(input, options);
  if (!workspace) throw new Error(problem);
  return workspace.market;
}

/** Text, a plain number, or a number that is shown as a percentage or a date. */
export type Cell = string | number | { percent: number } | { date: number } | null;

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATION = `${SCHEMAS}/officeDocument/2006/relationships`;

function cellXml(cell: Cell, address: string): string {
  if (cell === null) return '';
  if (typeof cell === 'string') return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  if (typeof cell === 'number') return `<c r="${address}" s="0"><v>${cell}</v></c>`;
  const [style, value] = 'percent' in cell ? [1, cell.percent] : [2, cell.date];
  return `<c r="${address}" s="${style}"><v>${value}</v></c>`;
}

function sheetXml(rows: Cell[][]): string {
  const lines = rows.map((row, r) => {
    const cells = row.map((cell, c) => cellXml(cell, `${String.fromCharCode(65 + c)}${r + 1}`));
    return `<row r="${r + 1}">${cells.join('')}</row>`;
  });
  return `<worksheet ${MAIN}><sheetData>${lines.join('')}</sheetData></worksheet>`;
}

/** A small .xlsx file. `parts` replaces or adds files in the archive. A sheet named "Hidden" is. */
export function workbook(sheets: Record<string, Cell[][]>, parts: Record<string, string> = {}): Uint8Array {
  const names = Object.keys(sheets);
  const each = (xml: (name: string, n: number) => string): string => names.map((name, i) => xml(name, i + 1)).join('');
  const files = {
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATION}"><sheets>${each((name, n) => `<sheet name="${name}" sheetId="${n}"${name === 'Hidden' ? ' state="hidden"' : ''} r:id="rId${n}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each((_, n) => `<Relationship Id="rId${n}" Type="${RELATION}/worksheet" Target="worksheets/sheet${n}.xml"/>`)}<Relationship Id="styles" Type="${RELATION}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet ${MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="10"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(names.map((name, i) => [`xl/worksheets/sheet${i + 1}.xml`, sheetXml(sheets[name])])),
    ...parts,
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, strToU8(xml)])), { level: 1 });
}
