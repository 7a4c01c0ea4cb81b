import { describe, expect, test } from 'vitest';
import { delimited } from '../../src-worker/format/delimited.ts';
import { findHistory, type HistoryOptions, readHistory } from '../../src-worker/import/history/read.ts';
import type { History } from '../../src-worker/workspace/history-schema.ts';
import { historyTable } from '../../src-worker/workspace/history-table.ts';
import { pasted, workbook } from './support.ts';

const DATES = ['2025-03-12', '2025-03-13', '2025-03-14'];
const SPOT = [1.09, 1.085, 1.0875];
const QUOTES = {
  expiry: '3M',
  atm: [0.081, 0.082, 0.08],
  rr25: [-0.004, -0.005, -0.0045],
  bf25: [0.002, 0.002, 0.0025],
};
const WHOLE: History = { underlying: 'EURUSD', dates: DATES, spot: SPOT, tenors: [QUOTES] };
const FIGURES = ['1.09|8.1|-0.4|0.2', '1.085|8.2|-0.5|0.2', '1.0875|8|-0.45|0.25'];

const LINES = FIGURES.map((figures, day) => `${DATES[day]}|${figures}`);
const PLAIN = 'Date|Spot|3M ATM|3M 25RR|3M 25BF';
const under = (...headers: string[]): string => pasted(...headers, ...LINES);
const dated = (...dates: string[]): string =>
  pasted(PLAIN, ...FIGURES.map((figures, day) => `${dates[day]}|${figures}`));
const eachDay = (header: string, lines: (date: string, ...figures: string[]) => string | string[]): string =>
  pasted(header, ...FIGURES.flatMap((figures, day) => lines(DATES[day], ...figures.split('|'))));

async function read(input: string | Uint8Array, options?: HistoryOptions): Promise<History & { said: string }> {
  const { history, warnings } = await readHistory(input, { underlying: 'EURUSD', ...options });
  return { ...history, said: warnings.map(({ message }) => message).join(' ') };
}

