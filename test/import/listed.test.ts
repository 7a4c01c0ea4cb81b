// Listed chains as vendors give them. Every price here is made from a known vol and forward.
import { describe, expect, test } from 'vitest';
import { previewImport } from '../../src-worker/import/import.ts';
import type { ImportOptions } from '../../src-worker/import/options.ts';
import { proposeImport } from '../../src-worker/import/proposal.ts';
import { pillars, price, type Workspace } from '../../src-worker/index.ts';
import { blackPrice } from '../../src-worker/numerics/black.ts';
import { earlyExercisePremium } from '../../src-worker/numerics/early-exercise.ts';
import { marketOf, STOCK } from './support.ts';

const SIDES = [
  ['call', 1],
  ['put', -1],
] as const;
const STRIKES = [80, 90, 95, 100, 105, 110, 120];
const ACME = { underlying: 'ACME', spot: 100, domesticRate: 0.05 };

/** Black's price at a rate of 5%. */
const black = (sign: number, strike: number, forward: number, vol: number, years = 1): number =>
  Math.exp(-0.05 * years) * forward * blackPrice(sign, Math.log(strike / forward), vol * Math.sqrt(years));

const quote = (mid: number): string => `${(mid - 0.02).toFixed(4)},${(mid + 0.02).toFixed(4)}`;

const linesOf = (line: (side: string, sign: number, strike: number) => string, strikes = STRIKES): string =>
  strikes.flatMap((strike) => SIDES.map(([side, sign]) => line(side, sign, strike))).join('\n');

function expectFlat(vols: number[] | undefined, level: number, tolerance = 1e-4): void {
  expect(vols?.length).toBeGreaterThan(1);
  for (const vol of vols ?? []) expect(Math.abs(vol - level)).toBeLessThan(tolerance);
}

const stock = (foreign: number, quotes = [{ expiry: '1Y', atm: 0.3 }]): Workspace => ({
  format: 1,
  market: { underlying: 'ACME', assetClass: 'equity', spot: 100, domestic: 0.05, foreign, quotes },
});

