import { describe, expect, test } from 'vitest';
import { type Dynamics, makeSlice, type Slice, sliceValue } from '../../src-worker/engines/dynamics.ts';
import { meanVariance, type SquareRootFactor } from '../../src-worker/engines/factors/square-root.ts';
import { forwardPrices } from '../../src-worker/engines/pde/forward-prices.ts';
import { isoDate } from '../../src-worker/format/when.ts';
import { sideOfHistory } from '../../src-worker/history/contradiction.ts';
import { MIXINGS } from '../../src-worker/models/member.ts';
import { weighMember } from '../../src-worker/range/evidence.ts';
import { memberNamed } from '../../src-worker/range/member-context.ts';
import { mixingFromHistory } from '../../src-worker/history/mixing.ts';
import { quotesOfPrices, readingStrikes } from '../../src-worker/history/smile-reading.ts';
import { history, price, type Workspace } from '../../src-worker/index.ts';
import { atmDeviation } from '../../src-worker/market/market.ts';
import { MODELS } from '../../src-worker/models/registry.ts';
import { StageCache } from '../../src-worker/models/stages.ts';
import { range } from '../../src-worker/numerics/arrays.ts';
import { lagrangeStencil, readStencil } from '../../src-worker/numerics/interpolation.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import type { History } from '../../src-worker/workspace/history-schema.ts';
import { historyMark, mixingSource } from '../../src-worker/workspace/mixing-source.ts';
import { parseWorkspace } from '../../src-worker/workspace/parse.ts';
import { fitMarks, heldFit } from '../../src/shared/mixing/held-fit.ts';
import { DATED_PAIR } from '../../src/state/presets/dated-pair.ts';
import { MADE_UP_MIXING } from '../../src/state/presets/made-up-history.ts';
import { contextOf } from '../support/workspaces.ts';
import { madeUp, normals } from './made-up.ts';

const QUOTES = [
  { expiry: '1M', atm: 0.1, rr25: -0.008, bf25: 0.0026, rr10: -0.015, bf10: 0.0085 },
  { expiry: '3M', atm: 0.1, rr25: -0.01, bf25: 0.003, rr10: -0.019, bf10: 0.01 },
];
const BASE: Workspace = {
  format: 1,
  market: {
    underlying: 'EURUSD',
    spot: 1.25,
    domestic: 0.02,
    foreign: 0.01,
    conventions: { strangle: 'smile' },
    quotes: QUOTES,
  },
};
const cache = new StageCache();
const atMixing = (mixing: number, past?: History) =>
  contextOf({ ...BASE, history: past, models: { slv: { mixing } } }, cache);
const findingOf = (past: History | undefined, more: Partial<Workspace> = {}) =>
  finish(mixingFromHistory(contextOf({ ...BASE, history: past, ...more }, cache), { model: 'slv' }));
const withBeta = (beta: number, expiry = '3M'): History =>
  madeUp({ seed: 5, rows: 300, betas: { [expiry]: beta }, noise: 0.1 });

/** The same model from another spot and variance. L is written against u = v / E[v], so it is restated for the new E[v]. */
function restarted(dynamics: Dynamics, move: number, v0: number): Dynamics {
  const before = dynamics.factor as SquareRootFactor;
  const factor = { ...before, v0 };
  const moved = ({ until, x, values }: Slice, scale: number): Slice =>
    makeSlice(
      until,
      x.map((node) => node - move),
      values.map((value) => value * scale),
    );
  const local = dynamics.local.map((slice, n) => {
    const from = dynamics.local[n - 1]?.until ?? 0;
    return moved(slice, Math.sqrt(meanVariance(factor, from, slice.until) / meanVariance(before, from, slice.until)));
  });
  return { ...dynamics, factor, local, marginal: dynamics.marginal.map((slice) => moved(slice, 1)) };
}

/**
 * Each day takes an Euler step of spot and Heston's variance, and reads the 3M smile from where they land, on the
 * checking grid. Overnight the market drifts back towards today's. Nine solves give the smile for any such step.
 */