describe('one history, as desks keep it', () => {
  test.each<[string, string | Uint8Array]>([
    ['plain words', under(PLAIN)],
    ['long words', under('Date|EUR/USD|3 month at the money vol|3M 25 delta risk reversal|25D Butterfly 3M')],
    ['names from code', under('date|spot|atm_3m|rr25_3m|bf25_3m')],
    ['names with the pair', under('date|EURUSD_spot|EURUSD_3M_ATM|EURUSD_3M_25RR|EURUSD_3M_25BF')],
    ['Bloomberg tickers', under('Date|EURUSD Curncy|EURUSDV3M BGN Curncy|EURUSD25R3M Curncy|EURUSD25B3M Curncy')],
    ['tickers with no sector', under('|EURUSD|EURUSDV3M|EURUSD25R3M|EURUSD25B3M')],
    [
      'a download with its settings and fields',
      under(
        'Start Date|12/03/2025',
        'End Date|14/03/2025',
        '',
        '|EUR Curncy|EURUSDV3M Curncy|EURUSD25R3M Curncy|EURUSD25B3M Curncy',
        '|Last Price|Last Price|Last Price|Last Price',
        'Dates|PX_LAST|PX_LAST|PX_LAST|PX_LAST',
      ),
    ],
    ['RICs', under('Timestamp|EUR=|EUR3MO=|EUR3MRR=|EUR3MBF=')],
    ['RICs over a field', under('|EUR=|EUR3MO=|EUR3MRR=|EUR3MBF=', 'Timestamp|Mid Price Close|Mid|Mid|Mid')],
    ['a merged tenor above', under('||3M||', 'Date|Spot|ATM|25RR|25BF')],
    ['a tenor below', under('Date|Spot|ATM|25D RR|25D BF', '||3M|3M|3M')],
    ['a line of units', under(PLAIN, '||%|%|%')],
    ['a tenor in some headers', under('Dates|Spot|ATM|RR25D3M|BF25D3M')],
    ['a tenor in the title', under('EURUSD 3M vol history', 'Date|Spot|ATM|RR|BF')],
    ['a title with a date and a spot', under('EURUSD|14/03/2025|1.0875', PLAIN)],
    ['newest first', pasted(PLAIN, ...LINES.toReversed())],
    ['a line twice, and a footer', pasted(PLAIN, ...LINES, LINES[2], 'Average|1.0875|8.1|-0.45|0.22', 'Source: desk')],
    ['months first', dated('3/12/2025 0:00', '3/13/2025 0:00', '3/14/2025 0:00')],
    ['named months', dated('12-Mar-25', '13-Mar-25', '14-Mar-25')],
    ['compact dates', dated('20250312', '20250313', '20250314')],
    ['day numbers', dated('45728', '45729', '45730')],
    ['decimal commas', under(PLAIN).replaceAll('\t', ';').replaceAll('.', ',')],
    ['percent signs', eachDay(PLAIN, (date, spot, ...vols) => `${date}|${spot}|${vols.join('%|')}%`)],
    ['decimals', eachDay(PLAIN, (date, spot, ...vols) => [date, spot, ...vols.map((vol) => +vol / 100)].join('|'))],
    [
      'tickers in decimals',
      eachDay('Date|EUR=|EUR3MO=|EUR3MRR=|EUR3MBF=', (date, spot, ...vols) =>
        [date, spot, ...vols.map((vol) => +vol / 100)].join('|'),
      ),
    ],
    [
      'a row number and a weekday',
      eachDay(`|Day|${PLAIN}`, (...cells) => `${cells[0].slice(-1)}|Mon|${cells.join('|')}`),
    ],
    ['a tenor column', eachDay('Date|Tenor|Spot|ATM|25RR|25BF', (date, ...rest) => `${date}|3M|${rest.join('|')}`)],
    [
      'a ticker column',
      eachDay('Date|Ticker|PX_LAST', (date, ...figures) =>
        ['', 'V3M', '25R3M', '25B3M'].map((code, n) => `${date}|EURUSD${code} Curncy|${figures[n]}`),
      ),
    ],
    [
      'pair, tenor and quote columns',
      eachDay('Date|Pair|Tenor|Quote|Value', (date, ...figures) =>
        ['|Spot', '3M|ATM', '3M|25RR', '3M|25BF'].map((name, n) => `${date}|EURUSD|${name}|${figures[n]}`),
      ),
    ],
    [
      'calls and puts',
      eachDay('Date|Spot|3M 25P|3M ATM|3M 25C', (date, spot, atm, rr, bf) =>
        [date, spot, +atm + +bf - +rr / 2, atm, +atm + +bf + +rr / 2].join('|'),
      ),
    ],
    [
      'bids and asks',
      eachDay('|Spot||3M ATM||3M 25RR||3M 25BF|\nDate|Bid|Ask|Bid|Ask|Bid|Ask|Bid|Ask', (date, ...figures) =>
        [date, ...figures.flatMap((mid) => [+mid - 0.0625, +mid + 0.0625])].join('|'),
      ),
    ],
    [
      'days across',
      pasted(
        `|${DATES.join('|')}`,
        'Spot|1.09|1.085|1.0875',
        '3M ATM|8.1|8.2|8',
        '3M RR|-0.4|-0.5|-0.45',
        '3M BF|0.2|0.2|0.25',
      ),
    ],
    [
      'a sheet for each quote',
      workbook(
        Object.fromEntries(
          ['Spot', 'ATM', '25RR', '25BF'].map((sheet, n) => [
            sheet,
            [['Date', n ? '3M' : 'Close'], ...FIGURES.map((line, day) => [{ date: 45728 + day }, +line.split('|')[n]])],
          ]),
        ),
      ),
    ],
  ])('%s', async (_, input) => {
    expect(await read(input)).toMatchObject(WHOLE);
  });
});

describe('gaps', () => {
  test.each([
    [['EURUSD Curncy|||EURUSD25R3M Curncy|', 'Date|PX_LAST||Date|PX_LAST']],
    [['EURUSD Curncy|||EURUSD25R3M Curncy|']],
    [['Date|EURUSD Curncy||Date|EURUSD25R3M Curncy']],
  ])('each ticker keeps its own dates, under %s', async (headers) => {
    const lines = ['12/03/2025|1.09||12/03/2025|-0.4', '13/03/2025|1.085||14/03/2025|-0.45', '14/03/2025|1.0875|||'];
    const history = await read(pasted(...headers, ...lines));
    expect(history).toMatchObject({ dates: DATES, spot: SPOT, tenors: [{ rr25: [-0.004, null, -0.0045] }] });
  });

  test('errors, blanks, zeros and words are gaps, and the last two are reported', async () => {
    const lines = ['2025-03-11|#N/A N/A|#N/A', '2025-03-12|1.09|0', '2025-03-13||8.2', '2025-03-14|1.0875|closed'];
    const history = await read(pasted('Date|Spot|3M ATM', ...lines, '2025-03-17|1.08|8'));
    expect(history).toMatchObject({ spot: [1.09, null, 1.0875, 1.08], tenors: [{ atm: [null, 0.082, null, 0.08] }] });
    expect(history.said).toMatch(/1 zero.*"closed" at line 5, column C/);
  });

  test('a column of errors is reported', async () => {
    const history = await read(eachDay('Date|Spot|EUR3MRR=', (date, spot) => `${date}|${spot}|#N/A Invalid Security`));
    expect(history.said).toContain('"EUR3MRR=", which holds few figures or none');
  });

  test('tenors rise, 12M is 1Y, and other quotes are named as left out', async () => {
    const history = await read(under('Date|Spot|1Y ATM|12M 25RR|1M 25BF').replace('BF', 'BF\t3M 10RR') + '\t-0.9');
    expect(history.tenors?.map(Object.keys)).toEqual([
      ['expiry', 'bf25'],
      ['expiry', 'atm', 'rr25'],
    ]);
    expect(history.said).toContain('"3M 10RR"');
  });

  test('dates that read either way are taken in the order that spaces them evenly', async () => {
    const history = await read(dated('03/04/2025', '03/05/2025', '03/06/2025'));
    expect(history.dates).toEqual(['2025-03-04', '2025-03-05', '2025-03-06']);
    expect(history.said).toContain('month first');
  });
});

