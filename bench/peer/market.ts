// The market that both sides are given, and QuantLib's tables read as our own dynamics.
import { type Dynamics, localVolDynamics, makeSlice, type Slice } from '../../src-worker/engines/dynamics.ts';
import type { Factor } from '../../src-worker/engines/factors/registry.ts';
import { hestonMoments } from '../../src-worker/engines/factors/square-root.ts';
import { pillars, type Trade, type Workspace } from '../../src-worker/index.ts';
import { createContext } from '../../src-worker/models/open.ts';
import { linspace } from '../../src-worker/numerics/arrays.ts';
import { EURUSD_2012 } from '../../src/state/presets/eurusd-2012.ts';

const { spot } = EURUSD_2012.market;

/** QuantLib's dates are whole days, so each expiry moves to one and keeps its forward and total variance. */
const ROWS = pillars(EURUSD_2012).expiries.map(({ time, forward, discount, pillars: quoted }) => {
  const expiry = Math.round(365 * time) / 365;
  const strikes = quoted.map(({ strike }) => strike);
  const vols = quoted.map(({ vol }) => vol * Math.sqrt(time / expiry));
  return { expiry, strikes, vols, domestic: discount, foreign: (discount * forward) / spot };
});

const V0 = 0.008;
const PERIOD = { kappa: 1, theta: 0.025, xi: 0.45, rho: -0.5 };
const MIXING = 0.6;

/** Heston is held, and mixing acts on the vol of vol alone, as it does in QuantLib. */
export const SHARED: Workspace = {
  format: 1,
  market: {
    underlying: 'EURUSD',
    spot,
    smoothing: 0,
    domestic: ROWS.map(({ expiry, domestic }) => ({ at: expiry, discount: domestic })),
    foreign: ROWS.map(({ expiry, foreign }) => ({ at: expiry, discount: foreign })),
    quotes: ROWS.map(({ expiry, strikes, vols }) => ({ expiry, strikes, vols })),
  },
  models: { heston: { v0: V0, periods: [PERIOD] }, slv: { mixing: MIXING, mixCorrelation: false } },
};

const LEVELS = [
  [1.15, 1.4],
  [1.1, 1.35],
  [1.05, 1.5],
];
export const RANGES = LEVELS.map(([lower, upper]): Trade => {
  return { id: 'range', type: 'touch', kind: 'no-touch', expiry: 1, lower, upper };
});

/** The ends of a table's rows: even in √t, and on every expiry. */
const ENDS = ROWS.flatMap(({ expiry }, n) => {
  const from = Math.sqrt(ROWS[n - 1]?.expiry ?? 0);
  const count = Math.ceil(250 * (Math.sqrt(expiry) - from));
  const inner = linspace(from, Math.sqrt(expiry), count + 1).slice(1, -1);
  return [...inner.map((root) => root * root), expiry];
});
const MIDDLES = ENDS.map((end, n) => (end + (ENDS[n - 1] ?? 0)) / 2);
const STRIKES = linspace(-4.6, 4.6, 601).map((place) => spot * Math.exp(0.04 * Math.sinh(place)));

/** Lists, each led by its length, in the order that `quantlib.cpp` reads them. */
export function peerInput(leverage: number[] = []): string {
  const lists = [
    [spot],
    ROWS.map(({ expiry }) => Math.round(365 * expiry)),
    ROWS.map(({ domestic }) => domestic),
    ROWS.map(({ foreign }) => foreign),
    ROWS.flatMap(({ strikes }) => strikes),
    ROWS.flatMap(({ vols }) => vols),
    [V0, ...Object.values(PERIOD), MIXING],
    LEVELS.flat(),
    MIDDLES,
    STRIKES,
    leverage,
  ];
  return lists.map((list) => `${list.length} ${list.join(' ')}`).join('\n');
}

function slicesOf(table: number[], scaleAt: (time: number) => number): Slice[] {
  const { curves } = createContext(SHARED).market;
  return MIDDLES.map((time, n) => {
    const row = table.slice(n * STRIKES.length, (n + 1) * STRIKES.length);
    const scale = scaleAt(time);
    const x = Float64Array.from(STRIKES, (strike) => Math.log(strike / curves.forward(time, time)));
    return makeSlice(
      ENDS[n],
      x,
      Float64Array.from(row, (value) => Math.max(1e-4, scale * value)),
    );
  });
}

export const fromLocalVolTable = (table: number[]): Dynamics => localVolDynamics(slicesOf(table, () => 1));

/** QuantLib's leverage multiplies √v, and ours √(v / E[v]). `marginal` only sizes the grids. */
export function fromLeverageTable(table: number[], marginal: Slice[]): Dynamics {
  const periods = [{ ...PERIOD, xi: MIXING * PERIOD.xi, until: Infinity }];
  const factor = { kind: 'square-root', v0: V0, periods } satisfies Factor;
  const local = slicesOf(table, (time) => Math.sqrt(hestonMoments(factor, time).mean));
  return { local, marginal, factor, dividends: [] };
}
