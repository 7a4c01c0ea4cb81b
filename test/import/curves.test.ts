// Rates, forward points and their look-alikes, alone, beside vols, and on sheets of their own.
import { describe, expect, test } from 'vitest';
import { previewImport } from '../../src-worker/import/import.ts';
import { pillars, type Workspace } from '../../src-worker/index.ts';
import { EURUSD, marketOf, workbook } from './support.ts';

const into: Workspace = {
  format: 1,
  market: { underlying: 'USDJPY', spot: 150, domestic: 0.001, foreign: 0.04, quotes: [{ expiry: '1Y', atm: 0.1 }] },
};

test.each([
  ['Tenor,JPY\n3M,0.03\n1Y,0.11', 0.0011],
  ['Tenor,JPY\n3M,-0.06\n1Y,-0.04', -0.0004],
  ['Tenor,JPY\n3M,0.004\n1Y,0.007', 0.007],
  ['Tenor,ATM,JPY\n3M,0.1,0.03\n1Y,0.1,0.11', 0.0011],
])('the yen rates of %j end at %d', async (text, rate) => {
  expect((await marketOf(text, { into })).domestic).toMatchObject([{}, { at: '1Y', rate }]);
});

test('rates that could be either are a question', async () => {
  const text = 'Tenor,JPY\n3M,0.02\n1Y,0.03';
  expect((await previewImport(text, { into })).question?.option).toBe('units');
  expect((await previewImport('Tenor,JPY\n3M,-0.02\n1Y,0.01', { into })).question?.option).toBe('units');
  expect((await marketOf(text, { into, units: 'decimal' })).domestic).toMatchObject([{ rate: 0.02 }, { rate: 0.03 }]);
});

test.each([
  'Tenor,Points\nO/N,-5\nT/N,-1.5\nS/N,-2\n1Y,-500',
  'Tenor,ON,TN,SN,1Y\nPoints,-5,-1.5,-2,-500',
  'Tenor,Outright\nON,150.065\nTN,150.015\nSN,149.98\n1Y,145',
  'JPYON=,-5\nJPYTN=,-1.5\nJPYSN=,-2\nJPY1Y=,-500',
  'Tenor,Quote,Value\nON,points,-5\nTN,points,-1.5\nSN,points,-2\n1Y,points,-500',
  'Ticker,Points,Outright\nJPYTN Curncy,-1.5,150.015\nJPYSN Curncy,-2,149.98\nJPY1Y Curncy,-500,145',
  'Tenor,Points,Outright\nSN,-2,149.98\n1Y,-500,145\n\n45000,JPY Rate,150,USD Rate\nTerm,Days,Mid,Mid\n1W,7,0.5,4',
])('forwards count from spot: %j', async (text) => {
  expect((await marketOf(text, { into })).forwards).toEqual([
    { at: '1D', forward: 149.98 },
    { at: '1Y', forward: 145 },
  ]);
});

test.each(['Term,Value\n1Y SWAP,3.1\n5Y SWAP,3.6\n10Y SWAP,4', 'Tenor,Points\n1M,4.3\n6M,4.2\n1Y,4'])(
  'interest rates are not forward points: %j',
  async (text) => expect((await previewImport(text, { into })).problem).toMatch(/as interest rates do/),
);

test('a fixing is not a forward', async () => {
  const text = 'EURUSDV1Y Curncy,8\nEUR006M Index,2.5\nEUR12M Index,2.4';
  expect(await marketOf(text)).toMatchObject({ foreign: EURUSD.foreignRate, quotes: [{ atm: 0.08 }] });
});

test.each([undefined, '2025-06-04'])('points and a dollar deposit imply the yen rate, on %s', async (date) => {
  const text = 'Tenor,ATM,Points,USD depo\n3M,10,-130,4\n1Y,10,-500,4';
  const market = await marketOf(text, { underlying: 'USDJPY', spot: 150, date });
  // With the implied yen curve and the dollar's, the forwards must come back.
  const { expiries } = pillars({ format: 1, market: { ...market, forwards: undefined, foreign: 0.04 } });
  expect(expiries[0].forward).toBeCloseTo(148.7, 8);
  expect(expiries[1].forward).toBeCloseTo(145, 8);
});

test('each currency has its own discount factors', async () => {
  const market = await marketOf('Tenor,USD DF,JPY DF\n1Y,0.96,0.99', { into });
  expect(pillars({ format: 1, market }).expiries[0].forward).toBeCloseTo((150 * 0.96) / 0.99, 9);
});

