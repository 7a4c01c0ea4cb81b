// Chains priced by Black's formula at zero rates from a known smile, and then written as vendors write them.
import { describe, expect, test } from 'vitest';
import { previewImport } from '../../src-worker/import/import.ts';
import { normalCdf } from '../../src-worker/numerics/normal.ts';
import { marketOf, STOCK } from './support.ts';

const DATED = { ...STOCK, date: '2025-03-03' };
const EXPIRY = '2025-06-20';
const YEARS = 109 / 365;
const SMILE = [
  { strike: 180, vol: 0.26 },
  { strike: 190, vol: 0.24 },
  { strike: 205, vol: 0.22 },
  { strike: 215, vol: 0.21 },
];

const OPTIONS = SMILE.map(({ strike, vol }) => {
  const deviation = vol * Math.sqrt(YEARS);
  const d1 = Math.log(200 / strike) / deviation + deviation / 2;
  const call = 200 * normalCdf(d1) - strike * normalCdf(d1 - deviation);
  return { strike, vol, call, put: call - 200 + strike };
});

type Option = (typeof OPTIONS)[number];

const table = (header: string, line: (option: Option) => unknown[]) =>
  [header, ...OPTIONS.map((option) => line(option).join())].join('\n');

async function expectSmile(text: string, options: object = DATED, expiry = EXPIRY) {
  const { quotes } = await marketOf(text, options);
  const vols = SMILE.map(({ vol }) => expect.closeTo(vol, 5));
  expect(quotes).toMatchObject([{ expiry, strikes: SMILE.map(({ strike }) => strike), vols }]);
}

describe('the smile is recovered from', () => {
  test.each([
    [
      'premiums in the coin',
      table('Expiry,Strike,Call,Put', ({ strike, call, put }) => [EXPIRY, strike, call / 200, put / 200]),
    ],
    [
      'strikes in thousandths',
      table('Expiry,Strike,Call,Put', ({ strike, call, put }) => [EXPIRY, 1000 * strike, call, put]),
    ],
    [
      'an expiry date beside a count of business days',
      table('Days,Expiry,Strike,Call,Put', ({ strike, call, put }) => [76, EXPIRY, strike, call, put]),
    ],
    [
      'a look-alike before the strike',
      table('Expiry,StrikePillar,Strike,Call,Put', ({ strike, call, put }) => [EXPIRY, strike / 2, strike, call, put]),
    ],
    [
      'text under names that sound like numbers',
      table('price_date,Expiry,StrikeType,Strike,IV', ({ strike, vol }) => [
        '2025-03-03',
        EXPIRY,
        'Fixed',
        strike,
        vol,
      ]),
    ],
    [
      'a pair of options on another underlying among them',
      `${table('Expiry,Strike,Call,Put', ({ strike, call, put }) => [EXPIRY, strike, call, put])}\n${EXPIRY},290,15,14`,
    ],
    [
      'repeated lines that only a moneyness word tells apart',
      `${table('Expiry,Strike,IV,Moneyness', ({ strike, vol }) => [EXPIRY, strike, vol, 'OTM'])}\n${EXPIRY},180,0.3,ITM`,
    ],
    ['a month as the expiry', table('Expiry,Strike,IV', ({ strike, vol }) => ['Jun 2025', strike, vol])],
    [
      'call and put vols that disagree, by their prices',
      table('Expiry,Strike,Call,Call IV,Put,Put IV', ({ strike, call, put }) => [EXPIRY, strike, call, 30, put, 18]),
    ],
    [
      'JSON with lists of calls and puts',
      JSON.stringify({
        expiration: EXPIRY,
        calls: OPTIONS.map(({ strike, call }) => ({ strike, lastPrice: call })),
        puts: OPTIONS.map(({ strike, put }) => ({ strike, lastPrice: put })),
      }),
    ],
    [
      'JSON keyed by expiry',
      JSON.stringify({ data: { [EXPIRY]: OPTIONS.map(({ strike, vol }) => ({ strike, greeks: { iv: vol } })) } }),
    ],
  ])('%s', (_, text) => expectSmile(text));

  test("a chain whose expiry is in its file's name, and that is said", async () => {
    const text = table('Strike,Call,Put', ({ strike, call, put }) => [strike, call, put]);
    const named = { ...DATED, fileName: 'chain-XYZ-20-Jun-2025.csv' };
    await expectSmile(text, named);
    expect((await previewImport(text, named)).assumed.join()).toContain("from the file's name");
    expect((await previewImport(text, DATED)).question?.option).toBe('expiry');
    await expectSmile(text, { ...DATED, expiry: EXPIRY });
  });
});

