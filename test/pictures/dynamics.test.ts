// The pictures of how the smile and the rates move, against what must hold on simple markets.
import { expect, test } from 'vitest';
import { vol } from '../../src-worker/index.ts';
import { linspace, mean } from '../../src-worker/numerics/arrays.ts';
import { linear } from '../../src-worker/numerics/interpolation.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { smileAfterMove } from '../../src-worker/pictures/smile-dynamics.ts';
import { splitVariance } from '../../src-worker/pictures/variance-split.ts';
import { correlationMap } from '../../src-worker/triangle/pictures.ts';
import { openTriangle } from '../../src-worker/triangle/triangle.ts';
import { expectAllNear, expectNear } from '../support/assert.ts';
import { FLAT, VOL } from '../support/flat.ts';
import { contextOf, SKEWED } from '../support/workspaces.ts';
import { flat, threePairs } from '../triangle/support.ts';

test('under local vol, the vol at a fixed strike moves by the mean skew up to its expiry (Bergomi, 2016)', () => {
  const context = contextOf(SKEWED);
  const [down, still, up] = [-0.002, 0, 0.002].map((move) =>
    finish(smileAfterMove(context, { model: 'lv', expiry: 2, move })),
  );
  const k = still.strikes.findIndex((strike) => strike > context.market.expiries[2].forward);
  expectNear(still.vols[k] ?? NaN, vol(SKEWED, { expiry: '1Y', strike: still.strikes[k] }).vol, 2e-4);
  const skewAt = (expiry: number): number => {
    const { forward } = vol(SKEWED, { expiry, strike: 'ATM' });
    const [below, above] = [0.998, 1.002].map((share) => vol(SKEWED, { expiry, strike: share * forward }).vol);
    return above - below;
  };
  // The skew grows as 1/√t toward today, so the mean is taken in √t.
  const meanSkew = mean(linspace(0.025, 0.975, 20).map((root) => 2 * root * skewAt(root * root)));
  const atForward = ({ strikes, vols }: typeof up): number =>
    linear(strikes, vols as number[], context.market.expiries[2].forward);
  expectNear(atForward(up) - atForward(down), meanSkew, 0.1 * Math.abs(meanSkew));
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
