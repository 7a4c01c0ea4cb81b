// An .xlsx workbook as sheets of text.
import { strToU8, Unzip, UnzipInflate, zipSync } from 'fflate';
import { InputError } from '../../format/errors.ts';
import { checkFileSize } from '../../workspace/parse.ts';

/** Cells that show as one, counted from zero. Only the first holds the value. */
export interface Merge {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

export interface Sheet {
  name: string;
  rows: string[][];
  hidden: boolean;
  merges?: Merge[];
}

/** Beyond these, a sheet's empty cells alone would fill the memory. */
const MOST_ROWS = 200_000;
const MOST_CELLS = 20_000_000;

const columnNumber = (letters: string): number =>
  [...letters].reduce((index, letter) => 26 * index + letter.charCodeAt(0) - 64, 0);

function checkExtent(xml: string): void {
  let rows = 0;
  let columns = 0;
  for (const [, letters = '', row] of xml.matchAll(/(?:\sr=["']|dimension ref=["'][A-Z]+\d+:)([A-Z]+)?(\d+)["']/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(columns, columnNumber(letters));
  }
  if (rows > MOST_ROWS || rows * columns > MOST_CELLS) {
    throw new InputError(
      `A sheet spans ${rows} rows and ${columns} columns, past the limit of ${MOST_ROWS} rows or ${MOST_CELLS / 1e6} million cells.`,
    );
  }
}

/** Unpacks a little at a time and counts what comes out, since an archive's own stated sizes can lie. */
function unpackXml(bytes: Uint8Array): Map<string, string> {
  const parts = new Map<string, string>();
  let total = 0;
  const unzip = new Unzip((file) => {
    const decoder = new TextDecoder();
    let xml = '';
    checkFileSize(file.originalSize ?? 0, 'The workbook, unpacked,');
    file.ondata = (error, data, final) => {
      if (error) throw error;
      total += data.length;
      checkFileSize(total, 'The workbook, unpacked,');
      if (!/\.(?:xml|rels)$/.test(file.name)) return;
      xml += decoder.decode(data, { stream: !final });
      if (final) parts.set(file.name, xml);
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += 4096) unzip.push(bytes.subarray(at, at + 4096), at + 4096 >= bytes.length);
  return parts;
}

const attribute = (tag: string, name: string): string | undefined =>
  new RegExp(`\\s${name}=(["'])(.*?)\\1`).exec(tag)?.[2];

/** For each cell style, whether it shows a hundred times its number. A quoted or escaped % is only a label. */
function percentStyles(xml = ''): boolean[] {
  const formats = new Set<string | undefined>(['9', '10']);
  for (const [tag] of xml.matchAll(/<(?:\w+:)?numFmt\s[^<>]*>/g)) {
    const code = (attribute(tag, 'formatCode') ?? '').replace(/&quot;.*?&quot;|".*?"|[\\_*]./g, '');
    if (code.includes('%')) formats.add(attribute(tag, 'numFmtId'));
  }
  const styles = xml.split(/<\/?(?:\w+:)?cellXfs\b/)[1] ?? '';
  return [...styles.matchAll(/<(?:\w+:)?xf\b[^<>]*>/g)].map(([tag]) => formats.has(attribute(tag, 'numFmtId')));
}

const NUMBER_CELL = /<((?:\w+:)?)c(\s[^<>]*[^/<>])>(?:<\1f\b[^<>]*>(?:[^<]*<\/\1f>)?)?<\1v>([-+\d.eE]+)<\/\1v>/g;

/** The reader drops number formats, so percent cells go to it as the text that they show: 7.5%, not 0.075. */
const spellPercents = (xml: string, isPercent: boolean[]): string =>
  xml.replace(NUMBER_CELL, (cell, prefix: string, tag: string, value: string) => {
    if (!isPercent[Number(attribute(tag, 's'))] || (attribute(tag, 't') ?? 'n') !== 'n') return cell;
    return `<${prefix}c${tag.replace(/\st=["']n["']/, '')} t="str"><${prefix}v>${cellText(100 * Number(value))}%</${prefix}v>`;
  });

/** The reader would make an error such as #N/A an empty cell, so it goes as text. */
const spellErrors = (xml: string): string =>
  xml.replace(/(<(?:\w+:)?c\s[^<>]*?\bt=)(["'])e\2(?=[^<>]*[^/<>]>|>)/g, '$1"str"');

/** `tag` is the sheet's own in the workbook's list. */
function mergesOf(tag: string, parts: Map<string, string>): Merge[] {
  const links = parts.get('xl/_rels/workbook.xml.rels')?.match(/<(?:\w+:)?Relationship\s[^<>]*>/g) ?? [];
  const link = links.find((each) => attribute(each, 'Id') === attribute(tag, '\\w+:id'));
  const xml = parts.get(`xl/${attribute(link ?? '', 'Target')?.replace(/^\/?xl\//, '')}`) ?? '';
  const ranges = xml.matchAll(/<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)["']/g);
  return [...ranges].map(([, left, top, right, bottom]) => ({
    top: Number(top) - 1,
    bottom: Number(bottom) - 1,
    left: columnNumber(left) - 1,
    right: columnNumber(right) - 1,
  }));
}

/** The workbook again, checked against the limits and ready for the reader. */
function prepare(parts: Map<string, string>): Uint8Array {
  const isPercent = percentStyles(parts.get('xl/styles.xml'));
  const files = [...parts].map(([name, xml]) => {
    if (!name.includes('worksheets/')) return [name, strToU8(xml)] as const;
    checkExtent(xml);
    return [name, strToU8(spellErrors(isPercent.includes(true) ? spellPercents(xml, isPercent) : xml))] as const;
  });
  return zipSync(Object.fromEntries(files), { level: 0 });
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? '' : cell.toISOString().slice(0, 10);
  if (typeof cell === 'number') return String(Number(cell.toPrecision(14)));
  return typeof cell === 'string' || typeof cell === 'boolean' ? String(cell) : '';
}

export async function readWorkbook(bytes: Uint8Array): Promise<Sheet[]> {
  try {
    const parts = unpackXml(bytes);
    const prepared = prepare(parts);
    const tags = parts.get('xl/workbook.xml')?.match(/<(?:\w+:)?sheet\s[^<>]*>/g) ?? [];
    const { default: readXlsx } = await import('read-excel-file/universal');
    const sheets = await readXlsx(new Uint8Array(prepared).buffer);
    return sheets.map(({ sheet, data }, index) => ({
      name: sheet,
      rows: data.map((row) => row.map(cellText)),
      hidden: /hidden/i.test(attribute(tags[index] ?? '', 'state') ?? ''),
      merges: mergesOf(tags[index] ?? '', parts),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      'The file is a zip archive but not a readable .xlsx workbook; it may be damaged or cut short.',
    );
  }
}
