// Each sample holds the quotes that it is compared with, written out by hand in another layout.
import { describe, expect, test } from 'vitest';
import { previewImport } from '../../src-worker/import/import.ts';
import { EURUSD, marketOf, pasted, STOCK } from './support.ts';

const MONTH = { expiry: '1M', atm: 0.075, rr25: -0.005, bf25: 0.002 };
const WITH_SPREADS = { ...MONTH, spreads: { atm: 0.002, rr25: 0.002, bf25: 0.002 } };
const PILLARS = { expiry: '1M', pillars: { '25P': 0.08, ATM: 0.075, '25C': 0.074 } };
const STRUCK = { expiry: '1Y', strikes: [180, 200, 220], vols: [0.25, 0.2, 0.18] };
const NO_SPOT = { ...EURUSD, spot: undefined };

test.each([
  ['a group over the delta', pasted('||Risk reversal|Butterfly', 'Tenor|ATM|25D|25D', '1M|7.5|-0.5|0.2')],
  ['a delta over the group', pasted('||25 Delta|', 'Tenor|ATM|RR|BF', '1M|7.5|-0.5|0.2')],
  ['run-together names', pasted('tenor|atmvol|rr25d|STR25D', '1M|7.5|-0.5|0.2')],
  ['a line of units', pasted('Tenor|ATM|25RR|25BF', '|%|bp|bp', '1M|7.5|-50|20')],
  ['put less call', pasted('Tenor|ATM|25RR (put - call)|25BF', '1M|7.5|0.5|0.2')],
  ['accounting negatives', pasted('Tenor|ATM|25RR|25BF', '1M|7.5%|(0.5%)|0.2%')],
  ['Markdown', '| Tenor | ATM | 25RR | 25BF |\n|:--|--:|--:|--:|\n| 1M | 7.5 | −0.5 | 0.2 |'],
  ['names after the quotes', '1M,\n7.5,ATM\n-0.5,RR25\n0.2,BF25'],
  [
    'a pair over each group',
    pasted('|GBPUSD|||EURUSD||', 'Tenor|ATM|25RR|25BF|ATM|25RR|25BF', '1M|9.5|-1|0.3|7.5|-0.5|0.2'),
  ],
  [
    'a history',
    pasted('Date|Tenor|ATM|25RR|25BF', '2025-03-03|1M|9|-1|1', '2025-03-03|1Y|9|-1|1', '2025-03-04|1M|7.5|-0.5|0.2'),
  ],
  ['no cell over the tenors', 'ATM,25RR,25BF\n1M,7.5,-0.5,0.2'],
  [
    'changes beside the levels',
    pasted('|Level|||Change||', 'Tenor|ATM|25RR|25BF|ATM|25RR|25BF', '1M|7.5|-0.5|0.2|0.1|0.02|0.01'),
  ],
  [
    'a table for each kind',
    pasted('Tenor|ATM', '1M|7.5', 'Risk reversals', 'Tenor|25D', '1M|-0.5', 'Butterflies', 'Tenor|25D', '1M|0.2'),
  ],
  ['spaces and decimal commas', 'Tenor   1M\nATM   0,0750\n25RR   -0,0050\n25BF   0,0020'],
  ['a footer', pasted('Tenor|ATM|25RR|25BF', '1M|7.5|-0.5|0.2', '', 'Indicative, over the last 5 days')],
])('reads ATM, risk reversal and butterfly: %s', async (_, text) => {
  expect((await marketOf(text)).quotes).toEqual([MONTH]);
});

test.each([
  ['merged names', pasted('Exp|ATM||25D RR||25D BF|', '|Bid|Ask|Bid|Ask|Bid|Ask', '1M|7.4|7.6|-0.6|-0.4|0.1|0.3')],
  ['merged names and only spaces', 'Exp ATM 25D RR 25D BF\nBid Ask Bid Ask Bid Ask\n1M 7.4 7.6 -0.6 -0.4 0.1 0.3'],
  ['merged sides', pasted('|Bid|||Ask||', 'Tenor|ATM|25RR|25BF|ATM|25RR|25BF', '1M|7.4|-0.6|0.1|7.6|-0.4|0.3')],
  ['mid and spread', pasted('|ATM||25RR||25BF|', '|Mid|Spread|Mid|Spread|Mid|Spread', '1M|7.5|0.2|-0.5|0.2|0.2|0.2')],
  ['a line for each side', pasted('Tenor|Side|ATM|25RR|25BF', '1M|Bid|7.4|-0.6|0.1', '|Ask|7.6|-0.4|0.3')],
  ['a merged tenor', pasted('|1M|', '|Bid|Ask', 'ATM|7.4|7.6', '25RR|-0.6|-0.4', '25BF|0.1|0.3')],
  ['one cell', pasted('Tenor|ATM|25RR|25BF', '1M|7.40/60|-0.6 / -0.4|0.1 - 0.3')],
  [
    'a table for each quote',
    pasted('ATM', '|Bid|Ask', '1M|7.4|7.6', '25D RR', '|Bid|Ask', '1M|-0.6|-0.4', '25D Fly', '|Bid|Ask', '1M|0.1|0.3'),
  ],
])('reads bids and asks: %s', async (_, text) => {
  expect((await marketOf(text)).quotes).toEqual([WITH_SPREADS]);
});

