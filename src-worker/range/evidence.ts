// What exotic quotes and a history say of one member.
import { buildContract } from '../contracts/build.ts';
import type { Contract } from '../contracts/contract.ts';
import { contradictsHistory } from '../history/contradiction.ts';
import type { Context } from '../models/context.ts';
import { largest, sum } from '../numerics/arrays.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { valueContract } from '../pricing/engine-choice.ts';
import { sizeOf } from '../pricing/uncertainty.ts';
import { isEuropean } from '../products/terms/terms.ts';
import type { Member } from './family.ts';
import { memberContext, orRefusal, pricingOf } from './member-context.ts';
import type { MemberEvidence } from './span.ts';

interface Quote {
  contract: Contract;
  /** For a unit of notional. */
  price: number;
  weight: number;
}

/** The quotes that can tell members apart. One with no weight is held out, as it is from a fit of the mixing. */
function tellingQuotes({ market }: Context): Quote[] {
  return (market.spec.exotics ?? []).flatMap((exotic, index) => {
    const { weight = 1, notional = 1, price } = exotic;
    if (weight === 0 || notional === 0) return [];
    const contract = buildContract(exotic, market, ['market', 'exotics', index]);
    return contract.maturity.clock > 0 && !isEuropean(contract.terms)
      ? [{ contract, weight, price: price / notional }]
      : [];
  });
}

function* missOn(context: Context, { model }: Member, quotes: Quote[]): Task<MemberEvidence> {
  const horizon = largest(quotes.map(({ contract }) => contract.maturity.clock));
  const squares: number[] = [];
  for (const { contract, price, weight } of quotes) {
    const pricing = yield* pricingOf(context, model, contract, horizon);
    const { value } = yield* valueContract(pricing);
    squares.push(weight * ((value - price) / sizeOf(pricing)) ** 2);
  }
  return { exoticMissBp: 1e4 * Math.sqrt(sum(squares) / sum(quotes.map(({ weight }) => weight))) };
}

export function* weighMember(context: Context, member: Member): Task<MemberEvidence> {
  const itsContext = memberContext(context, member);
  const quotes = tellingQuotes(context);
  // A member that cannot be calibrated has no price either, and is left out for that.
  const missed = quotes.length ? yield* orRefusal(quietly(missOn(itsContext, member, quotes))) : {};
  if ('error' in missed) return {};
  const contradicted = context.workspace.history && (yield* orRefusal(contradictsHistory(itsContext, member.model)));
  return typeof contradicted === 'boolean' ? { ...missed, contradicted } : missed;
}
