// Every smile method at one expiry, with the density that each implies.
import { localVolPrices } from '../engines/pde/forward-prices.ts';
import type { Context } from '../models/context.ts';
import { largest } from '../numerics/arrays.ts';
import { outOfMoneyPrice } from '../numerics/black.ts';
import type { Task } from '../numerics/task.ts';
import { buildSmile } from '../smile/methods.ts';
import { SMILE_METHODS, type SmileMethod } from '../workspace/market-schema.ts';
import { calibrateWhole } from '../pricing/calibration.ts';
import { drawnLogStrikes, volOf } from '../reports/fit.ts';

export interface SmileComparison {
  strikes: number[];
  quotes: { label: string; strike: number; vol: number }[];
  methods: {
    method: SmileMethod | 'lv';
    /** Null where the method gives no vol. */
    vols: (number | null)[];
    /** Per unit of strike. */
    density: (number | null)[];
    /** Its largest miss of a quote, in bp of vol. */
    missBp: number | null;
  }[];
}

const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

/** ∂²C/∂K² from out-of-the-money prices on a unit forward. */
function densityOf(xs: number[], prices: number[], forward: number): (number | null)[] {
  const ks = xs.map(Math.exp);
  return xs.map((x, i) => {
    if (i === 0 || i === xs.length - 1) return null;
    const value = (j: number): number => prices[j] + Math.max(0, x < 0 ? ks[j] - 1 : 1 - ks[j]);
    const slope = (j: number): number => (value(j + 1) - value(j)) / (ks[j + 1] - ks[j]);
    return orNull((2 * (slope(i) - slope(i - 1))) / (ks[i + 1] - ks[i - 1]) / forward);
  });
}

export function* compareSmiles(context: Context, { expiry: index }: { expiry: number }): Task<SmileComparison> {
  const { expiries } = context.market;
  const expiry = expiries[Math.min(index, expiries.length - 1)];
  const { forward, time, points, clock } = expiry;
  const xs = drawnLogStrikes(expiry, 2, 161);
  const describe = (
    method: SmileMethod | 'lv',
    vols: number[],
    atQuotes: number[],
    prices: number[],
  ): SmileComparison['methods'][number] => ({
    method,
    vols: vols.map(orNull),
    density: densityOf(xs, prices, forward),
    missBp: orNull(1e4 * largest(atQuotes.map((vol, k) => Math.abs(vol - points[k].vol)))),
  });
  const quoted = points.map((point) => point.logStrike);
  const methods = SMILE_METHODS.map((method) => {
    const smile = buildSmile(method, expiry);
    const vols = xs.map(smile);
    return describe(
      method,
      vols,
      quoted.map(smile),
      vols.map((vol, i) => (vol > 0 ? outOfMoneyPrice(xs[i], vol * Math.sqrt(time)) : NaN)),
    );
  });
  const { dynamics } = yield* calibrateWhole(context, 'lv');
  const [prices] = localVolPrices(dynamics, [{ clock, logStrikes: [...xs, ...quoted] }]);
  const vols = [...xs, ...quoted].map((x, i) => (prices[i] > 1e-11 ? (volOf(x, prices[i], time) ?? NaN) : NaN));
  return {
    strikes: xs.map((x) => forward * Math.exp(x)),
    quotes: points.map(({ label, strike, vol }) => ({ label, strike, vol })),
    methods: [...methods, describe('lv', vols.slice(0, xs.length), vols.slice(xs.length), prices)],
  };
}
