// A grid price from its first solve alone, to show while the solves that measure its uncertainty are run.
import { Unsupported, type Valuation } from '../engines/valuation.ts';
import type { Context } from '../models/context.ts';
import { MODELS } from '../models/registry.ts';
import { sum } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import { legsOf } from '../products/registry.ts';
import { preparePricing, type Pricing, valueContract } from './engine-choice.ts';
import { leastPrice } from './ladder.ts';
import { tradeWarnings } from './price.ts';
import { boundaryOf, type TicketPrice, type TicketRequest } from './ticket.ts';
import { firstUncertainty } from './uncertainty.ts';

const isOnGrid = ({ engine, model, contract }: Pricing): boolean =>
  engine === 'pde' && contract.maturity.clock > 0 && !MODELS[model].closedFormOnly;

/** Nothing, unless the PDE prices every leg. */
export function* priceProvisionally(
  context: Context,
  { trade, model, engine }: TicketRequest,
): Task<TicketPrice | undefined> {
  const legs = legsOf(trade);
  const pricings: Pricing[] = [];
  for (const leg of legs) pricings.push(yield* preparePricing(context, model, leg, engine));
  if (!pricings.every(isOnGrid)) return undefined;
  const firstSolves: Valuation[] = [];
  try {
    for (const pricing of pricings) firstSolves.push(yield* valueContract(pricing));
  } catch (error) {
    // The final price says why.
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
  const values = legs.map((leg, n) => (leg.notional ?? 1) * Math.max(leastPrice(leg), firstSolves[n].value));
  const errors = legs.map((leg, n) => Math.abs(leg.notional ?? 1) * firstUncertainty(pricings[n], firstSolves[n]));
  const isSingle = trade.type !== 'structure';
  return {
    trade: trade.id,
    model,
    engine: 'pde',
    pv: sum(values),
    uncertainty: sum(errors),
    strike: isSingle ? pricings[0].contract.strike : undefined,
    boundary: isSingle ? boundaryOf(context, firstSolves[0]) : undefined,
    warnings: legs.flatMap((leg, n) => tradeWarnings(pricings[n], leg)),
    isProvisional: true,
    firstSolves,
  };
}