describe("a vendor's vols", () => {
  const expiry = (tenor: string, years: number, tilt: number): string =>
    linesOf(
      (side, sign, K) => `${tenor},${side},${K},${quote(black(sign, K, 102, 0.3, years))},${30.01 + sign * tilt}`,
    );
  const text = `Tenor,Type,Strike,Bid,Ask,IV\n${expiry('6M', 0.5, 0)}\n${expiry('1Y', 1, 1)}`;

  test('give way to the prices only at the expiry where they miss them', async () => {
    const { workspace, assumed, certain } = await previewImport(text, ACME);
    expectFlat(workspace?.market.quotes[0].vols, 0.3001, 1e-9);
    expectFlat(workspace?.market.quotes[1].vols, 0.3, 2e-5);
    expect(assumed.join(' ')).toMatch(/At 1Y the file's vols miss/);
    expect(certain).toBe(false);
  });

  test('stay if the user says so, with a note', async () => {
    const { workspace, assumed } = await previewImport(text, { ...ACME, volsFrom: 'file' });
    expect(workspace?.market.quotes[1].vols?.[0]).toBe(0.2901);
    expect(assumed.join(' ')).toMatch(/will not price at their quotes/);
  });
});

describe('American options', () => {
  /** The PDE's prices at a flat vol of 30%, as lines of a chain. */
  function americanLines(dividendYield: number, tail = ''): string {
    const trades = STRIKES.flatMap((strike) =>
      SIDES.map(([option]) => ({
        id: `${option},${strike}`,
        type: 'vanilla',
        option,
        strike,
        expiry: '1Y',
        exercise: 'american',
      })),
    );
    const { results } = price({ ...stock(dividendYield), trades } as Workspace, { models: ['bs'], engine: 'pde' });
    return results.map(({ trade, pv }) => `1Y,${trade},${quote(pv ?? NaN)}${tail}`).join('\n');
  }
  const HEADER = 'Tenor,Type,Strike,Bid,Ask';
  const text = `${HEADER}\n${americanLines(0)}`;

  // Longstaff and Schwartz (2001), table 1, and the same put to more digits: 4.4867 American, 3.8443 European.
  test('the premium of a published put', () => {
    const carry = {
      time: 1,
      forward: (share: number) => 36 * Math.exp(0.06 * share),
      discount: (share: number) => Math.exp(-0.06 * share),
    };
    expect(earlyExercisePremium(-1, 40, 0.2, carry)).toBeCloseTo(4.4867 - 3.8443, 2);
    expect(earlyExercisePremium(1, 40, 0.2, carry)).toBe(0);
  });

  test.each<[string, number, string, ImportOptions]>([
    ['the option', 0, text, { exercise: 'american' }],
    ['a column', 0.09, `${HEADER},Style\n${americanLines(0.09, ',A')}`, {}],
    ['a future', 0.05, `${HEADER},Exercise,Future\n${americanLines(0.05, ',American,100')}`, {}],
  ])("give back the PDE's vol and forward: %s", async (_, dividendYield, chain, options) => {
    const { quotes, forwards } = await marketOf(chain, { ...ACME, ...options });
    expectFlat(quotes[0].vols, 0.3, 3e-4);
    expect(forwards?.[0].forward).toBeCloseTo(100 * Math.exp(0.05 - dividendYield), 1);
  });

  test('puts alone give their vol, in the money too', async () => {
    const puts = text.replace(/^1Y,call.*\n/gm, '');
    expectFlat((await marketOf(puts, { ...ACME, exercise: 'american' })).quotes[0].vols, 0.3, 5e-4);
  });

  test('are European with a note for a program, and a question on the page', async () => {
    const { workspace, assumed } = await previewImport(text, ACME);
    expect(workspace?.market.forwards?.[0].forward).toBeLessThan(104.8);
    expect(assumed.join(' ')).toMatch(/taken as European.*--exercise/);
    const setting = { base: stock(0), isSample: true, today: '2025-03-03' };
    const asked = await proposeImport(text, ACME, setting);
    expect(asked).toMatchObject({ workspace: undefined, question: { option: 'exercise' } });
    for (const answer of [{ exercise: 'european' }, { underlying: 'SPX' }] as const)
      expect((await proposeImport(text, { ...ACME, ...answer }, setting)).workspace).toBeDefined();
  });
});

test('a second series under the same name is left out, whichever comes first', async () => {
  const series = (forward: number, strikes: number[]): string =>
    linesOf((side, sign, K) => `1Y,${side},${K},${quote(black(sign, K, forward, 0.3))}`, strikes);
  const text = `Tenor,Type,Strike,Bid,Ask\n${series(118, [100, 105, 110, 130])}\n${series(105, STRIKES)}`;
  const { quotes, forwards } = await marketOf(text, ACME);
  expect(quotes[0].strikes).toEqual(STRIKES);
  expectFlat(quotes[0].vols, 0.3);
  expect(forwards?.[0].forward).toBeCloseTo(105, 3);
});

test.each([
  ['rate,dividend', '0.05,0.02'],
  ['Risk free rate,Div yield', '5,2'],
  ['r,q', '5%,2%'],
])('the columns %s give the curves', async (header, rates) => {
  const lines = [100, 120].map((K) => `1Y,C,${K},${black(1, K, 100 * Math.exp(0.03), 0.3)},${rates}`);
  const text = [`Tenor,Type,Strike,Price,${header}`, ...lines].join('\n');
  expectFlat((await marketOf(text, { underlying: 'ACME', spot: 100 })).quotes[0].vols, 0.3, 1e-9);
  expect((await marketOf(text, { ...ACME, domesticRate: 0.01 })).domestic).toBe(0.01);
});

test.each([
  'Tenor,c_vol,c_iv,Strike\n1Y,35,21,210\n1Y,46,20,220',
  'Tenor,Type,Vol,Strike,Mid IV\n1Y,C,35,210,21\n1Y,C,46,220,20',
])('a volume is not a vol: %j', async (text) => {
  expect((await marketOf(text, STOCK)).quotes[0].vols).toEqual([0.21, 0.2]);
});

test('lines of the spot and of futures among the options give the forwards', async () => {
  const text = 'Kind,Tenor,Strike,Bid,Ask,IV\nspot,,,99,101,\nfuture,1Y,,107,109,\ncall,1Y,110,11,12,30';
  const { workspace, assumed } = await previewImport(text, { underlying: 'ACME' });
  expect(workspace?.market).toMatchObject({ spot: 100, forwards: [{ at: '1Y', forward: 108 }] });
  expect(assumed.join(' ')).toMatch(/only European trades at those expiries/);
});

test.each(['Expiry,Futures price\n6M,98\n1Y,95', 'Contract,Expiry,Last,Settle\nCLU25,6M,97,98\nCLH26,1Y,94,95'])(
  'a strip of futures becomes the forwards: %j',
  async (text) => {
    const { workspace, assumed } = await previewImport(text, { into: stock(0) });
    expect(workspace?.market.forwards?.map(({ forward }) => forward)).toEqual([98, 95]);
    expect(assumed.join(' ')).toMatch(/only European trades/);
  },
);

test.each([
  ['Expiry', 'Apr 2025', '2025-04-17'], // Good Friday
  ['Expiry', 'Jun 2026', '2026-06-18'], // Juneteenth
  ['Expiry', 'Jun 2027', '2027-06-17'], // Juneteenth is a Saturday
  ['Month', '202505', '2025-05-16'],
  ['Month,Last trading day', '202505,2025-05-28', '2025-05-28'],
])('under %s, %s expires on %s', async (header, cells, expiry) => {
  const { quotes } = await marketOf(`${header},Strike,IV\n${cells},210,21`, { ...STOCK, date: '2025-03-03' });
  expect(quotes[0].expiry).toBe(expiry);
});

describe('a name', () => {
  const grid = 'Tenor,95,100,105\n1Y,22,20,19';

  test.each(['SPX', 'NASDAQ', 'BRK.B', 'S&P 500'])('such as %s is an equity', async (underlying) => {
    expect(await marketOf(grid, { underlying, spot: 101 })).toMatchObject({ underlying, assetClass: 'equity' });
  });

  test.each(['USDJPY', 'usd/uah', 'SOLUSD'])('such as %s is a pair', async (underlying) => {
    expect((await marketOf(grid, { underlying, spot: 101 })).assetClass).toBeUndefined();
  });

  test.each(['USDJP', 'USDJPYY', 'USDJYP', 'usd/jp'])('such as %s is a question', async (underlying) => {
    const { problem, question } = await previewImport(grid, { underlying, spot: 101 });
    expect(problem).toMatch(/USDJPY/);
    expect(question?.option).toBe('assetClass');
  });
});

test('added expiries leave the others their quotes and forwards', async () => {
  const into = {
    ...stock(
      0.02,
      ['6M', '1Y', '2Y'].map((expiry) => ({ expiry, atm: 0.2 })),
    ),
    title: 'Mine',
  };
  const text = `Tenor,Type,Strike,Bid,Ask\n${linesOf((side, sign, K) => `12M,${side},${K},${quote(black(sign, K, 99, 0.3))}`)}`;
  const { workspace = into } = await previewImport(text, { into, addExpiries: true });
  expect(workspace.title).toBe('Mine');
  expect(workspace.market.quotes.map(({ expiry }) => expiry)).toEqual(['6M', '12M', '2Y']);
  const expected = [100 * Math.exp(0.015), 99, 100 * Math.exp(0.06)];
  pillars(workspace).expiries.forEach(({ forward }, i) => expect(forward).toBeCloseTo(expected[i], 3));
  expect((await marketOf(text, { into })).quotes).toHaveLength(1);
  expect((await previewImport(text, { ...ACME, addExpiries: true })).problem).toMatch(/--into/);
});

test.each([
  ['Tenor,Type,Spot,Strike,Volitility\n1Y,C,50,50,20\n1Y,C,400,400,30', {}, /several underlyings/],
  ['Tenor,Type,Strike,Price\n3M,put,100,3', { ...ACME, domesticRate: -0.5 }, /no implied vol.*rate of -50/],
  ['Tenor,Type,Strike,Bid,Ask,Last,IV\n1Y,C,100,0,0,9,3%\n1Y,C,110,0,0,5,6%', ACME, /market is closed/],
])('refuses %j with the cause', async (text, options, cause) => {
  expect((await previewImport(text, options)).problem).toMatch(cause);
});
