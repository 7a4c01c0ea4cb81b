import { expect, test } from 'vitest';
import { amountFormat, digitsOf, quotedFormat, scaledUnit, type Quantity } from '../../src/text/columns.ts';

/** A bar stands before the noise. */
function written(column: Quantity[], format = amountFormat(column, true)): string[] {
  return column.map((each) => digitsOf(each, format)).map(({ sure, noise }) => (noise ? `${sure}|${noise}` : sure));
}

const exactly = (values: number[]): Quantity[] => values.map((value) => ({ value }));

test.each([
  [[268_300, -2_062_900, 1_108_100], 'EUR m per 1%', ['0.2683', '−2.0629', '1.1081']],
  [[2.5e10, 40_000], 'EUR k per 1%', ['25,000,000', '40']],
  [[25e6, 42], 'EUR per 1%', ['25,000,000', '42']],
  [[25e6, 0.3, -0.002, 1e-12, 0], 'EUR per 1%', ['25,000,000', '<1', '−<1', '0', '0']],
  [[0.0523, -0.001], 'EUR per 1%', ['0.05230', '−0.00100']],
  [[0, -1e-14], 'EUR per 1%', ['0', '0']],
])('the amounts %j are written in %s', (values, unit, texts) => {
  expect(written(exactly(values))).toEqual(texts);
  expect(scaledUnit('EUR per 1%', amountFormat(exactly(values), true))).toBe(unit);
});

test('amounts stay whole where no header can name a multiple', () => {
  const column = exactly([268_300, -2_062_900]);
  expect(written(column, amountFormat(column, false))).toEqual(['268,300', '−2,062,900']);
});

test.each([
  [undefined, '26.826'],
  [0, '26.826'],
  [0.004, '26.826'],
  [0.01, '26.82|6'],
  [0.3, '26.8|26'],
  [2, '26|.826'],
  [40, '|26.826'],
])('an uncertainty of %s dims digits, and moves none', (uncertainty, text) => {
  const column = [
    { value: 26.8257, uncertainty, decimals: 3 },
    { value: 140.5, decimals: 2 },
  ];
  expect(written(column, quotedFormat(column))).toEqual([text, '140.500']);
});

test('noise is counted in digits, across a separator and in millions', () => {
  expect(written([{ value: -407_293, uncertainty: 20_000 }])).toEqual(['−40|7,293']);
  expect(written([{ value: 8_012_900, uncertainty: 20_000 }])).toEqual(['8.01|29']);
});