test.each([
  ['by foreign currency', pasted('Exp|ATM|25D Call EUR|25D Put EUR', '1M|7.5|7.4|8')],
  ['by domestic currency', pasted('Exp|ATM|25D Call USD|25D Put USD', '1M|7.5|8|7.4')],
  ['under Puts and Calls', pasted('|Puts||Calls', 'Tenor|25|ATM|25', '1M|8|7.5|7.4')],
  [
    'beside a group of strikes',
    pasted('|Vols|||Strikes||', 'Tenor|25P|ATM|25C|25P|ATM|25C', '1M|8|7.5|7.4|1.08|1.1|1.12'),
  ],
  ['as a ladder', pasted('Delta|25|50|75', '1M|7.4|7.5|8')],
  ['beside their strikes', pasted('Tenor|25P|ATM|25C|K 25P|K ATM|K 25C', '1M|8|7.5|7.4|1.08|1.1|1.12')],
])('reads pillars %s', async (_, text) => {
  expect((await marketOf(text)).quotes).toEqual([PILLARS]);
});

describe('strikes and moneyness', () => {
  test.each([
    pasted('Tenor|180|200|220', '1Y|25|20|18'),
    pasted('180|200|220', '1Y|25|20|18'),
    pasted('Tenor|90%|ATM|110%', '1Y|25|20|18'),
    pasted('Moneyness|1Y', '0.9|25', '1|20', '1.1|18'),
    pasted('Exp|90%|100%|110%', '|180|200|220', '1Y|25|20|18'),
  ])('reads %j', async (text) => {
    expect((await marketOf(text, STOCK)).quotes).toEqual([STRUCK]);
  });

  test('a date in a title is not an expiry', async () => {
    const text = pasted('Exported 2025-03-03', 'Strike / days|30|90', '180|25|24', '200|20|21', '220|18|19');
    expect((await marketOf(text, STOCK)).quotes.map(({ expiry }) => expiry)).toEqual(['30D', '90D']);
  });

  test('a line with an unknown tenor is not a new line of strikes', async () => {
    const text = pasted('Tenor|180|200|220', '1M|25|20|18', 'Q3|24|21|19', '1Y|25|20|18');
    const { certain, workspace } = await previewImport(text, STOCK);
    expect([certain, workspace?.market.quotes[1]]).toEqual([false, STRUCK]);
  });

  test('K/F is against the forward', async () => {
    const { quotes } = await marketOf(pasted('K/F|90%|100%', '1Y|25|20'), { ...STOCK, domesticRate: 0.05 });
    expect(quotes[0].strikes?.[1]).toBeCloseTo(200 * Math.exp(0.05), 8);
  });
});

