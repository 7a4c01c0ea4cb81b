import { expect, it } from 'vitest';
import { readSpotHistory } from '../../src-worker/import/spot-history.ts';

it.each([
  '4742.83\n4704.81\n4688.68',
  '4,742.83\r\n4,704.81\r\n4,688.68\r\n',
  '4742.83 4704.81 4688.68',
  '4742.83,4704.81,4688.68',
  '4,742.83, 4,704.81, 4,688.68',
  'S&P 500\n4 742,83\n4 704,81\n4 688,68',
  'Datum;Kurs\n02.01.2024;4.742,83\n03.01.2024;4.704,81\n04.01.2024;4.688,68',
  '2024-01-02,4,742.83\n2024-01-03,4,704.81\n2024-01-04,4,688.68',
  'Date,Close\n2024-01-02,4,742.83\n2024-01-03,4,704.81\n2024-01-04,4,688.68',
  'Jan 2, 2024\t$4,742.83\nJan 3, 2024\t$4,704.81\nJan 4, 2024\t$4,688.68',
  '45293\t4742.83\n45294\t4704.81\n45295\t4688.68',
  'Tue 4742.83\nWed 4704.81\nThu 4688.68',
  '1,4742.83\n2,4704.81\n3,4688.68',
  '"Date","Price","Open"\n"01/04/2024","4,688.68","1"\n"01/03/2024","4,704.81","1"\n"01/02/2024","4,742.83","1"',
  'Date,Open,Close,Volume\n2024-01-02 16:00,1,4742.83,9\n2024-01-03 16:00,1,4704.81,9\n2024-01-04 16:00,1,4688.68,9',
  'DATE,SP500\n2024-01-01,.\n2024-01-02,4742.83\n2024-01-03,4704.81\n2024-01-04,4688.68\n2024-01-05,#N/A',
])('reads the history %j', (text) => {
  expect(readSpotHistory(text).spots).toEqual([4742.83, 4704.81, 4688.68]);
});

it('says what it left out and turned round', () => {
  const { warnings } = readSpotHistory('2024-01-04,1.2\n2024-01-03,#N/A\n2024-01-02,1.1');
  expect(warnings.map(({ message }) => message).join()).toMatch(
    /oldest first.*1 day with no spot, the first on line 2/,
  );
});

it.each([
  ['1.1\n1.2x3\n1.2', /Line 2 .* not a spot/],
  ['1.1\nabc1\n1.2', /Line 2 .* not a spot/],
  ['1.1\n0\n1.2', /Line 2 .* not a spot above zero/],
  ['1.1\n11.2\n1.2', /Line 2 .* from 1.1 to 11.2/],
  ['Date,EURUSD,GBPUSD\n2024-01-02,1.1,1.3', /2 columns of figures/],
  ['2024-01-02,1.1\n2024-01-02,1.2', /Line 2 .* repeats the date/],
  ['spot', /no spot/],
])('refuses the history %j', (text, cause) => {
  expect(() => readSpotHistory(text)).toThrow(cause);
});
