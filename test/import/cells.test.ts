import { expect, test } from 'vitest';
import { readCells } from '../../src-worker/import/cells.ts';
import { findDate, readTenor } from '../../src-worker/import/words/expiries.ts';
import { parseFigure, tidy } from '../../src-worker/import/words/numbers.ts';

test.each(
  Object.entries({
    '1D': ['ON', 'O/N', 'overnight'],
    '1W': ['SW', '1WK', '1 Week', 'W1'],
    '1M': ['1 Mth', '1-month', '1M (31d)', '1m*', 'P1M'],
    '18M': ['18M', '1.5Y', '1Y6M'],
    '2Y': ['2 Year', '2yrs', 'two years', 'Y2'],
  }),
)('spellings of %s', (tenor, spellings) => {
  expect(spellings.map(readTenor)).toEqual(spellings.map(() => tenor));
});

test.each(['25P', 'C25', 'ATM', '7.5', '25D RR'])('%s is not a tenor', (text) => {
  expect(readTenor(text)).toBeUndefined();
});

test.each([
  '2025-04-17',
  '20250417',
  '17/04/2025',
  '17.04.25',
  '17-Apr-25',
  '17APR25',
  'Thu Apr 17 2025',
  'April 17th, 2025',
])('%s is a date', (text) => {
  expect(findDate(text)).toBe('2025-04-17');
});

test.each([
  ['−0.5', -0.5],
  ['(0.5)', -0.5],
  ['0.5-', -0.5],
  ['7,5', 7.5],
  ['1,234.5', 1234.5],
  ["1'234.5", 1234.5],
  ['1.234,5', 1234.5],
  ['7.5E-2', 0.075],
  ['7.25/75', 7.5],
])('%s is %d', (text, value) => {
  expect(parseFigure(tidy(text))?.value).toBe(value);
});

test.each([
  ['1.25*1.02', 1.275],
  ['=1/4', 0.25],
  ['7.5 - 0.25', 7.25],
  ['2.5m', 2_500_000],
])('a cell of %s comes to %d', (text, value) => {
  expect(readCells([{ text, kind: 'number' }])[0].value).toBe(value);
});

test.each([
  ['1,234', 'number', /decimal comma or a thousands/],
  ['1/0', 'number', /finite/],
  ['03/04/2026', 'when', /2026-04-03 or 2026-03-04/],
] as const)('a cell of %s is refused', (text, kind, reason) => {
  expect(readCells([{ text, kind }])[0].reason).toMatch(reason);
});

const PERCENT = { scale: 100, unit: '%' };

test.each([
  ['7,5', PERCENT, 0.075],
  ['7.5%', PERCENT, 0.075],
  ['25bp', PERCENT, 0.0025],
  ['7.5% + 0.25%', PERCENT, 0.0775],
  ['7.5 * 102%', PERCENT, 0.0765],
  ['40%', {}, 0.4],
  ['1,350.5', { isLevel: true }, 1350.5],
  ['EUR 1,5m', { unit: 'EUR a fixing' }, 1.5e6],
  ['1500 pips', { unit: 'USD a unit', pip: 1e-4 }, 0.15],
  ['15 figures', { unit: 'JPY a unit', pip: 0.01 }, 15],
  ['2%', { unit: '% of EUR' }, 2],
  ['50 bp', { unit: '% of EUR' }, 0.5],
  ['120 pips', { unit: 'USD pips' }, 120],
])('%s in a field of %j is stored as %d', (text, field, value) => {
  expect(readCells([{ text, kind: 'number', ...field }])).toEqual([{ value }]);
});

test.each([
  ['#N/A', {}, /spreadsheet’s error/],
  ['1,350', { isLevel: true }, /decimal comma or a thousands/],
  ['105%', { isLevel: true }, /without percent/],
  ['$10m', { unit: 'EUR' }, /in EUR, not \$/],
  ['2%', { unit: 'USD pips' }, /in USD pips, not percent/],
  ['120 pips', { unit: '% of EUR' }, /in % of EUR, not pips/],
])('%s in a field of %j is refused', (text, field, reason) => {
  expect(readCells([{ text, kind: 'number', ...field }])[0].reason).toMatch(reason);
});
