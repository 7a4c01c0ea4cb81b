// Why models that agree on today's smile disagree on barriers: the smile that each expects later, and after a move.
import type { Slice } from '../engines/dynamics.ts';
import { InputError } from '../format/errors.ts';
import { carryTo } from '../market/carry.ts';
import { atmVariance, momentAt } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import { linspace, sum } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import { calibrateWhole } from '../pricing/calibration.ts';
import { simulate } from '../pricing/simulation.ts';
import type { PathDependent } from '../products/terms/terms.ts';
import { drawnLogStrikes, modelPrices, volOf } from '../reports/fit.ts';
import { splineSurfaceOf } from '../smile/surface.ts';

export interface ForwardSmile {
  /** The strike over the forward that is seen at the start. */
  moneyness: number[];
  vols: (number | null)[];
  /** Today's smile for the same tenor. */
  today: number[];
}

/** Implied from options on S(start + tenor)/S(start), all on one set of paths. Both times are in years. */
export function* forwardSmile(
  context: Context,
  { model, start, tenor }: { model: ModelId; start: number; tenor: number },
): Task<ForwardSmile> {
  const { market, settings } = context;
  const [early, late] = [start, start + tenor].map((time) => market.timeline.clockAt(time));
  const maturity = market.maturity(momentAt(market, late));
  const carry = carryTo(maturity, market.curves, market.timeline);
  const short = market.timeline.clockAt(tenor);
  const logStrikes = linspace(-1.8, 1.8, 13).map((z) => z * Math.sqrt(atmVariance(market, short)));
  const strikes = logStrikes.map(Math.exp);
  const growth = carry.forward(late) / carry.forward(early);
  // Every output is paid at the end: the options, then the ratio itself and one unit, which give the forward.
  const terms: PathDependent = {
    kind: 'path',
    fixings: [early, ...strikes.map(() => late), late, late].map((clock) => ({ clock, label: '' })),
    cashflows(spots, pay) {
      const ratio = spots[1] / spots[0] / growth;
      strikes.forEach((strike, k) => pay(k + 1, Math.max(0, strike < 1 ? strike - ratio : ratio - strike)));
      pay(strikes.length + 1, ratio);
      pay(strikes.length + 2, 1);
    },
  };
  const batches = yield* simulate(
    context,
    model,
    { maturity, carry, terms, unit: market.curves.spot, paysCash: false, settled: 0, warnings: [] },
    { ...settings.mc, paths: Math.min(settings.mc.paths, 32_768), dailySteps: 0 },
  );
  const total = (output: number): number => sum(batches.map((outputs) => outputs[output]));
  const mean = total(strikes.length + 1);
  const unit = total(strikes.length + 2);
  const todays = splineSurfaceOf(market).varianceAt(short);
  return {
    moneyness: strikes,
    vols: strikes.map((strike, k) => {
      const relative = (strike * unit) / mean;
      return volOf(
        Math.log(relative),
        total(k + 1) / mean - Math.max(0, strike < 1 ? relative - 1 : 1 - relative),
        tenor,
      );
    }),
    today: logStrikes.map((x) => Math.sqrt(todays(x) / tenor)),
  };
}

/** The smile at a quoted expiry just after spot moves by `move` of itself, with the model's local function left where it is in spot. */
export function* smileAfterMove(
  context: Context,
  { model, expiry: index, move }: { model: ModelId; expiry: number; move: number },
): Task<{ strikes: number[]; vols: (number | null)[] }> {
  const { expiries } = context.market;
  const expiry = expiries[Math.min(index, expiries.length - 1)];
  const { dynamics } = yield* calibrateWhole(context, model);
  if (!(move > -1)) throw new InputError('Spot cannot fall by all of itself.');
  const shift = Math.log1p(move);
  const moved = (slices: Slice[]): Slice[] => slices.map((slice) => ({ ...slice, x: slice.x.map((x) => x - shift) }));
  const logStrikes = drawnLogStrikes(expiry, 0.4, 31);
  const dividends = dynamics.dividends.map(({ time, share }) => ({ time, share: share / (1 + move) }));
  const [prices] = yield* modelPrices(
    { ...dynamics, dividends, local: moved(dynamics.local), marginal: moved(dynamics.marginal) },
    [{ clock: expiry.clock, logStrikes: logStrikes.map((x) => x - shift) }],
  );
  return {
    strikes: logStrikes.map((x) => expiry.forward * Math.exp(x)),
    vols: logStrikes.map((x, k) => volOf(x - shift, prices[k], expiry.time)),
  };
}
