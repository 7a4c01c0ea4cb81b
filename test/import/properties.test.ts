import fc from 'fast-check';
import { expect, test } from 'vitest';
import { previewImport } from '../../src-worker/import/import.ts';
import { EURUSD, marketOf, STOCK, workbook } from './support.ts';

const SEED = 2012;
const KEYS = ['atm', 'rr25', 'bf25', 'rr10', 'bf10'] as const;
type Key = (typeof KEYS)[number];
/** Quotes in hundredths of a vol point, so that every spelling of them is exact. */
type Row = Record<Key, number> & { expiry: string };

const NAMES: Record<Key, string[]> = {
  atm: ['ATM', 'ATM Vol', 'atm', 'σATM'],
  rr25: ['25RR', '25D RR', 'rr25d', '25Δ RR'],
  bf25: ['25BF', '25D Fly', 'bf25d', '25Δ BF'],
  rr10: ['10RR', '10D RR', 'rr10d', '10Δ RR'],
  bf10: ['10BF', '10D Fly', 'bf10d', '10Δ BF'],
};
const TICKERS = { atm: 'V', rr25: '25R', bf25: '25B', rr10: '10R', bf10: '10B' };
const RICS = { atm: 'O', rr25: 'RR', bf25: 'BF', rr10: 'R10', bf10: 'B10' };
const TENORS = ['1D', '1W', '2W', '1M', '3M', '9M', '1Y', '18M', '5Y', '10Y'];

const between = (min: number, max: number): fc.Arbitrary<number> => fc.integer({ min, max });
const quotes = fc.record({
  atm: between(500, 2400),
  rr25: between(-200, 200),
  bf25: between(15, 60),
  rr10: between(-400, 400),
  bf10: between(60, 200),
});
const markets = fc
  .tuple(fc.shuffledSubarray(TENORS, { minLength: 1, maxLength: 6 }), fc.array(quotes, { minLength: 6, maxLength: 6 }))
  .map(([tenors, values]) => tenors.map((expiry, i): Row => ({ expiry, ...values[i] })));

const styles = fc.record({
  keys: fc.shuffledSubarray([...KEYS], { minLength: 5 }),
  spelling: between(0, 3),
  separator: fc.constantFrom('\t', ';', ',', '|', '   '),
  units: fc.constantFrom('percent', 'sign', 'decimal'),
  comma: fc.boolean(),
  newline: fc.constantFrom('\n', '\r\n', '\r'),
  title: fc.boolean(),
});

interface Writer {
  keys: Key[];
  name(key: Key): string;
  figure(hundredths: number): string;
}

const turn = (table: string[][]): string[][] => table[0].map((_, c) => table.map((row) => row[c]));
const down = (rows: Row[], { keys, name, figure }: Writer): string[][] => [
  ['Tenor', ...keys.map(name)],
  ...rows.map((row) => [row.expiry, ...keys.map((key) => figure(row[key]))]),
];
const sides = (rows: Row[], { keys, name, figure }: Writer): string[][] => [
  ['Tenor', ...keys.flatMap((key) => [`${name(key)} Bid`, `${name(key)} Ask`])],
  ...rows.map((row) => [row.expiry, ...keys.flatMap((key) => [figure(row[key] - 10), figure(row[key] + 10)])]),
];
const listed =
  (header: string[], names: (expiry: string, key: Key, writer: Writer) => string[]) =>
  (rows: Row[], writer: Writer): string[][] => [
    header,
    ...rows.flatMap((row) => writer.keys.map((key) => [...names(row.expiry, key, writer), writer.figure(row[key])])),
  ];

const LAYOUTS: Record<string, typeof down> = {
  'tenors down': down,
  'tenors across': (rows, writer) => turn(down(rows, writer)),
  'tenors last': (rows, writer) => down(rows, writer).map((row) => row.toReversed()),
  'bid and ask columns': sides,
  'bid and ask lines': (rows, writer) => turn(sides(rows, writer)),
  'bid and ask in one cell': (rows, writer) =>
    down(rows, { ...writer, figure: (mid) => `${writer.figure(mid - 10)}/${writer.figure(mid + 10)}` }),
  'long format': listed(['Tenor', 'Quote', 'Value'], (expiry, key, { name }) => [expiry, name(key)]),
  tickers: listed(['Ticker', 'PX_LAST'], (expiry, key) => [`EURUSD${TICKERS[key]}${expiry} Curncy`]),
  RICs: listed(['RIC', 'Mid'], (expiry, key) => [`EUR${expiry}${RICS[key]}=`]),
};

const expected = (rows: Row[]): object[] =>
  rows
    .toSorted((a, b) => TENORS.indexOf(a.expiry) - TENORS.indexOf(b.expiry))
    .map((row) => ({
      expiry: row.expiry,
      ...Object.fromEntries(KEYS.map((key) => [key, expect.closeTo(row[key] / 1e4, 10)])),
    }));

