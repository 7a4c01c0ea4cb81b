// A knock-out's value against spot as the backward solver runs from expiry to today, under `lv` and `slv`.
import { buildContract } from '../contracts/build.ts';
import { solveBackward, type Snapshot } from '../engines/pde/backward.ts';
import { claimResolution, claimsOf } from '../engines/pde/price.ts';
import { atmDeviation } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { linspace } from '../numerics/arrays.ts';
import { linearFlat } from '../numerics/interpolation.ts';
import type { Task } from '../numerics/task.ts';
import { calibrateWhole } from '../pricing/calibration.ts';
import type { Trade } from '../products/registry.ts';
import { payoffAt } from '../products/terms/payoff.ts';
import { expiryAt } from './subject.ts';

export interface RollbackRequest {
  expiry: number;
  product: 'range' | 'call';
  /** The barrier's distance from spot, in standard deviations. */
  distance: number;
  /** The share of the way from expiry back to today. */
  back: number;
}

export interface Rollback {
  expiry: string;
  barriers: number[];
  spots: number[];
  /** In today's money, as a share of the payout or of spot. SLV's is with its variance at its mean. */
  payoff: number[];
  lv: number[];
  slv: number[];
  /** Calendar years, and SLV less local vol at each. */
  times: number[];
  gaps: number[][];
  /** `lv`, `slv` and `gap` are at today's spot. */
  readings: Record<'lv' | 'slv' | 'gap' | 'lower' | 'upper' | 'yearsLeft', number>;
}

const POINTS = 121;
const TIMES = 41;

/** The values at `spots` for any time, between the solver's own. */
function* solveThrough(
  context: Context,
  model: 'lv' | 'slv',
  trade: Trade,
  spots: number[],
): Task<(clock: number) => number[]> {
  const { pde } = context.settings;
  const { dynamics } = yield* calibrateWhole(context, model);
  const contract = buildContract(trade, context.market, ['trade']);
  const [claim] = claimsOf(dynamics, contract, pde.width).claims;
  const snapshots: Snapshot[] = [];
  yield* solveBackward(dynamics, claim, claimResolution(dynamics, claim, pde, 2, 2), (snapshot) =>
    snapshots.unshift(snapshot),
  );
  const clocks = [...snapshots.map(({ time }) => time), claim.expiry];
  const bySpot = spots.map((spot) => [
    ...snapshots.map((snapshot) => linearFlat(snapshot.spots, snapshot.values, spot)),
    payoffAt(claim.payoff, spot) * contract.maturity.discount,
  ]);
  return (clock) => bySpot.map((values) => linearFlat(clocks, values, clock));
}

export function* rollback(
  context: Context,
  { expiry: index, product, distance, back }: RollbackRequest,
): Task<Rollback> {
  const { market } = context;
  const expiry = expiryAt(market, index);
  const { spot } = market.curves;
  const level = (deviations: number): number => spot * Math.exp(deviations * atmDeviation(expiry));
  const upper = level(distance);
  const lower = product === 'range' ? level(-distance) : level(-2);
  const common = { id: product, expiry: market.spec.quotes[expiry.row].expiry, upper };
  const trade: Trade =
    product === 'range'
      ? { ...common, type: 'touch', kind: 'no-touch', lower }
      : { ...common, type: 'barrier', knock: 'out', option: 'call', strike: spot };
  const unit = product === 'range' ? 1 : spot;
  const spots = linspace(lower, upper, POINTS);
  const inUnits = (values: number[]): number[] => values.map((value) => value / unit);
  const local = yield* solveThrough(context, 'lv', trade, spots);
  const levered = yield* solveThrough(context, 'slv', trade, spots);
  const now = (1 - back) * expiry.clock;
  const lv = inUnits(local(now));
  const slv = inUnits(levered(now));
  const clocks = linspace(0, expiry.clock, TIMES);
  const gaps = clocks.map((clock) => {
    const base = local(clock);
    return inUnits(levered(clock).map((value, i) => value - base[i]));
  });
  const [atLv, atSlv] = [lv, slv].map((values) => linearFlat(spots, values, spot));
  return {
    expiry: expiry.label,
    barriers: product === 'range' ? [lower, upper] : [upper],
    spots,
    payoff: inUnits(local(expiry.clock)),
    lv,
    slv,
    times: clocks.map((clock) => market.timeline.timeAt(clock)),
    gaps,
    readings: {
      lv: atLv,
      slv: atSlv,
      gap: atSlv - atLv,
      lower,
      upper,
      yearsLeft: expiry.time - market.timeline.timeAt(now),
    },
  };
}