function modelsOwnHistory(mixing: number, days: number): History {
  const context = atMixing(mixing);
  const expiry = context.market.expiries[1];
  const { dynamics } = finish(MODELS.slv.calibrate(context, expiry.clock));
  const { v0, periods } = dynamics.factor as SquareRootFactor;
  const [{ xi, rho }] = periods;
  const rootDay = Math.sqrt(1 / 252);
  const spotStep = sliceValue(dynamics.local[0], 0) * rootDay;
  const varianceStep = xi * Math.sqrt(v0) * rootDay;
  const scores = [-1.5, 0, 1.5];
  const logStrikes = readingStrikes(atmDeviation(expiry));
  const table = scores.map((a) =>
    scores.map((b) => {
      const model = restarted(dynamics, a * spotStep, v0 + b * varianceStep);
      const [prices] = finish(forwardPrices(model, [{ clock: expiry.clock, logStrikes }]));
      return quotesOfPrices(expiry, logStrikes, prices)?.reversal ?? NaN;
    }),
  );
  const read = (values: number[], score: number): number => readStencil(lagrangeStencil(scores, score, 3), values);
  const normal = normals(11);
  const spot = [1.25];
  const rr25 = [QUOTES[1].rr25];
  for (let day = 1; day < days; day++) {
    const ofSpot = normal();
    const ofVariance = rho * ofSpot + Math.sqrt(1 - rho * rho) * normal();
    const change =
      read(
        table.map((row) => read(row, ofVariance)),
        ofSpot,
      ) - table[1][1];
    spot.push(spot[day - 1] * Math.exp(spotStep * ofSpot));
    rr25.push(rr25[day - 1] + 0.005 * (rr25[0] - rr25[day - 1]) + change);
  }
  const [atm, bf25] = [QUOTES[1].atm, QUOTES[1].bf25].map((quote) => spot.map(() => quote));
  return { dates: range(days).map((day) => isoDate(15_000 + day)), spot, tenors: [{ expiry: '3M', atm, rr25, bf25 }] };
}

test.each([0.4, 0.8])('it recovers a mixing of %s from the model’s own history, and rejects the others', (mixing) => {
  const past = modelsOwnHistory(mixing, 1000);
  const { low = NaN, high = NaN, mixing: found = NaN } = findingOf(past).report ?? {};
  expect(Math.abs(found - mixing)).toBeLessThan(0.03);
  expect(low).toBeLessThan(mixing);
  expect(high).toBeGreaterThan(mixing);
  const verdicts = [mixing - 0.2, mixing, mixing + 0.2].map((other) =>
    finish(sideOfHistory(atMixing(other, past), 'slv')),
  );
  expect(verdicts).toEqual([1, 0, -1]);
  expect(finish(sideOfHistory(atMixing(mixing, past), 'lv'))).toBe(1);
  // A member of the range stands for the mixings nearer to it than to the next.
  const marked = MIXINGS.map((its) => finish(weighMember(atMixing(0, past), memberNamed(`SLV, mixing ${its}`))));
  expect(marked.map(({ contradicted }) => contradicted)).toEqual(MIXINGS.map((its) => Math.abs(its - mixing) > 0.15));
});

test('local vol’s beta is near 8.9 BF25 / σ√T, at a tenor that is not quoted too, and no mixing is local vol', () => {
  const { report, pictures } = findingOf(withBeta(0.3, '2M'));
  const { localVolBeta = NaN } = report?.tenors[0] ?? {};
  expect(localVolBeta / ((8.9 * 0.029) / Math.sqrt(1 / 6))).toBeCloseTo(1, 0.5);
  expect(pictures?.[0].curve[0]).toBeCloseTo(localVolBeta, 2);
});

test.each([
  [0.9, 'above', 0],
  [-0.4, 'below', 1],
])('a beta of %s is said to be %s every mixing’s', (beta, outside, mixing) => {
  const { report } = findingOf(withBeta(beta));
  expect(report).toMatchObject({ outside, mixing, rejectsAll: true });
  expect(report?.summary).toMatch(/at any mixing/);
  expect(report?.warnings.map(({ code }) => code)).toContain('out-of-reach');
});

test('tenors that disagree are named, and come by rising tenor', () => {
  const { report } = findingOf(madeUp({ seed: 5, rows: 300, betas: { '3M': 0.1, '1M': 0.7 }, noise: 0.1 }));
  expect(report?.tenors.map(({ expiry }) => expiry)).toEqual(['1M', '3M']);
  expect(report?.warnings.map(({ code }) => code)).toContain('history-disagrees');
});

