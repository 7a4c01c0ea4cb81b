// At zero rates, every sample has C − P = 200 − K, a put vol of 24% at 190 and a call vol of 21% at 210.
import { expect, test } from 'vitest';
import { previewImport } from '../../src-worker/import/import.ts';
import { marketOf, pasted, STOCK } from './support.ts';

const DATED = { ...STOCK, date: '2025-03-03' };
const QUOTES = [{ expiry: '2025-06-20', strikes: [190, 210], vols: [0.24, 0.21] }];
const YAHOO = 'Contract Name|Last Trade Date|Strike|Bid|Ask|% Change|Volume|Implied Volatility';

test.each([
  [
    'sections of calls and puts',
    pasted(
      'Calls',
      YAHOO,
      'XYZ250620C00190000|2/28/2025 3:59 PM|190|15.9|16.1|0%|1,200|25.00%',
      'XYZ250620C00210000|2/28/2025 3:59 PM|210|4.9|5.1|+2%|-|21.00%',
      'Puts',
      YAHOO,
      'XYZ250620P00190000|2/28/2025 3:59 PM|190|5.9|6.1|0%|7|24.00%',
      'XYZ250620P00210000|2/28/2025 3:59 PM|210|14.9|15.1|0%|7|22.00%',
    ),
  ],
  [
    'labels that are not over their halves',
    'Expiry 20-Jun-2025\nCALLS,,PUTS\n,OI,IV,BID,ASK,STRIKE,BID,ASK,IV,OI\n,1,25,15.9,16.1,190,5.9,6.1,24,1\n,1,21,4.9,5.1,210,14.9,15.1,22,1\nTotal,2,,,,,,,,2',
  ],
  [
    'unlabelled puts on the left',
    'Expiry,IV,Last,Strike,Last,IV\n2025-06-20,24,6,190,16,25\n2025-06-20,22,15,210,5,21',
  ],
  [
    'strikes in thousandths',
    'exdate,cp_flag,strike_price,last,impl_volatility\n20250620,P,190000,6,0.24\n20250620,C,190000,16,0.25\n20250620,C,210000,5,0.21',
  ],
  [
    'several days',
    'quote_date,expiry,c_iv,c_last,strike,p_last,p_iv\n2025-03-04,2025-06-20,0.5,1,195,1,0.5\n2025-03-03,2025-06-20,0.25,16,190,6,0.24\n2025-03-03,2025-06-20,0.21,5,210,15,0.22',
  ],
])('takes the out-of-the-money side and the parity forward: %s', async (_, text) => {
  expect(await marketOf(text, DATED)).toMatchObject({ quotes: QUOTES, forwards: [{ forward: 200 }] });
});

test('prices in coins give the forward K / (1 − (C − P))', async () => {
  const text =
    'Instrument,IV (Bid),Bid,Ask,IV (Ask)\nSOL-20JUN25-190-P,23%,0.029,0.031,25%\nSOL-20JUN25-190-C,20%,0.079,0.081,30%\nSOL-20JUN25-210-C,20%,0.024,0.026,22%';
  const { quotes, forwards } = await marketOf(text, DATED);
  expect(quotes).toMatchObject(QUOTES);
  expect(forwards?.[0].forward).toBeCloseTo(190 / (1 - (0.08 - 0.03)), 9);
});

test('implies a missing vol from the price', async () => {
  // At the forward, Black's price is F (2Φ(σ√T/2) − 1), and Φ(0.1) = 0.539827837277.
  const price = 200 * (2 * 0.539827837277 - 1);
  const { quotes } = await marketOf(`Tenor,Type,Strike,Price\n1Y,call,200,${price}`, STOCK);
  expect(quotes[0].vols?.[0]).toBeCloseTo(0.2, 9);
});

test('drops and counts empty bids and placeholder vols', async () => {
  const text =
    'Tenor,Type,Strike,Bid,Ask,IV\n1Y,C,210,4.9,5.1,0.21\n1Y,C,300,0,0.05,0.5\n1Y,C,310,,0.05,0.5\n1Y,C,220,3,,0.00001';
  const { workspace, ignored } = await previewImport(text, STOCK);
  expect(workspace?.market.quotes[0].strikes).toEqual([210]);
  expect(ignored.join(' ')).toMatch(/1 placeholder vol.*2 quotes with no bid/);
});

test.each([
  ['Symbol,Tenor,Strike,IV\nAAA,1Y,210,0.2\nBBB,1Y,220,0.5', /AAA, BBB: choose one/],
  ['Type,Strike,IV\nC,210,0.21', /line 2.*no expiry/],
  ['Tenor,Type,Strike,IV\n1Y,C,21000,0.21', /out of scale with the spot/],
])('refuses %j', async (text, message) => {
  expect((await previewImport(text, STOCK)).problem).toMatch(message);
});
