// The pictures of how the smile and the rates move, against what must hold on simple markets.
import { test } from 'vitest';
import { linspace } from '../../src-worker/numerics/arrays.ts';
import { impliedDeviation } from '../../src-worker/numerics/black.ts';
import { normalCdf, normalDensity } from '../../src-worker/numerics/normal.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { smileAfterMove } from '../../src-worker/pictures/smile-dynamics.ts';
import { splitVariance } from '../../src-worker/pictures/variance-split.ts';
import { correlationMap } from '../../src-worker/triangle/pictures.ts';
import { openTriangle } from '../../src-worker/triangle/triangle.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';
import { FLAT, VOL, withMarket } from '../support/flat.ts';
import { contextOf } from '../support/workspaces.ts';
import { flat, threePairs } from '../triangle/support.ts';

test('on a market made by Bachelier’s model, the smile after a move is that model’s from the new spot', () => {
  // Its local vol, 0.2/S, stays where it is as spot moves.
  const impliedVol = (spot: number, strike: number, time: number): number => {
    const deviation = 0.2 * Math.sqrt(time);
    const score = -Math.abs(spot - strike) / deviation;
    const outOfMoney = deviation * (score * normalCdf(score) + normalDensity(score));
    return (impliedDeviation(Math.log(strike / spot), outOfMoney / spot) ?? NaN) / Math.sqrt(time);
  };
  const quotes = [1 / 365, 3 / 365, 1 / 52, 1 / 24, 1 / 12, 1 / 6, 0.25].map((expiry) => {
    const strikes = linspace(-2.5, 2.5, 7).map((score) => 1 + 0.2 * score * Math.sqrt(expiry));
    return { expiry, strikes, vols: strikes.map((strike) => impliedVol(1, strike, expiry)) };
  });
  const context = contextOf(withMarket(FLAT, { spot: 1, domestic: 0, foreign: 0, quotes }));
  const { strikes, vols } = finish(smileAfterMove(context, { model: 'lv', expiry: 6, move: 0.02 }));
  // The move takes 20 bp off each vol.
  for (const k of [12, 15, 18]) expectNear(vols[k] ?? NaN, impliedVol(1.02, strikes[k], 0.25), 1.5e-4);
});

test('a rate with no mean reversion adds σ²T²/3 to the variance, and ρσνT through its covariance', () => {
  const rates = {
    domestic: { meanReversion: 0, vol: 0.01 },
    foreign: { vol: 0 },
    correlation: { spotDomestic: 0.4, domesticForeign: 0 },
  };
  const context = contextOf({ ...FLAT, models: { rates }, settings: { pde: { preset: 'fast' } } });
  const [split] = finish(splitVariance(context, { model: 'lv-hw' }));
  expectNear(split.total, VOL ** 2, 1e-12);
  expectNear(split.rates, (0.01 ** 2 * 2 ** 2) / 3, 1e-8);
  expectNear(split.covariance, 0.4 * Math.sqrt(split.spot) * 0.01 * 2, 3e-5);
});

test('on flat pairs the map of correlation is the law of cosines everywhere', () => {
  const triangle = finish(
    openTriangle(contextOf(threePairs([flat('EURUSD', 0.08), flat('USDJPY', 0.1), flat('EURJPY', 0.11)]))),
  );
  const values = finish(correlationMap(triangle, { expiry: 0 })).values.flat();
  const expected = (0.11 ** 2 - 0.08 ** 2 - 0.1 ** 2) / (2 * 0.08 * 0.1);
  expectAllNear(
    values,
    values.map(() => expected),
    2e-3,
  );
});