describe('whose history it is', () => {
  const twoPairs = under('Date|GBPUSD Curncy|EURUSDV3M Curncy|GBPUSD25R3M Curncy|EURUSD25B3M Curncy');

  test('other pairs are left out, and said to be', async () => {
    const history = await read(twoPairs);
    expect(history.spot).toBeUndefined();
    expect(history.tenors).toEqual([{ ...QUOTES, rr25: undefined }]);
    expect(history.said).toContain('GBPUSD');
    await expect(readHistory(twoPairs)).rejects.toThrow('holds GBPUSD, EURUSD');
  });

  test('the inverse is turned over', async () => {
    const history = await read(under('USDEUR', PLAIN));
    expect(history.spot?.[0]).toBeCloseTo(1 / 1.09, 10);
    expect(history.tenors).toEqual([{ ...QUOTES, rr25: [0.004, 0.005, 0.0045] }]);
    expect(history.said).toContain('inverted');
  });

  test('a file’s name that says another pair is reported', async () => {
    expect((await read(under(PLAIN), { fileName: 'gbpusd-weekly.csv' })).said).toContain('says GBPUSD');
  });
});

test.each([
  [under('GBPUSD', PLAIN), 'is of GBPUSD, and the market is EURUSD'],
  [under('Date|GBP=|3M ATM|3M 25RR|3M 25BF'), 'is of GBPUSD'],
  [dated(DATES[0], DATES[1], DATES[1]), 'line 4, column B, "Spot" is 1.0875 on 2025-03-13, and 1.085 on line 3'],
  [dated('13/03/2025', '03/14/2025', '15/03/2025'), 'line 3, column A, 03/14/2025 is not a date'],
  [under(PLAIN).replace('1.085', '10.85'), 'line 3, column B, spot goes from 1.09 to 10.85'],
  [under(PLAIN).replace('8.2', '820'), 'line 3, column C, 820 is past the vol limit'],
  [under('Date|a|b|c|d'), 'No column of the history is headed'],
])('a fault is named with its place (%#)', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test.each<History>([
  { ...WHOLE, spot: [1 / 1.25, null, 0.917431192661], tenors: [{ expiry: '10D', rr25: [0, null, -1e-5] }, QUOTES] },
  { underlying: 'USDHKD', dates: DATES, tenors: [{ expiry: '1Y', atm: [0.0002, 0.0003, 0.0002] }] },
  { underlying: 'S&P 500', dates: DATES, spot: [45000, 45001, 45002] },
  { underlying: 'EURUSD', spot: SPOT },
  { ...WHOLE, dates: undefined, spot: [1.09, null, 1.08] },
])('an export reads back the same (%#)', async (history) => {
  const text = delimited(historyTable(history), ',');
  expect((await readHistory(text, { underlying: history.underlying })).history).toEqual(history);
});

test('a paste is taken for a history only if it is one', async () => {
  const table = (header: string, line: (n: number) => string): string =>
    pasted(header, ...[1, 2, 3, 4, 5, 6].map(line));
  const find = (text: string): ReturnType<typeof findHistory> => findHistory(text, { underlying: 'EURUSD' });
  expect(await find(table('Date|Close', (n) => `2025-03-0${n}|1.0${n}`))).toHaveProperty('history.spot.5', 1.06);
  expect(await find(table('Date|Price', (n) => `2025-0${n}-15|1.0${n}`))).toBeUndefined();
  expect(await find(table('Expiry|Spot|ATM', (n) => `2025-03-0${n}|1.08|8.${n}`))).toBeUndefined();
  expect(await find(table('Date|Tenor|ATM', (n) => `2025-03-14|${n}M|8.${n}`))).toBeUndefined();
  expect(await find(table('Date|Tenor|ATM', (n) => `2025-0${n}-14|${n}M|8.${n}`))).toBeUndefined();
});