test('platinum is quoted in dollars', async () => {
  expect((await marketOf('XPT=,1000\nXPT1YO=,25', {})).underlying).toBe('XPTUSD');
});

test("ORE's keys for other assets are refused as such", async () => {
  const equity = '2025-03-03 EQUITY_OPTION/RATE_LNVOL/ACME/USD/1Y/ATMF 0.3';
  const options = { underlying: 'ACME', assetClass: 'equity', spot: 50 } as const;
  for (const text of [equity, `2025-03-03 FX_OPTION/RATE_LNVOL/EUR/USD/1Y/ATM 0.08\n${equity}`])
    expect((await previewImport(text, options)).problem).toMatch(/only .*FX/);
});

test.each(['Date', 'Quote date'])('given its expiry, a history under %s is read on one day', async (corner) => {
  const text = `${corner},90%,100%,110%\n2025-03-03,25,21,20\n2025-03-04,26,22,21\n2025-03-05,27,23,22`;
  const { quotes } = await marketOf(text, { underlying: 'ACME', spot: 50, expiry: '3M', date: '2025-03-04' });
  expect(quotes).toMatchObject([{ expiry: '3M', strikes: [45, 50, 55], vols: [0.26, 0.22, 0.21] }]);
});

describe('all the sheets of a workbook', () => {
  const table = (header: string[], ...values: number[]): (string | number)[][] => [
    ['Tenor', ...header],
    ['1Y', ...values],
  ];
  const sheets = {
    Setup: [
      ['Pair', 'USDJPY'],
      ['Spot', 150],
    ],
    Points: table(['Bid', 'Ask'], -505, -495),
    Vols: table(['ATM', '25RR', '25BF'], 10, -1, 0.3),
    Rates: table(['USD'], 0.04),
    Hidden: table(['ATM'], 12),
  };

  test('make one market', async () => {
    expect(await marketOf(workbook(sheets), { allSheets: true })).toMatchObject({
      underlying: 'USDJPY',
      spot: 150,
      quotes: [{ expiry: '1Y', atm: 0.1, rr25: -0.01, bf25: 0.003 }],
      forwards: [{ at: '1Y', forward: 145 }],
      domestic: [{ rate: expect.closeTo(0.04 + Math.log(145 / 150), 12) as number }],
    });
  });

  test('are read only when asked for', async () => {
    const { workspace, assumed } = await previewImport(workbook(sheets), { underlying: 'USDJPY', spot: 150 });
    expect(workspace?.market.forwards).toBeUndefined();
    expect(assumed.join(' ')).toMatch(/--all-sheets/);
  });

  test('may not disagree, unless one is named for the vols', async () => {
    const twice = workbook({ ...sheets, Old: table(['ATM'], 11) });
    expect((await previewImport(twice, { allSheets: true })).problem).toMatch(/twice.*"Vols".*"Old"/);
    expect((await marketOf(twice, { allSheets: true, sheet: 'Old' })).quotes).toMatchObject([{ atm: 0.11 }]);
  });

  test('are refused for a bad cell in any one', async () => {
    const broken = workbook({ ...sheets, Rates: [...sheets.Rates, ['2Y', 'four']] });
    expect((await previewImport(broken, { allSheets: true })).problem).toMatch(/"Rates".*line 3/);
  });
});

describe('columns of rates beside vols', () => {
  const text = 'Tenor,ATM,JPY,USD\n1Y,10,0.5,4';

  test('do not turn a known pair upside down', async () => {
    const { workspace, assumed } = await previewImport(text, { into });
    expect(workspace?.market).toMatchObject({ underlying: 'USDJPY', domestic: [{ rate: 0.005 }] });
    expect(assumed.join()).not.toContain('JPYUSD');
  });

  test('name an unknown pair only with a note', async () => {
    const { certain, assumed } = await previewImport(text, { spot: 150 });
    expect(certain).toBe(false);
    expect(assumed.join()).toContain('JPYUSD from the order of the columns');
  });
});

test('a new domestic rate says that the forwards stay', async () => {
  const forwards = [{ at: '1Y', forward: 144 }];
  const market = { ...into.market, foreign: undefined, forwards };
  const { workspace, assumed } = await previewImport('Tenor,JPY\n1Y,0.5', { into: { ...into, market } });
  expect(workspace?.market.forwards).toEqual(forwards);
  expect(assumed).toContain('The forwards are kept from the workspace, and imply the foreign rate.');
});
