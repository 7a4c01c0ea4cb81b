import { strToU8 } from 'fflate';
import { describe, expect, test } from 'vitest';
import { previewImport } from '../../src-worker/import/import.ts';
import { type Cell, EURUSD, marketOf, workbook } from './support.ts';

const percent = (value: number): Cell => ({ percent: value });
const problemOf = async (input: string | Uint8Array): Promise<string | undefined> =>
  (await previewImport(input, EURUSD)).problem;

describe('encodings', () => {
  const text = 'Échéance;ATM\r\n1M;7,5\r\n';
  test.each([
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(text, 'latin1')],
  ])('reads %s', async (_, bytes) => {
    expect((await marketOf(bytes)).quotes).toEqual([{ expiry: '1M', atm: 0.075 }]);
  });
});

describe('workbooks', () => {
  test('percent cells count as they show, whatever the other cells and the header say', async () => {
    const bytes = workbook({
      Vols: [
        ['Tenor', 'ATM (%)', '25RR', '25BF', 'USD rate'],
        ['1M', percent(0.075), -0.5, 0.2, percent(0.043)],
      ],
    });
    expect(await marketOf(bytes)).toMatchObject({
      domestic: [{ at: '1M', rate: 0.043 }],
      quotes: [{ atm: 0.075, rr25: -0.005, bf25: 0.002 }],
    });
  });

  test('percent cells as headers are moneyness', async () => {
    const bytes = workbook({
      Vols: [
        ['Tenor', percent(0.9), percent(1)],
        ['1M', 8, 7.5],
      ],
    });
    expect((await marketOf(bytes)).quotes[0].strikes).toEqual([0.99, 1.1]);
  });

  test('date cells are expiries', async () => {
    // A spreadsheet's day 45658 is 1 January 2025.
    const bytes = workbook({
      Vols: [
        ['Expiry', 'ATM'],
        [{ date: 45_658 + 92 }, 7.5],
      ],
    });
    expect((await marketOf(bytes, { ...EURUSD, date: '2025-03-03' })).quotes[0].expiry).toBe('2025-04-03');
  });

  test('takes the first readable sheet, names the others, and lets one be chosen', async () => {
    const sheet = (atm: number): Cell[][] => [
      ['Tenor', 'ATM'],
      ['1M', atm],
    ];
    const bytes = workbook({ Notes: [['Read me']], Monday: sheet(7), Tuesday: sheet(8) });
    expect(await previewImport(bytes, EURUSD)).toMatchObject({
      sheet: 'Monday',
      certain: false,
      sheets: ['Notes', 'Monday', 'Tuesday'],
    });
    expect((await marketOf(bytes, { ...EURUSD, sheet: 'Tuesday' })).quotes[0].atm).toBe(0.08);
  });

  test('refuses one that is cut short', async () => {
    expect(await problemOf(workbook({ Vols: [['ATM']] }).slice(0, 300))).toMatch(/damaged or cut short/);
  });
});

describe('limits', () => {
  test('a workbook that unpacks past the limit, though its stated size is small', async () => {
    const bytes = workbook({}, { 'xl/workbook.xml': ' '.repeat(21_000_000) });
    new DataView(bytes.buffer).setUint32(22, 1000, true);
    expect(await problemOf(bytes)).toMatch(/unpacked.*20 MB/);
  });

  test('a sheet with one far cell', async () => {
    const sheet = '<worksheet><sheetData><row r="1000000"><c r="XFD1000000"><v>1</v></c></row></sheetData></worksheet>';
    expect(await problemOf(workbook({ Vols: [] }, { 'xl/worksheets/sheet1.xml': sheet }))).toMatch(
      /1000000 rows.*limit/,
    );
  });

  test.each([
    ['size', () => new Uint8Array(20_000_001), /20 MB/],
    ['lines', () => '1\r'.repeat(300_000), /50000 quotes/],
    ['line length', () => ','.repeat(200_000), /longer than the limit/],
    [
      'expiries',
      () => `Tenor,ATM\n${Array.from({ length: 201 }, (_, i) => `${i + 1}W,7.5`).join('\n')}`,
      /200 expiries/,
    ],
    ['kind of file', () => strToU8('%PDF-1.7'), /PDF/],
  ])('%s', async (_, input, message) => {
    expect(await problemOf(input())).toMatch(message);
  });
});
