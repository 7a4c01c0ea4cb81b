import { expect, test } from 'vitest';
import { createContext } from '../../src-worker/models/open.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { pictureGaps } from '../../src-worker/pictures/gap-map.ts';
import { pictureRealisedVol } from '../../src-worker/pictures/realised-vol.ts';
import { pictureSurface } from '../../src-worker/pictures/surfaces.ts';
import { pictureSurvivors } from '../../src-worker/pictures/survivors.ts';
import { buildContract } from '../../src-worker/contracts/build.ts';
import { linear } from '../../src-worker/numerics/interpolation.ts';
import { type BarrierTrade, valueTrades } from '../../src-worker/pricing/ladder.ts';
import { PRESETS } from '../../src/state/presets/index.ts';

const noTouch = (terms: object): BarrierTrade => ({ id: 'a', type: 'touch', kind: 'no-touch', expiry: '1Y', ...terms });

test.each([
  ['eurusd-2012', { lower: 0.92, upper: 1.1 }],
  ['eurusd-2012', { upper: 1.05, window: { from: '3M', to: '6M' } }],
  ['equity-index', { lower: 0.85 }],
] as const)('the survivors on %s add up to the price of a no-touch: %j', (preset, terms) => {
  const context = createContext(PRESETS[preset]);
  const { spot } = context.market.curves;
  const { lower = 0, upper = 0 } = terms as { lower?: number; upper?: number };
  const trade = noTouch({ ...terms, lower: lower * spot || undefined, upper: upper * spot || undefined });
  const { discount } = buildContract(trade, context.market, []).maturity;
  for (const model of ['lv', 'slv'] as const) {
    const { chance = NaN } = finish(pictureSurvivors(context, { trade, model })) ?? {};
    expect(chance * discount).toBeCloseTo(finish(valueTrades(context, model, [trade]))[0], 2.7);
  }
});

test('the map of the gap passes through the trade’s own', () => {
  const context = createContext(PRESETS['eurusd-2012']);
  const trade = noTouch({ upper: 1.37 });
  const { levels, times, gaps, ownTime } = finish(pictureGaps(context, { trade, models: ['lv', 'slv'] }));
  const [lv, slv] = (['lv', 'slv'] as const).map((model) => finish(valueTrades(context, model, [trade]))[0]);
  expect(linear(levels, gaps[times.indexOf(ownTime)] as number[], 1.37)).toBeCloseTo(slv - lv, 3);
});

test('the density surface of a flat market is lognormal', () => {
  const quotes = ['3M', '1Y'].map((expiry) => ({ expiry, atm: 0.2 }));
  const context = createContext({
    format: 1,
    market: { underlying: 'EURUSD', spot: 2, domestic: 0, foreign: 0, quotes },
  });
  const { x, values, times } = finish(pictureSurface(context, { kind: 'density', model: 'lv', axis: 'strike' }));
  for (const [row, time] of times.entries()) {
    const deviation = 0.2 * Math.sqrt(time);
    for (const [k, spot] of x[row].entries()) {
      const score = Math.log(spot / 2) / deviation + deviation / 2;
      const density = Math.exp((-score * score) / 2) / (spot * deviation * Math.sqrt(2 * Math.PI));
      expect(values[row][k] / density).toBeCloseTo(1, 1.7);
    }
  }
});

test('local vol is drawn without teeth, where the smile is the same by delta at every expiry', () => {
  const quotes = ['1M', '1Y', '5Y'].map((expiry) => ({ expiry, atm: 0.1, rr25: 0, bf25: 0.003 }));
  const context = createContext({
    format: 1,
    market: { underlying: 'EURUSD', spot: 1, domestic: 0, foreign: 0, quotes },
  });
  const picture = finish(pictureSurface(context, { kind: 'local', model: 'lv', axis: 'delta' }));
  expect(picture.expiryCount).toEqual({ quoted: 3, drawn: 3 });
  // Such a surface scales with √t, so its local vol at a delta is all but constant. The last row is a step's end.
  const wing = picture.sheetRows.slice(0, -1).map((row) => picture.values[row][4]);
  for (const [n, vol] of wing.slice(1).entries()) expect(Math.abs(vol - wing[n])).toBeLessThan(1e-3);
});

test('realised vol on a flat market follows the chi law', () => {
  const vol = 0.1;
  const context = createContext({
    format: 1,
    market: {
      underlying: 'EURUSD',
      spot: 1,
      domestic: 0,
      foreign: 0,
      quotes: [{ expiry: 1, atm: vol }],
    },
  });
  const trade = {
    id: 'a',
    type: 'variance-swap',
    expiry: 1,
    strike: 0.2,
    fixings: [0.25, 0.5, 0.75, 1],
    annualisation: 4,
  } as const;
  const { vols, density } = finish(
    pictureRealisedVol(context, { trade: { ...trade, fixings: [...trade.fixings] }, model: 'lv' }),
  );
  // With four returns, z = 2 × realised / vol has the density z³ exp(−z²/2) / 2.
  const exact = vols.map((realised) => (2 * realised) / vol).map((z) => (z ** 3 * Math.exp(-(z ** 2) / 2)) / vol);
  expect(vols).toHaveLength(40);
  for (const [bin, value] of density.entries())
    expect(Math.abs(value - exact[bin])).toBeLessThan(0.09 * Math.max(...exact));
});