describe('there is no number, and the reason is given', () => {
  const whole = withBeta(0.3);
  const [tenor] = whole.tenors ?? [];
  const flat = { market: { ...BASE.market, quotes: QUOTES.map(({ expiry, atm }) => ({ expiry, atm })) } };
  const calm = { models: { heston: { periods: [{ xi: 0.01 }] } } };
  test.each<[RegExp, History | undefined, Partial<Workspace>?]>([
    [/no history/, undefined],
    [/no spot/, { ...whole, spot: undefined }],
    [/no 25-delta risk reversals/, { ...whole, tenors: [{ ...tenor, rr25: undefined }] }],
    [/too few days: 30/, madeUp({ seed: 1, rows: 30, betas: { '3M': 0.3 } })],
    [/299 repeat/, { ...whole, tenors: [{ ...tenor, rr25: tenor.rr25?.map(() => -0.01) }] }],
    [/of USDJPY/, { ...whole, underlying: 'USDJPY' }],
    [/constant tenor/, withBeta(0.3, '2030-01-15')],
    [/too short/, madeUp({ seed: 1, rows: 100, step: 7, betas: { '1W': 0.3 } })],
    [/flat/, whole, flat],
    [/hardly depends/, whole, calm],
  ])('%s', (reason, past, more) => {
    const { report, missing } = findingOf(past, more);
    expect(missing).toMatch(reason);
    expect(report).toBeUndefined();
  });

  test('nor is any model contradicted', () => {
    expect(finish(sideOfHistory(atMixing(0.5), 'slv'))).toBeUndefined();
  });
});

test('the library reads a file, and refuses a model with no mixing', async () => {
  const { dates = [], spot = [], tenors: [{ rr25 = [] }] = [] } = withBeta(0.3);
  const lines = dates.map((date, row) => `${date},${spot[row]},${100 * (rr25[row] ?? NaN)}%`);
  const file = ['Date,Spot,3M 25RR', ...lines.toReversed()].join('\n');
  const { tenors, warnings } = await history(BASE, { file });
  expect(tenors[0].riskReversalBeta).toBeCloseTo(0.3, 1);
  expect(warnings.some(({ message }) => message.includes('as curved as today'))).toBe(true);
  await expect(history(BASE, { file, model: 'lv' })).rejects.toThrow(/not of lv/);
});

test('the dated preset’s history gives back the mixing that it says it was made at', () => {
  const { report } = finish(mixingFromHistory(contextOf(parseWorkspace(DATED_PAIR)), { model: 'slv' }));
  expect(report?.low).toBeLessThan(MADE_UP_MIXING);
  expect(report?.high).toBeGreaterThan(MADE_UP_MIXING);
  expect(report?.warnings).toEqual([]);
});

test('a mixing’s source survives a file, and an edit by hand makes it typed', () => {
  const saved = (slv: object): Workspace => parseWorkspace(JSON.stringify({ ...BASE, models: { slv } }));
  const periods = [{ value: 0.5, until: '3M' }];
  const fittedTo = fitMarks(saved({ mixing: periods }), 'slv');
  const fromHistory = saved({ mixing: 0.8, fittedTo: historyMark(0.8) });
  const sources = [
    BASE,
    saved({ mixing: 0.6 }),
    saved({ mixing: 'fit' }),
    saved({ mixing: periods, fittedTo }),
    saved({ mixing: 0.5, fittedTo }),
    fromHistory,
    saved({ mixing: 0.81, fittedTo: historyMark(0.8) }),
  ].map((workspace) => mixingSource(workspace, 'slv'));
  expect(sources).toEqual(['default', 'typed', 'quotes', 'quotes', 'typed', 'history', 'typed']);
  expect(heldFit(fromHistory, 'slv')).toBeUndefined();
  const trades: Workspace['trades'] = [{ id: 'call', type: 'vanilla', option: 'call', strike: 1.25, expiry: '1M' }];
  const [local, levered] = price({ ...fromHistory, trades }, { models: ['lv', 'slv'] }).results;
  expect([local.mixingSource, levered.mixingSource, levered.mixing]).toEqual([undefined, 'history', 0.8]);
});
