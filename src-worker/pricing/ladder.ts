// One barrier product at a run of levels.
import { Unsupported } from '../engines/valuation.ts';
import { InputError } from '../format/errors.ts';
import type { When } from '../format/when.ts';
import { atmVariance } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { MODELS, type ModelId } from '../models/registry.ts';
import { last } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import { notionalOf, productOf, type Trade, type TradeOf } from '../products/registry.ts';
import { preparePricing, valueContract } from './engine-choice.ts';

export type LadderProduct = 'one-touch' | 'double-no-touch' | 'call' | 'put';

export interface LadderRequest {
  model: ModelId;
  expiry: When;
  /** "call" and "put" are knock-outs struck at the forward. */
  product: LadderProduct;
  /** −1 for barriers below spot and 1 for those above; for a double no-touch, the narrow ranges and the wide ones. */
  side: -1 | 1;
}

export type BarrierTrade = TradeOf<'touch' | 'barrier'>;

export interface Ladder {
  /** The barrier; for a double no-touch, each barrier's distance from spot in ln S. */
  levels: number[];
  /** As a share of the payout, or for a knock-out of the foreign notional. */
  prices: number[];
}

/** Distances from spot in standard deviations, spread evenly over the touch's own price. */
const DISTANCES = [0.06, 0.2, 0.38, 0.6, 0.86, 1.18, 1.56, 2, 2.55];
/** A trade's own price may turn anywhere, as a reverse knock-out's does past its strike. */
const FINE_DISTANCES = [0.04, 0.2, 0.4, 0.6, 0.8, 1, 1.25, 1.5, 1.8, 2.1, 2.45, 2.8];
const RANGES = { narrow: [0.45, 0.6, 0.75, 0.9, 1.05, 1.2], wide: [1.4, 1.65, 1.95, 2.3, 2.7, 3.2] };
/** As a multiple of a range's own width. Wider ones are nearly sure to pay under any model, and would squeeze the rest of its chart. */
const WIDEST_SHOWN = 1.7;

export interface Rung {
  level: number;
  trade: Trade;
}

/** Spot's standard deviation to an expiry, and the forward, both in ln S. */
function spreadTo({ market }: Context, expiry: When): { deviation: number; drift: number; forward: number } {
  const { clock, forward, label } = market.maturity(market.timeline.resolve(expiry, 'The ladder', []));
  if (clock <= 0) throw new InputError(`The ladder's expiry ${label} is not after the valuation date.`);
  return { deviation: Math.sqrt(atmVariance(market, clock)), drift: Math.log(forward / market.curves.spot), forward };
}

export function ladderTrades(context: Context, { expiry, product, side }: Omit<LadderRequest, 'model'>): Rung[] {
  const { spot } = context.market.curves;
  const { deviation, drift, forward } = spreadTo(context, expiry);
  const base = { id: 'ladder', expiry };
  if (product === 'double-no-touch') {
    return RANGES[side < 0 ? 'narrow' : 'wide'].map((distance) => {
      const level = distance * (deviation + Math.abs(drift) / 2);
      return {
        level,
        trade: {
          ...base,
          type: 'touch',
          kind: 'no-touch',
          lower: spot * Math.exp(-level),
          upper: spot * Math.exp(level),
        },
      };
    });
  }
  return DISTANCES.map((distance) => {
    const level = spot * Math.exp(side * distance * (deviation + Math.max(0, side * drift) / 2));
    const barrier = { ...base, [side < 0 ? 'lower' : 'upper']: level };
    return {
      level,
      trade:
        product === 'one-touch'
          ? { ...barrier, type: 'touch', kind: product }
          : { ...barrier, type: 'barrier', knock: 'out', option: product, strike: forward },
    };
  });
}

/** The trade with its barrier at a run of levels that spans its own. A range keeps its shape, and goes by its upper barrier. */
export function movedBarriers(context: Context, trade: BarrierTrade): Rung[] {
  const { spot } = context.market.curves;
  const { deviation, drift } = spreadTo(context, trade.expiry);
  const gapTo = (level: number, side: number): number => Math.max(side * Math.log(level / spot), 0.05 * deviation);
  if (trade.lower && trade.upper) {
    const below = gapTo(trade.lower, -1);
    const above = gapTo(trade.upper, 1);
    const ownDistance = (below + above) / 2 / (deviation + Math.abs(drift) / 2);
    const widths = [...RANGES.narrow, ...RANGES.wide];
    const nearer = ownDistance < widths[0] ? [0.9 * ownDistance] : [];
    const further = ownDistance > last(widths) ? [1.1 * ownDistance] : [];
    const shown = widths.filter((width) => width <= WIDEST_SHOWN * Math.max(1, ownDistance));
    return [...nearer, ...shown, ...further].map((width) => {
      const upper = spot * Math.exp((above * width) / ownDistance);
      return { level: upper, trade: { ...trade, lower: spot * Math.exp((-below * width) / ownDistance), upper } };
    });
  }
  const side = trade.lower ? -1 : 1;
  const ownDistance = gapTo(trade.lower ?? trade.upper ?? spot, side);
  const unit = Math.max(deviation + Math.max(0, side * drift) / 2, (1.15 * ownDistance) / last(FINE_DISTANCES));
  return FINE_DISTANCES.map((distance) => {
    const level = spot * Math.exp(side * distance * unit);
    return { level, trade: { ...trade, [side < 0 ? 'lower' : 'upper']: level } };
  });
}

/** The value of one unit of each trade, refusing any that the model cannot price. */
export function* valueTrades(
  context: Context,
  model: ModelId,
  trades: Trade[],
  settings = context.settings,
): Task<number[]> {
  const values: number[] = [];
  for (const trade of trades) {
    const pricing = yield* preparePricing(context, model, trade);
    try {
      values.push((yield* valueContract({ ...pricing, context: { ...context, settings } })).value);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      throw new InputError(`${MODELS[model].name} cannot price this trade: ${error.message}.`);
    }
    yield { stage: 'prices', fraction: values.length / trades.length };
  }
  return values;
}

/** What a trade's prices are shares of: its payout, or its foreign notional. */
export const unitOfPrice = ({ market }: Context, trade: Trade): number =>
  notionalOf(trade).currency === 'foreign' ? market.curves.spot : 1;

/** The price of a trade that can cost its holder nothing is below zero only by rounding. */
export const leastPrice = (trade: Trade): number => (productOf(trade).isAsset?.(trade) ? 0 : -Infinity);

function* priceRungs(context: Context, model: ModelId, rungs: Rung[]): Task<Ladder> {
  const trades = rungs.map(({ trade }) => trade);
  const unit = unitOfPrice(context, trades[0]);
  // A curve is read to far less than a price is, so its solves take half the nodes and steps.
  const { spotNodes, timeSteps } = context.settings.pde;
  const halved = (count: number, least: number): number => Math.max(count / 2, Math.min(count, least));
  const pde = { ...context.settings.pde, spotNodes: halved(spotNodes, 80), timeSteps: halved(timeSteps, 32) };
  const values = yield* valueTrades(context, model, trades, { ...context.settings, pde });
  const least = leastPrice(trades[0]);
  return { levels: rungs.map(({ level }) => level), prices: values.map((value) => Math.max(least, value) / unit) };
}

export function* priceLadder(context: Context, request: LadderRequest): Task<Ladder> {
  return yield* priceRungs(context, request.model, ladderTrades(context, request));
}

export function* priceTradeLadder(
  context: Context,
  { model, trade }: { model: ModelId; trade: BarrierTrade },
): Task<Ladder> {
  return yield* priceRungs(context, model, movedBarriers(context, trade));
}
