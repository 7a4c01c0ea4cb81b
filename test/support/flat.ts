import type { Workspace } from '../../src-worker/index.ts';
import { normalCdf } from '../../src-worker/numerics/normal.ts';

export const SPOT = 1.25;
export const DOMESTIC = 0.05;
export const FOREIGN = 0.02;
export const VOL = 0.12;

/** One vol and flat rates, with no calendar. */
export const FLAT: Workspace = {
  format: 1,
  market: {
    underlying: 'EURUSD',
    spot: SPOT,
    domestic: DOMESTIC,
    foreign: FOREIGN,
    quotes: [{ expiry: '2Y', atm: VOL }],
  },
};

export const forwardAt = (time: number): number => SPOT * Math.exp((DOMESTIC - FOREIGN) * time);

/** Black (1976), undiscounted: a call for `sign` 1, a put for −1. */
export function black(sign: number, forward: number, strike: number, variance: number): number {
  const deviation = Math.sqrt(variance);
  const upper = Math.log(forward / strike) / deviation + deviation / 2;
  return sign * (forward * normalCdf(sign * upper) - strike * normalCdf(sign * (upper - deviation)));
}

export const withMarket = (workspace: Workspace, change: Partial<Workspace['market']>): Workspace => ({
  ...workspace,
  market: { ...workspace.market, ...change },
});
