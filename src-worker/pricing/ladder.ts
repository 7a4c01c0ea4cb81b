// One barrier product at a run of levels.
import { Unsupported } from '../engines/valuation.ts';
import { InputError } from '../format/errors.ts';
import type { When } from '../format/when.ts';
import { atmVariance } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import type { Task } from '../numerics/task.ts';
import type { Trade } from '../products/registry.ts';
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

export interface Ladder {
  /** The barrier; for a double no-touch, each barrier's distance from spot in ln S. */
  levels: number[];
  /** As a share of the payout, or for a knock-out of the foreign notional. */
  prices: number[];
}

/** Distances from spot in standard deviations, spread evenly over the touch's own price. */
const DISTANCES = [0.06, 0.2, 0.38, 0.6, 0.86, 1.18, 1.56, 2, 2.55];
const RANGES = { narrow: [0.45, 0.6, 0.75, 0.9, 1.05, 1.2], wide: [1.4, 1.65, 1.95, 2.3, 2.7, 3.2] };

export function ladderTrades(
  { market }: Context,
  { expiry, product, side }: Omit<LadderRequest, 'model'>,
): { level: number; trade: Trade }[] {
  const { spot } = market.curves;
  const { clock, forward, label } = market.maturity(market.timeline.resolve(expiry, 'The ladder', []));
  if (clock <= 0) throw new InputError(`The ladder's expiry ${label} is not after the valuation date.`);
  const deviation = Math.sqrt(atmVariance(market, clock));
  const drift = Math.log(forward / spot);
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
      throw new InputError(`${model} cannot price this trade: ${error.message}.`);
    }
    yield { stage: 'prices', fraction: values.length / trades.length };
  }
  return values;
}

export function* priceLadder(context: Context, request: LadderRequest): Task<Ladder> {
  const rungs = ladderTrades(context, request);
  const scale = request.product === 'call' || request.product === 'put' ? context.market.curves.spot : 1;
  // A curve is read to far less than a price is, so its solves take half the nodes and steps.
  const { spotNodes, timeSteps } = context.settings.pde;
  const halved = (count: number, least: number): number => Math.max(count / 2, Math.min(count, least));
  const pde = { ...context.settings.pde, spotNodes: halved(spotNodes, 80), timeSteps: halved(timeSteps, 32) };
  const values = yield* valueTrades(
    context,
    request.model,
    rungs.map(({ trade }) => trade),
    { ...context.settings, pde },
  );
  return { levels: rungs.map(({ level }) => level), prices: values.map((value) => Math.max(0, value) / scale) };
}
