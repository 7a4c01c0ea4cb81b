import { describe, expect, test } from 'vitest';
import { previewImport } from '../../src-worker/import/import.ts';
import { proposeImport } from '../../src-worker/import/proposal.ts';
import type { Workspace } from '../../src-worker/workspace/schema.ts';
import { EURUSD, marketOf, pasted, workbook } from './support.ts';

const QUOTES = [
  { expiry: '1M', atm: 0.078, rr25: -0.004, bf25: 0.002 },
  { expiry: '1Y', atm: 0.083, rr25: -0.006, bf25: 0.003 },
];
const MATRIX = pasted('Tenor|ATM|25RR|25BF', '1M|7.8|-0.4|0.2', '1Y|8.3|-0.6|0.3');
const OWN: Workspace = {
  format: 1,
  market: { underlying: 'EURUSD', spot: 1.1, domestic: 0.04, foreign: 0.02, quotes: QUOTES },
};

test.each([
  ['in German', 'Laufzeit;ATM Geld;ATM Brief\n1M;7,7;7,9\n1Y;8,2;8,4'],
  ['in French', 'Tenor;ATM achat;ATM vente\n1M;7,7;7,9\n1Y;8,2;8,4'],
  ['of which one word is unknown', 'Tenor,ATM osto,ATM ask\n1M,7.7,7.9\n1Y,8.2,8.4'],
  ['in words known only by their values', 'Tenor,ATM osto,ATM myynti\n1M,7.7,7.9\n1Y,8.2,8.4'],
])('the quote is the mid of a bid and an ask %s', async (_, text) => {
  const { quotes } = await marketOf(text);
  expect(quotes).toMatchObject(QUOTES.map(({ expiry, atm }) => ({ expiry, atm, spreads: { atm: 0.002 } })));
});

test.each([
  ['blocks side by side', 'Tenor,ATM,,Tenor,25RR,,Tenor,25BF\n1M,7.8,,1M,-0.4,,1M,0.2\n1Y,8.3,,1Y,-0.6,,1Y,0.3'],
  [
    "tenors in a history's header",
    'Date,1M ATM,1M 25RR,1M 25BF,1Y ATM,1Y 25RR,1Y 25BF\n2025-03-03,9,-1,1,9,-1,1\n2025-03-04,7.8,-0.4,0.2,8.3,-0.6,0.3',
  ],
])('the quotes are read from %s', async (_, text) => {
  expect((await marketOf(text)).quotes).toEqual(QUOTES);
});

test('dates on both sides of the valuation date are a history, and not expiries', async () => {
  const text = 'Dates,ATM\n2025-01-17,9.6\n2025-01-24,9.7\n2025-01-31,9.8';
  expect((await previewImport(text, { ...EURUSD, date: '2025-01-24' })).problem).toContain('--expiry');
  const { quotes } = await marketOf(text, { ...EURUSD, date: '2025-01-17' });
  expect(quotes.map(({ expiry }) => expiry)).toEqual(['2025-01-24', '2025-01-31']);
});

test("Refinitiv's codes name pillar vols", async () => {
  const { quotes } = await marketOf('EUR25P1M=R,8.2\nEUR1MO=R,7.8\nEUR25C1M=R,7.7');
  expect(quotes).toEqual([{ expiry: '1M', pillars: { '25P': 0.082, ATM: 0.078, '25C': 0.077 } }]);
});

test('a visible sheet is read before a hidden one', async () => {
  const sheet = (vol: number) => [
    ['Tenor', 'ATM'],
    ['1M', vol],
  ];
  const { workspace, ignored } = await previewImport(workbook({ Hidden: sheet(9), Today: sheet(7.8) }), EURUSD);
  expect(workspace?.market.quotes).toEqual([{ expiry: '1M', atm: 0.078 }]);
  expect(ignored).toContain('The hidden sheet "Hidden".');
});

test("ORE's whole file is read, with a note on its butterflies and an option for them", async () => {
  const text = [
    'ZERO/RATE/EUR/BANK_EUR_BORROW/A365/2Y 0.0024',
    'FX/RATE/EUR/USD 1.1',
    'SWAPTION/RATE_LNVOL/EUR/1M/1Y/ATM 0.3',
    'FX_OPTION/RATE_LNVOL/EUR/USD/1M/ATM 0.078',
    'FX_OPTION/RATE_LNVOL/EUR/USD/1M/25RR -0.004',
    'FX_OPTION/RATE_LNVOL/EUR/USD/1M/25BF 0.002',
    'FX_OPTION/RATE_LNVOL/GBP/USD/1M/ATM 0.1',
  ]
    .map((line) => `20160205 ${line}`)
    .join('\n');
  const { workspace, assumed } = await previewImport(text, { underlying: 'EURUSD' });
  expect(workspace?.market).toMatchObject({ spot: 1.1, valuationDate: '2016-02-05', quotes: [QUOTES[0]] });
  expect(workspace?.market.conventions?.strangle).toBeUndefined();
  expect(assumed.join()).toContain("ORE's own default is market strangles");
  const { conventions } = await marketOf(text, { underlying: 'EURUSD', strangle: 'market' });
  expect(conventions?.strangle).toBe('market');
});

