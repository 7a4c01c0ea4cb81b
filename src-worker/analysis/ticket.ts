// One trade under one model, with what the ticket draws beside its price.
import type { ExercisePoint } from '../engines/pde/exercise.ts';
import type { Context } from '../models/context.ts';
import { distinctTimes, linspace } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import { buildContract } from '../products/build.ts';
import type { Contract } from '../products/contract.ts';
import { breaksOf, payoffAt } from '../products/payoff.ts';
import { readFixings } from '../products/schedule.ts';
import { TradeContext } from '../products/trade-context.ts';
import { atmVariance } from '../smile/market.ts';
import type { Warning } from '../workspace/errors.ts';
import type { EngineId, ModelId } from '../workspace/model-schema.ts';
import type { Trade } from '../workspace/trade-schema.ts';
import { calibrateWhole } from './calibration.ts';
import { priceContract, type PriceResult, tradeWarnings } from './price.ts';
import { MODELS } from '../models/registry.ts';
import { defaultEngine } from './valuation.ts';

export interface TicketPrice extends PriceResult {
  strike?: number;
  /** It is a Monte Carlo price, whose batches the caller is to run. */
  needsPaths?: boolean;
  /** In calendar years. */
  boundary?: ExercisePoint[];
  warnings: Warning[];
}

export function* priceTicket(
  context: Context,
  { trade, model, engine }: { trade: Trade; model: ModelId; engine?: EngineId },
): Task<TicketPrice> {
  const contract = buildContract(trade, context.market, ['trade']);
  const calibration = yield* calibrateWhole(context, model, contract.maturity.clock);
  const pricing = { context, model, calibration, contract, engine: engine ?? defaultEngine(model, contract) };
  const byPaths = pricing.engine === 'mc' && !MODELS[model].closedFormOnly && contract.maturity.clock > 0;
  if (byPaths && !(contract.terms.kind === 'terminal' && contract.terms.exerciseFrom !== undefined)) {
    const warnings = tradeWarnings(pricing, trade);
    return { trade: trade.id, model, engine: 'mc', needsPaths: true, strike: contract.strike, warnings };
  }
  const { result, valuation, warnings } = yield* priceContract(pricing, trade);
  const boundary = valuation?.boundary?.map(({ time, spot }) => ({ time: context.market.timeline.timeAt(time), spot }));
  return { ...result, strike: contract.strike, boundary, warnings };
}

export interface PayoffPicture {
  spots: number[];
  curves: { name: string; values: (number | null)[] }[];
  barriers: number[];
  forward: number;
  expiryDate?: string;
  deliveryDate?: string;
  strike?: number;
}

function payoffCurves({ terms, carry }: Contract, spots: number[]): PayoffPicture['curves'] {
  if (terms.kind === 'terminal')
    return [{ name: 'At expiry', values: spots.map((spot) => payoffAt(terms.payoff, spot)) }];
  if (terms.kind === 'barrier') {
    const { lower, upper } = terms.barrier;
    return [
      {
        name: 'Never touched',
        values: spots.map((spot) => (spot > lower && spot < upper ? payoffAt(terms.ifClear, spot) : null)),
      },
      {
        name: 'Touched',
        values: spots.map(
          (spot) => payoffAt(terms.ifTouched, spot) + payoffAt(terms.atHit, Math.min(upper, Math.max(lower, spot))),
        ),
      },
    ];
  }
  const end = terms.fixings[terms.fixings.length - 1].clock || 1;
  const total = (spot: number): number => {
    let paid = 0;
    terms.cashflows(
      Float64Array.from(terms.fixings, ({ clock }) => carry.spot + ((spot - carry.spot) * clock) / end),
      (_, amount) => (paid += amount),
    );
    return paid;
  };
  return [{ name: 'If spot moves there in a straight line', values: spots.map(total) }];
}

/** The dates of the fixings to come, or their times without a calendar. */
export function fixingDates({ market }: Context, { trade }: { trade: Trade }): string[] {
  const context = new TradeContext(trade, market, ['trade'], 0);
  if (!('fixings' in trade) || context.maturity.time < 0) return [];
  const { moments } = readFixings(trade.fixings, trade.expiry, context);
  return moments.map(({ expiryDate, label }) => expiryDate ?? label);
}

/** What the trades pay together against spot at expiry, for their notionals. The first is the ticket's own. */
export function picturePayoff({ market }: Context, { trades }: { trades: Trade[] }): PayoffPicture {
  const contracts = trades.map((trade) => buildContract(trade, market, ['trade']));
  const [{ maturity, terms, strike }] = contracts;
  const { spot } = market.curves;
  const reach = 2.5 * Math.max(Math.sqrt(atmVariance(market, Math.max(0, maturity.clock))), 0.002);
  const barriers =
    terms.kind === 'barrier'
      ? [terms.barrier.lower, terms.barrier.upper].filter((level) => level > 0 && level < Infinity)
      : [];
  const breaks = [
    ...barriers,
    ...contracts.flatMap(
      (contract) => contract.strike ?? (contract.terms.kind === 'terminal' ? breaksOf(contract.terms.payoff) : []),
    ),
  ];
  const ends = [
    Math.min(spot * Math.exp(-reach), ...breaks.map((level) => level * Math.exp(-reach / 6))),
    Math.max(spot * Math.exp(reach), ...breaks.map((level) => level * Math.exp(reach / 6))),
  ];
  const spots = distinctTimes([
    ...linspace(ends[0], ends[1], 121),
    ...breaks.flatMap((level) => [level * (1 - 1e-6), level * (1 + 1e-6)]),
  ]);
  const scaled = contracts.map((contract, n) =>
    payoffCurves(contract, spots).map(({ name, values }) => ({
      name,
      values: values.map((value) => (value === null ? null : value * (trades[n].notional ?? 1))),
    })),
  );
  const together = {
    name: 'All legs',
    values: spots.map((_, i) => scaled.reduce((total, [curve]) => total + (curve.values[i] ?? 0), 0)),
  };
  return {
    spots,
    curves: trades.length > 1 ? [...scaled[0], together] : scaled[0],
    barriers,
    strike,
    forward: maturity.forward,
    expiryDate: maturity.expiryDate,
    deliveryDate: maturity.deliveryDate,
  };
}