test.each(Object.keys(LAYOUTS))('a market comes back from text with %s', async (layout) => {
  const property = fc.asyncProperty(markets, styles, async (rows, style) => {
    // Vendors' codes are always in percent.
    const units = style.units === 'decimal' && /tickers|RICs/.test(layout) ? 'percent' : style.units;
    const figure = (value: number): string => {
      const text =
        units === 'decimal' ? (value / 1e4).toFixed(4) : (value / 100).toFixed(2) + (units === 'sign' ? '%' : '');
      return style.comma ? text.replace('.', ',') : text;
    };
    const table = LAYOUTS[layout](rows, { keys: style.keys, name: (key) => NAMES[key][style.spelling], figure });
    const quoted = (cell: string): string => (cell.includes(style.separator) ? `"${cell}"` : cell);
    const lines = table.map((row) => row.map(quoted).join(style.separator));
    const text = (style.title ? ['Closing vols', '', ...lines, '', 'Source: the desk'] : lines).join(style.newline);
    expect((await marketOf(text)).quotes, text).toMatchObject(expected(rows));
  });
  await fc.assert(property, { seed: SEED, numRuns: 40 });
});

test('a market comes back from a workbook in any layout', async () => {
  const property = fc.asyncProperty(markets, fc.constantFrom(...Object.values(LAYOUTS)), async (rows, layout) => {
    const table = layout(rows, { keys: [...KEYS], name: (key) => NAMES[key][0], figure: (value) => `${value / 100}%` });
    const cells = table.map((row) =>
      row.map((cell) => (/^[-\d.]+%$/.test(cell) ? { percent: parseFloat(cell) / 100 } : cell)),
    );
    expect((await marketOf(workbook({ Vols: cells }))).quotes).toMatchObject(expected(rows));
  });
  await fc.assert(property, { seed: SEED, numRuns: 30 });
});

const WORDS =
  `Tenor|Expiry|Date|Days|ATM|25RR|25BF|25P|75 delta|Delta|Bid|Ask|Strike|Calls|Puts|C|IV|Price|Spot|Fwd|Points|USD rate|DF|Moneyness|K/F|EURUSD|GBPUSD|1M|1Y|0D|99999Y|2025-06-20|03/04/2025|7.5|-0.5|0|200|90%|1,234|1e308|7/8|-|||EUR1MO=|EURUSDV1Y Curncy|XYZ250620C00190000|FX_OPTION/RATE_LNVOL/EUR/USD/1M/ATM|"`.split(
    '|',
  );
const word = fc.constantFrom(...WORDS);
const SOUND = [
  'Tenor,Date,ATM,25RR,25BF,Fwd|1M,2025-03-03,7.5,-0.5,0.2,1.1|1Y,2025-03-03,8,-0.5,0.2,1.1',
  'Expiry,Type,Strike,Bid,Ask,IV,Spot|1Y,C,200,9,10,0.2,200|1Y,P,200,9,10,0.2,200',
  'K/F,90%,100%|1M,25,20|1Y,24,21',
  'Tenor,Delta,Vol|1M,25,7|1M,50,7|1M,75,8',
  'Date,1M ATM,1Y ATM|2025-03-03,7,8',
].map((table) => table.split('|').map((line) => line.split(',')));
const damaged = fc
  .tuple(fc.constantFrom(...SOUND), fc.array(fc.tuple(between(0, 3), between(0, 6), word), { maxLength: 4 }))
  .map(([table, edits]) =>
    table.map((row, r) => row.map((cell, c) => edits.find(([i, j]) => i === r && j === c)?.[2] ?? cell)),
  );
const asText = (tables: fc.Arbitrary<string[][]>): fc.Arbitrary<string> =>
  fc
    .tuple(tables, fc.constantFrom('\t', ',', ' '))
    .map(([rows, separator]) => rows.map((row) => row.join(separator)).join('\n'));
const book = workbook({ Vols: SOUND[0] });

test.each<[string, fc.Arbitrary<string | Uint8Array>]>([
  ['any text', fc.string({ unit: 'binary', maxLength: 200 })],
  ['any bytes', fc.uint8Array({ maxLength: 200 })],
  ['a jumble of headers and values', asText(fc.array(fc.array(word, { maxLength: 6 }), { maxLength: 6 }))],
  ['a table with wrong cells', asText(damaged)],
  [
    'a workbook with a wrong byte',
    fc.tuple(between(0, book.length - 1), between(0, 255)).map(([at, byte]) => book.with(at, byte)),
  ],
])('%s gives a workspace or a message', async (_, inputs) => {
  const options = fc.constantFrom({}, EURUSD, STOCK, { ...STOCK, spot: undefined, date: '2025-03-03' });
  const property = fc.asyncProperty(inputs, options, async (input, chosen) => {
    const { workspace, problem } = await previewImport(input, chosen);
    expect(workspace ?? problem).toBeTruthy();
  });
  await fc.assert(property, { seed: SEED, numRuns: 150 });
});