describe('tables that are easy to misread', () => {
  test('gaps in aligned text stay in their columns', async () => {
    const text = [
      'Tenor    10P     25P     ATM     25C',
      '1M               8.0     7.5     7.4',
      '1Y       9.6     9.0     8.5     8.4',
    ];
    expect((await marketOf(text.join('\n'))).quotes[0]).toEqual(PILLARS);
  });

  test('tables side by side keep their own tenors', async () => {
    const text = pasted('Tenor|ATM||Tenor|25RR|25BF', '1M|7.5||1Y|-0.7|0.3', '1Y|8.5||1M|-0.5|0.2');
    expect((await marketOf(text)).quotes[0]).toEqual(MONTH);
  });

  test.each([
    pasted('Pair|Tenor|Spot|ATM', 'GBPUSD|1M|1.27|9.5', '|1Y|1.27|9.9', 'EURUSD|1M|1.12|7.5'),
    pasted('GBP/USD 1.27', 'Tenor|ATM', '1M|9.5', 'EUR/USD 1.12', 'Tenor|ATM', '1M|7.5'),
    pasted('GBPUSD spot 1.27', 'Tenor|ATM', '1M|9.5', '', 'EURUSD spot 1.12', 'Tenor|ATM', '1M|7.5'),
  ])('of several pairs, takes the spot and quotes of the chosen one: %#', async (text) => {
    expect(await marketOf(text, NO_SPOT)).toMatchObject({ spot: 1.12, quotes: [{ expiry: '1M', atm: 0.075 }] });
  });

  test.each([
    ['Fwd Pts', '190'],
    ['Forward', '1.119'],
    ['Forward', '190'],
    ['Swap points', '0.019'],
  ])('"%s" of %s is the same outright', async (header, value) => {
    const { forwards } = await marketOf(pasted(`Tenor|${header}|ATM`, `1Y|${value}|8.5`));
    expect(forwards).toEqual([{ at: '1Y', forward: 1.119 }]);
  });

  test('dates beside tenors are used once there is a valuation date', async () => {
    const text = pasted('Tenor|Expiry|Delivery|ATM', '1M|03-Apr-25|07-Apr-25|7.5');
    expect((await marketOf(text)).quotes).toEqual([{ expiry: '1M', atm: 0.075 }]);
    expect((await marketOf(text, { ...EURUSD, date: '2025-03-03' })).quotes).toEqual([
      { expiry: '2025-04-03', delivery: '2025-04-07', atm: 0.075 },
    ]);
  });
});

describe('the preview', () => {
  test('is certain of a plain table', async () => {
    expect(await previewImport('Tenor,ATM\n1M,7.5', EURUSD)).toMatchObject({ certain: true, units: 'percent' });
  });

  test.each([
    ['a size that suits either unit', 'Tenor,ATM\n1M,0.34'],
    ['decimals under a percent sign', 'Tenor,ATM (%)\n1M,0.075'],
    ['a first line with an unknown tenor', 'Tenor,ATM\nfront,7\n1Y,8'],
    ['a last line with an unknown tenor', 'Tenor,ATM\n1M,7\nback,8'],
    ['an unknown column of numbers', 'Tenor,ATM,Other\n1M,7,3'],
  ])('asks about %s', async (_, text) => {
    expect(await previewImport(text, EURUSD)).toMatchObject({ certain: false, workspace: {} });
  });

  test('takes a peg in percent', async () => {
    expect((await marketOf('Tenor,ATM\n1M,0.34', { underlying: 'USDAED', spot: 3.67 })).quotes[0].atm).toBe(0.0034);
  });

  test('takes roles and units from the user', async () => {
    const options = { ...EURUSD, units: 'percent', roles: { 1: 'ATM', 2: '25RR', 3: '25BF' } } as const;
    expect((await marketOf('1M,7.5,-0.5,0.2', options)).quotes).toEqual([MONTH]);
  });

  test.each([
    ['Tenor,ATM\n1M,seven\n1Y,8', /line 2/],
    ['Tenor,ATM,25RR,25BF\n1M,7.5,0.5 P,0.2', /line 2, column C, "0.5 P" is not a number/],
    ['Tenor,ATM\n1M,7\n1M,8', /1M atm quote is given twice.*line 2.*line 3/],
    ['Tenor,ATM\n1M,7.5\n3M,7.7\n1Y,0.08', /line 4.*percent and decimals/],
    ['Tenor 10P 25P ATM\n1W 8.0 7.5\n1M 8.6 8.0 7.5', /Line 2 has 3 cells.*dash/],
    ['Expiry,ATM\n03/04/2026,7.5', /2026-04-03 or 2026-03-04/],
    ['Expiry,ATM\n2026-04-03,7.5', /needs a valuation date/],
    ['1M,7.5,-0.5', /No header/],
    ['Tenor,ATM,25RR,25BF\n1M,7,5,-0,5,0,2', /line 2.*decimal comma/],
  ])('refuses %j, and says where and why', async (text, message) => {
    expect((await previewImport(text, EURUSD)).problem).toMatch(message);
  });

  test('"last 30 days" is not a spot', async () => {
    expect((await previewImport('Last 30 days\nTenor,ATM\n1M,7.5', NO_SPOT)).problem).toMatch(/no spot/);
  });
});
