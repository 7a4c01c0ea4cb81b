import { expect, test } from 'vitest';
import { EURUSD, marketOf, pasted, STOCK } from './support.ts';

const MONTH = { expiry: '1M', atm: 0.075, rr25: -0.005, bf25: 0.002 };
const VOLS = { '25P': 0.08, ATM: 0.075, '25C': 0.074 };
const ore = (key: string, value: number): string => `20250303 ${key} ${value}`;

test.each([
  [
    'Refinitiv',
    pasted(
      'RIC|BID|ASK',
      'EUR=|1.0999|1.1001',
      'EURON=|0.5|0.6',
      'EUR1M=|14|16',
      'EUR1MO=|7.4|7.6',
      'EUR1MRR=|-0.6|-0.4',
      'EUR1MBF=|0.1|0.3',
    ),
  ],
  [
    'Bloomberg',
    pasted(
      'Ticker|PX_LAST',
      'EURUSD Curncy|1.1',
      'EUR1M Curncy|15',
      'EURUSDV1M BGN Curncy|7.5',
      'EURUSD25R1M Curncy|-0.5',
      'EURUSD25B1M Curncy|0.2',
    ),
  ],
  [
    'a Bloomberg history',
    pasted(
      'Date|EUR Curncy|EUR1M Curncy|EURUSDV1M Curncy|EURUSD25R1M Curncy|EURUSD25B1M Curncy',
      '2025-02-28|1|1|1|1|1',
      '2025-03-03|1.1|15|7.5|-0.5|0.2',
    ),
  ],
  [
    'ORE',
    [
      ore('FX/RATE/EUR/USD', 1.1),
      ore('FXFWD/RATE/EUR/USD/1M', 15),
      ore('FX_OPTION/RATE_LNVOL/EUR/USD/1M/ATM', 0.075),
      ore('FX_OPTION/RATE_LNVOL/EUR/USD/1M/25RR', -0.005),
      ore('FX_OPTION/RATE_LNVOL/EUR/USD/1M/25BF', 0.002),
    ].join('\n'),
  ],
])('%s gives the pair, spot, forwards and quotes', async (_, text) => {
  expect(await marketOf(text, {})).toMatchObject({
    underlying: 'EURUSD',
    spot: 1.1,
    forwards: [{ at: '1M', forward: 1.1015 }],
    quotes: [MONTH],
  });
});

test('a RIC of one currency is against the dollar, the usual way round', async () => {
  expect(await marketOf('JPY=,150\nJPY1MO=,9.5\nJPY1MR10=,-2\nJPY1MB10=,1', {})).toMatchObject({
    underlying: 'USDJPY',
    quotes: [{ atm: 0.095, rr10: -0.02, bf10: 0.01 }],
  });
});

test.each([
  'date,pair,tenor,type,value\n2025-03-03,EURUSD,1M,ATM,7.5\n2025-03-03,EURUSD,1M,RR25,-0.5\n2025-03-03,EURUSD,1M,BF25,0.2',
  'Tenor,Type,Delta,Quote\n1M,ATM,,7.5\n1M,RR,25,-0.5\n1M,BF,25,0.2',
  'Tenor,Quote,Mid\n1M,ATM,7.5\n,25RR,-0.5\n,25BF,0.2',
  'EURUSD 1M ATM;7,5\nEURUSD 1M 25D RR;-0,5\nEURUSD 1M 25D BF;0,2',
  pasted('Date|1M ATM|1M 25RR|1M 25BF', '2025-03-04|7.5|-0.5|0.2'),
])('reads quotes named in words: %j', async (text) => {
  expect((await marketOf(text)).quotes).toEqual([MONTH]);
});

test.each([
  ['2025-04-03', 'Expiry,Pillar,Vol\n2025-04-03,25P,8\n2025-04-03,ATM,7.5\n2025-04-03,25C,7.4'],
  ['1M', 'Tenor,Delta,Vol\n1M,-0.25,8\n1M,0.5,7.5\n1M,0.25,7.4'],
  ['30D', 'days,delta,impl_volatility\n30,25,0.074\n30,50,0.075\n30,75,0.08'],
  ['30D', 'Pillar,Tenor,Vol\n25D Put,30D,8\nATM,30D,7.5\n25D Call,30D,7.4'],
  ['30D', '25D Put,30D,8\nATM,30D,7.5\n25D Call,30D,7.4'],
])('reads pillars in long format at %s', async (expiry, text) => {
  expect((await marketOf(text, { ...EURUSD, date: '2025-03-03' })).quotes).toEqual([{ expiry, pillars: VOLS }]);
});

test.each(['Tenor,Moneyness,Vol\n1Y,90%,25\n1Y,110%,18', 'Tenor,Strike,IV\n1Y,180,0.25\n1Y,220,0.18'])(
  'reads strikes in long format: %j',
  async (text) => {
    expect((await marketOf(text, STOCK)).quotes).toEqual([{ expiry: '1Y', strikes: [180, 220], vols: [0.25, 0.18] }]);
  },
);
