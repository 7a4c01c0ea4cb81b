// A made-up chain: Gatheral and Jacquier's SSVI surface, quoted with spreads, seeded noise and two stale quotes.
import type { QuoteRow } from '../../../src-worker/workspace/market-schema.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { parseIsoDate } from '../../../src-worker/format/when.ts';

const TODAY = '2026-09-15';
const SPOT = 6400;
const RATE = 0.036;
const DIVIDEND_YIELD = 0.013;
/** SSVI's ρ and η. It has no butterfly arbitrage while η²(1 + |ρ|) ≤ 4. */
const SKEW = -0.68;
const CURVATURE = 1.05;

/** Third Fridays, with the vol at the forward. */
const EXPIRIES: [string, number][] = [
  ['2026-10-16', 0.142],
  ['2026-11-20', 0.151],
  ['2026-12-18', 0.155],
  ['2027-03-19', 0.164],
  ['2027-09-17', 0.174],
  ['2027-12-17', 0.177],
];

/** How far each stale quote is from the surface, by expiry and strike. */
const STALE: Partial<Record<string, number>> = { '2026-11-20 6000': 0.025, '2027-09-17 6800': -0.018 };

const ladder = (from: number, to: number, step: number): number[] =>
  Array.from({ length: (to - from) / step + 1 }, (_, n) => from + n * step);

const LISTED = [
  ...ladder(4000, 5000, 200),
  ...ladder(5100, 5900, 100),
  ...ladder(6000, 6800, 50),
  ...ladder(6900, 7400, 100),
  ...ladder(7600, 8400, 200),
];

/** Uniform draws from −1 to 1, by Park and Miller's generator. */
function seededNoise(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 16807) % 2147483647;
    return (2 * state) / 2147483647 - 1;
  };
}

/** SSVI's vol over the vol at the forward, at z = ln(K/F) / σ√T. */
function smileShape(z: number): number {
  const y = CURVATURE * z;
  return Math.sqrt((1 + SKEW * y + Math.sqrt((y + SKEW) ** 2 + 1 - SKEW ** 2)) / 2);
}

const toBasisPoint = (vol: number): number => Number(vol.toFixed(4));

function chainRow([expiry, atmVol]: [string, number]): QuoteRow {
  const day = parseIsoDate(expiry) ?? 0;
  const time = (day - (parseIsoDate(TODAY) ?? 0)) / 365;
  const forward = SPOT * Math.exp((RATE - DIVIDEND_YIELD) * time);
  const deviations = (strike: number): number => Math.log(strike / forward) / (atmVol * Math.sqrt(time));
  const strikes = LISTED.filter((strike) => deviations(strike) > -4.5 && deviations(strike) < 2.2);
  const spreads = strikes.map((strike) => 0.003 + 0.0005 * deviations(strike) ** 2);
  const noise = seededNoise(day);
  const vols = strikes.map((strike, n) => {
    const error = STALE[`${expiry} ${strike}`] ?? 0.35 * spreads[n] * noise();
    return atmVol * smileShape(deviations(strike)) + error;
  });
  return { expiry, strikes, vols: vols.map(toBasisPoint), spreads: spreads.map(toBasisPoint) };
}

export const LISTED_CHAIN: Workspace = {
  format: 1,
  title: 'Noisy listed chain (made up)',
  note: 'Made-up index options with spreads, noise and two stale quotes, which the fit sets aside.',
  market: {
    underlying: 'Listed index',
    assetClass: 'equity',
    valuationDate: TODAY,
    spot: SPOT,
    domestic: RATE,
    foreign: DIVIDEND_YIELD,
    quotes: EXPIRIES.map(chainRow),
  },
  trades: [
    { id: 'Protective put', type: 'vanilla', option: 'put', strike: 6000, expiry: '2027-03-19', notional: 100 },
    {
      id: 'Down-and-in put',
      type: 'barrier',
      knock: 'in',
      option: 'put',
      strike: 6400,
      lower: 5100,
      expiry: '2027-09-17',
      notional: 100,
    },
    { id: 'Touch 7000', type: 'touch', kind: 'one-touch', expiry: '2027-03-19', upper: 7000, notional: 100_000 },
  ],
};
