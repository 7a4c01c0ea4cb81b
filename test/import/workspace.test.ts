import { expect, test } from 'vitest';
import { parseWorkspace } from '../../src-worker/workspace/parse.ts';

const MARKET = {
  underlying: 'EURUSD',
  spot: 1.1,
  domestic: 0.04,
  foreign: 0.02,
  quotes: [{ expiry: '1Y', atm: 0.08 }],
};
const CALL = { id: 'call', type: 'vanilla', option: 'call', strike: 1.1, expiry: '1Y' };
const withMarket = (changes: object): object => ({ format: 1, market: { ...MARKET, ...changes } });
const withTrades = (...trades: object[]): object => ({ format: 1, market: MARKET, trades });

test('a sound workspace passes unchanged, as an object or as text with a byte-order mark', () => {
  expect(parseWorkspace(withTrades(CALL))).toEqual(withTrades(CALL));
  expect(parseWorkspace(`\uFEFF${JSON.stringify(withTrades(CALL))}`)).toEqual(withTrades(CALL));
});

test.each<[unknown, RegExp]>([
  [withMarket({ spto: 1 }), /market has the unknown key "spto"/],
  [withMarket({ spot: undefined }), /market\.spot is missing/],
  [withMarket({ spot: '1.1' }), /market\.spot \("1\.1"\) must be a number/],
  [withMarket({ domestic: 4.3 }), /market\.domestic \(4\.3\).*as a decimal/],
  [withMarket({ domestic: [{ at: '6M', discount: -1 }] }), /market\.domestic\[6M\]\.discount.*above zero/],
  [withMarket({ valuationDate: '2025-02-30' }), /valuationDate.*YYYY-MM-DD/],
  [withMarket({ conventions: { delta: 'fwd' } }), /conventions\.delta.*"spot", "forward"/],
  [withMarket({ quotes: [{ expiry: '1Y', atm: 8 }] }), /quotes\[1Y\]\.atm \(8\).*500%/],
  [withMarket({ quotes: [{ expiry: '1Y', atm: 0.08, rr55: 0 }] }), /quotes\[1Y\] has the unknown key "rr55"/],
  [withMarket({ quotes: [{ expiry: '1Y', pillars: { '25X': 0.08 } }] }), /25X.*not a pillar/],
  [withMarket({ quotes: [{ expiry: 'soon', atm: 0.08 }] }), /expiry \("soon"\) must be a tenor/],
  [withTrades({ ...CALL, strike: -1 }), /trades\["call"\]\.strike.*above zero/],
  [withTrades({ ...CALL, type: 'swap' }), /trades\["call"\]\.type.*"vanilla"/],
  [withTrades(CALL, CALL), /id "call" twice/],
  [{ format: 2 }, /format 2.*newer/],
  ['{\n"format": 1,\n}', /not valid JSON at line 3/],
  [[], /The workspace must be an object/],
])('names the place and the cause: %# %s', (input, message) => {
  expect(() => parseWorkspace(input)).toThrow(message);
});