test('business days with no date are counted at 252 a year', async () => {
  const { quotes } = await marketOf(
    table('Business days,Strike,IV', ({ strike, vol }) => [63, strike, vol]),
    STOCK,
  );
  expect(quotes[0].expiry).toBe(0.25);
});

test('of two time stamps the later gives the date, and S is the spot', async () => {
  // 1741003200 s is noon on 3 March 2025.
  const stamps = ['2025-03-02T06:00:00Z', 1741003200e6];
  const text = table('time,timestamp,S,Expiry,Strike,IV', ({ strike, vol }) => [...stamps, 200, EXPIRY, strike, vol]);
  expect(await marketOf(text, { assetClass: 'equity' })).toMatchObject({ valuationDate: '2025-03-03', spot: 200 });
});

test('in a symbol, 2d2 is a strike of 2.2', async () => {
  const text = 'instrument_name,mark_iv\nXRP_USDC-27JUN25-2d2-P,81\nXRP_USDC-27JUN25-2d6-C,85\nXRP_USDC-27JUN25-3-C,90';
  const { quotes } = await marketOf(text, { ...DATED, spot: 2.4 });
  expect(quotes).toMatchObject([{ expiry: '2025-06-27', strikes: [2.2, 2.6, 3], vols: [0.81, 0.85, 0.9] }]);
});

describe('the user is asked', () => {
  test('which of several underlyings, and only that one is read', async () => {
    const wanted = table('Symbol,Expiry,Strike,IV', ({ strike, vol }) => ['XYZ', EXPIRY, strike, vol]);
    const text = table(wanted, ({ strike }) => ['ABC', EXPIRY, strike + 1, 0.5]);
    const { question, problem } = await previewImport(text, DATED);
    expect(question).toEqual({ option: 'underlying', choices: ['XYZ', 'ABC'] });
    expect(problem).toContain('--underlying');
    await expectSmile(text, { ...DATED, underlying: 'XYZ' });
    expect((await previewImport(text, { ...DATED, underlying: 'XYZ' })).ignored.join()).toContain('4 lines of ABC');
  });

  test('whether prices are of calls or of puts, and a wrong answer is caught', async () => {
    const text = table('Expiry,Strike,Price', ({ strike, put }) => [EXPIRY, strike, put]);
    expect((await previewImport(text, DATED)).question?.option).toBe('optionType');
    expect((await previewImport(text, { ...DATED, optionType: 'call' })).problem).toContain("no call's do");
    await expectSmile(text, { ...DATED, optionType: 'put' });
  });

  test('for the spot, where the strikes are out of scale with it', async () => {
    const text = table('Expiry,Strike,IV', ({ strike, vol }) => [EXPIRY, strike, vol]);
    expect((await previewImport(text, { ...DATED, spot: 1.257 })).problem).toMatch(/out of scale.*--spot/);
  });
});

test('a column that is not used is reported', async () => {
  const text = table('Expiry,Strike,IV,Open interest', ({ strike, vol }) => [EXPIRY, strike, vol, 12]);
  expect((await previewImport(text, DATED)).ignored.join()).toContain('Open interest');
});

test('a refusal says what was found and what is missing', async () => {
  expect((await previewImport('Name,Height\nOak,31\nAsh,24', DATED)).problem).toMatch(/No expiries.*"Name", "Height"/);
  expect((await previewImport('{"calls": [{"strike": 1', DATED)).problem).toContain('like JSON, but is not valid');
});

test('a date in the title that is not used is reported', async () => {
  const { assumed } = await previewImport('USDJPY 2025-03-18\nTenor,ATM\n1M,10\n1Y,11', { spot: 149.2 });
  expect(assumed.join()).toContain('The date in the title is not used');
});
