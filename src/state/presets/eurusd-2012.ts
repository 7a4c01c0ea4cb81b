// Zhu, Tian, Lee, Luo, Owens and Lo (2014), tables 3.1 and 3.2, with the paper's FENICS one-touch prices.
import type { Exotic } from '../../../src-worker/products/registry.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { strategyRows } from './rows.ts';

const QUOTES = strategyRows([
  ['1M', 9.15, -0.6825, 0.1713, -1.2175, 0.5125],
  ['2M', 9.325, -1.1825, 0.2175, -2.115, 0.6955],
  ['3M', 9.55, -1.5025, 0.2813, -2.73, 0.9375],
  ['6M', 10.125, -1.92, 0.36, -3.5525, 1.25],
  ['9M', 10.675, -2.0975, 0.42, -3.935, 1.4168],
  ['1Y', 11.175, -2.25, 0.4675, -4.215, 1.6235],
  ['2Y', 11.675, -2.315, 0.4425, -4.3975, 1.5188],
  ['3Y', 12, -2.3, 0.3688, -4.365, 1.2815],
  ['4Y', 12.1, -2.375, 0.3565, -4.5, 1.19],
  ['5Y', 12.2, -2.425, 0.375, -4.6, 1.2125],
]);

/** The paper's yields are in percent and compound annually. Its 9M foreign yield is read as 0.6160, not 1.6160. */
const curve = (yields: number[]): { at: string | number; rate: number }[] =>
  yields.map((percent, i) => ({ at: QUOTES[i].expiry, rate: Number(Math.log1p(percent / 100).toPrecision(12)) }));

/** The paper fits mixing to the touches at 1.20 and 1.30. The others have no weight, so they test the fit. */
const touch = ([expiry, level, price]: [string, number, number]): Exotic => ({
  id: `${expiry} touch ${level}`,
  type: 'touch',
  kind: 'one-touch',
  expiry,
  [level < 1.257 ? 'lower' : 'upper']: level,
  price,
  weight: level === 1.2 || level === 1.3 ? 1 : 0,
});

const TOUCHES: [string, number, number][] = [
  ['1M', 1.2, 0.1137],
  ['1M', 1.3, 0.1859],
  ['3M', 1.2, 0.3274],
  ['3M', 1.3, 0.445],
  ['6M', 1.2, 0.4812],
  ['6M', 1.3, 0.6308],
  ['1Y', 1, 0.1087],
  ['1Y', 1.05, 0.1671],
  ['1Y', 1.1, 0.2577],
  ['1Y', 1.15, 0.4035],
  ['1Y', 1.2, 0.6296],
  ['1Y', 1.275, 0.9032],
  ['1Y', 1.3, 0.7684],
  ['1Y', 1.35, 0.5012],
  ['1Y', 1.4, 0.2866],
];

export const EURUSD_2012: Workspace = {
  format: 1,
  title: 'EURUSD, 23 August 2012',
  note: 'A real market, with traded one-touch prices, from Zhu, Tian, Lee, Luo, Owens and Lo (2014).',
  market: {
    underlying: 'EURUSD',
    spot: 1.257,
    domestic: curve([0.4074, 0.5148, 0.6619, 0.9526, 1.1923, 1.1607, 0.5982, 0.7174, 0.7174, 0.7174]),
    foreign: curve([0.0424, 0.1061, 0.2344, 0.4683, 0.616, 0.6352, 0.0291, 0.0291, 0.0291, 0.0291]),
    quotes: QUOTES,
    exotics: TOUCHES.map(touch),
  },
  trades: [
    { id: 'Touch 1.10', type: 'touch', kind: 'one-touch', expiry: '1Y', lower: 1.1, notional: 1_000_000 },
    {
      id: 'Range 1.15 to 1.40',
      type: 'touch',
      kind: 'no-touch',
      expiry: '1Y',
      lower: 1.15,
      upper: 1.4,
      notional: 1_000_000,
    },
    {
      id: 'Reverse knock-out',
      type: 'barrier',
      knock: 'out',
      option: 'call',
      strike: 1.25,
      upper: 1.4,
      expiry: '6M',
      notional: 10_000_000,
    },
    { id: '25-delta put', type: 'vanilla', option: 'put', strike: '25P', expiry: '1Y', notional: 10_000_000 },
  ],
};