describe('forward points', () => {
  const table = (points: number) => `Tenor,ATM,Fwd points\n1Y,9,${points}`;

  test.each([
    ['EURUSD', 1.1, 220, 1.122],
    ['USDJPY', 150, -600, 144],
    ['EURCZK', 25, 400, 25.4],
    ['USDCLP', 950, 8, 958],
    ['XAUUSD', 2600, 110, 2710],
  ])('of %s have their usual size', async (underlying, spot, points, forward) => {
    expect((await marketOf(table(points), { underlying, spot })).forwards).toEqual([{ at: '1Y', forward }]);
  });

  test('that do not fit the rates take the size that does, or the one that is stated', async () => {
    // 1.1 × (e^0.02 − 1) = 0.0222.
    const { workspace, assumed } = await previewImport(table(2222), EURUSD);
    expect(workspace?.market.forwards?.[0].forward).toBeCloseTo(1.12222, 8);
    expect(assumed.join()).toContain('--point-size');
    const { forwards } = await marketOf(table(2222), { ...EURUSD, pointSize: 0.0001 });
    expect(forwards?.[0].forward).toBeCloseTo(1.3222, 8);
  });
});

describe('a paste on the page', () => {
  const propose = (text: string, isSample: boolean, options = {}) =>
    proposeImport(text, options, { base: OWN, isSample, today: '2025-03-03' });

  test("refreshes one's own market with no question", async () => {
    const { target, certain, workspace } = await propose(MATRIX.replace('7.8', '7.9'), false);
    expect([target, certain]).toEqual(['same', true]);
    expect(workspace?.market).toMatchObject({ spot: 1.1, domestic: 0.04, quotes: [{ atm: 0.079 }, { atm: 0.083 }] });
  });

  test("asks first where the vols are unlike the market's own", async () => {
    const { target, certain } = await propose(MATRIX.replace('7.8', '11').replace('8.3', '12'), false);
    expect([target, certain]).toEqual(['same', false]);
  });

  test('borrows nothing from a sample, and guesses the pair from the spot that is typed', async () => {
    expect(await propose(MATRIX, true)).toMatchObject({ target: 'other', workspace: undefined, certain: false });
    const { workspace } = await propose(MATRIX, true, { spot: 151.2 });
    expect(workspace?.market).toMatchObject({ underlying: 'USDJPY', spot: 151.2, domestic: 0, foreign: 0 });
  });

  test('never takes strikes near 4500 for EURUSD', async () => {
    const grid = pasted('Tenor|4000|4500|5000', '3M|24|19|16', '1Y|23|20|17');
    expect(await propose(grid, false)).toMatchObject({ target: 'other', question: { option: 'spot' } });
    expect((await propose(grid, false, { spot: 4480 })).workspace?.market.assetClass).toBe('equity');
  });

  const curve = (short: number, long: number) => [
    { at: '3M', rate: short },
    { at: '1Y', rate: long },
  ];

  test.each([
    [
      pasted('Tenor|USD|EUR', '3M|4.3|2.5', '1Y|4.1|2.2'),
      { domestic: curve(0.043, 0.041), foreign: curve(0.025, 0.022) },
    ],
    [pasted('Tenor|EUR rate', '3M|2.5%', '1Y|2.2%'), { domestic: 0.04, foreign: curve(0.025, 0.022) }],
    [pasted('Tenor|Points', '3M|55', '1Y|220'), { forwards: [{ forward: 1.1055 }, { forward: 1.122 }] }],
    [
      pasted('Type|Expiry|Lower|Upper|Price', 'One-touch|1Y|1.00||21.5%', 'DNT|6M|1.05|1.16|30%'),
      {
        exotics: [
          { kind: 'one-touch', expiry: '1Y', lower: 1, price: 0.215 },
          { kind: 'no-touch', expiry: '6M', lower: 1.05, upper: 1.16, price: 0.3 },
        ],
      },
    ],
  ])('adds to the open market, and keeps its vols: %j', async (text, added) => {
    expect((await propose(text, false)).workspace?.market).toMatchObject({ ...added, quotes: QUOTES });
  });
});
