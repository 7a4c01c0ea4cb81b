// The quick part of a quote: the trade's value under Black-Scholes and under the model.
import { InputError, type Warning } from '../format/errors.ts';
import { whenLabel } from '../format/when.ts';
import type { Context } from '../models/context.ts';
import { MODELS, type ModelId } from '../models/registry.ts';
import type { Task } from '../numerics/task.ts';
import { priceTrade } from '../pricing/price.ts';
import { productOf, type Trade } from '../products/registry.ts';
import { currenciesOf } from '../workspace/conventions.ts';
import { deliveryOf, premiumTerms, type PremiumTerms } from './premium.ts';

export interface Subject {
  trade: Trade;
  model: ModelId;
}

/** Its values are present values of the trade as bought, whichever way it is held. */
export interface Mid {
  trade: string;
  model: ModelId;
  modelName: string;
  /** The underlying, the expiry and the terms, in desk shorthand. */
  terms: string;
  /** Negative if it is sold. */
  notional: number;
  /** What a delta counts. */
  asset: string;
  premium: PremiumTerms;
  blackScholes: number;
  value: number;
  uncertainty: number;
  /** What no model could value it below, or above. */
  least?: number;
  most?: number;
  warnings: Warning[];
}

/** A two-way price is that of the trade itself, and is the same whichever side the book holds. */
export const asBought = (trade: Trade): Trade => ({ ...trade, notional: Math.abs(trade.notional ?? 1) });

/** The price of a trade, or else an error that says why it has none. */
export function* valueOf(
  context: Context,
  { trade, model }: Subject,
): Task<{ pv: number; uncertainty: number; warnings: Warning[] }> {
  const { pv, uncertainty = 0, error, warnings } = yield* priceTrade(context, model, trade);
  if (pv === undefined) throw new InputError(`Trade ${JSON.stringify(trade.id)}: ${error}`);
  return { pv, uncertainty, warnings };
}

/** A touch or a digital is worth no more than its payout, paid for certain on the best day. */
function mostOf({ market }: Context, trade: Trade): number | undefined {
  if (trade.type !== 'touch' && trade.type !== 'digital') return undefined;
  const { curves, timeline } = market;
  const worthAt = (time: number, settlement: number): number =>
    curves.discount(settlement) * (trade.payout === 'foreign' ? curves.forward(time, settlement) : 1);
  const { time, settlement } = deliveryOf(trade, market);
  const atHit = trade.type === 'touch' && trade.paid === 'hit' ? worthAt(0, timeline.spotTime) : 0;
  return (trade.notional ?? 1) * Math.max(worthAt(time, settlement), atHit);
}

export function* quoteMid(context: Context, { trade, model }: Subject): Task<Mid> {
  const { notional = 1, id, expiry } = trade;
  if (!notional) throw new InputError(`Trade ${JSON.stringify(id)} has a notional of 0, so there is nothing to quote.`);
  const { spec } = context.market;
  const bought = asBought(trade);
  const theoretical = yield* valueOf(context, { trade: bought, model: 'bs' });
  const { pv, uncertainty, warnings } = yield* valueOf(context, { trade: bought, model });
  return {
    trade: id,
    model,
    modelName: MODELS[model].name,
    terms: `${spec.underlying} ${whenLabel(expiry)} ${productOf(trade).shorthand(trade)}, spot ${spec.spot}`,
    notional,
    asset: currenciesOf(spec)?.foreign ?? 'shares',
    premium: premiumTerms(context.market, trade),
    blackScholes: theoretical.pv,
    value: pv,
    uncertainty,
    least: productOf(trade).isAsset?.(trade) ? 0 : undefined,
    most: mostOf(context, bought),
    warnings,
  };
}
