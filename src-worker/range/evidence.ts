// What exotic quotes and a history say of one member.
import { buildContract } from '../contracts/build.ts';
import type { Contract } from '../contracts/contract.ts';
import { InputError, type Warning } from '../format/errors.ts';
import { sideOfHistory } from '../history/contradiction.ts';
import type { Context } from '../models/context.ts';
import { MIXINGS } from '../models/member.ts';
import { MODELS } from '../models/registry.ts';
import { clamp, largest, sum } from '../numerics/arrays.ts';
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
export function tellingQuotes({ market }: Context): { quotes: Quote[]; warnings: Warning[] } {
  const quotes: Quote[] = [];
  const warnings: Warning[] = [];
  for (const [index, exotic] of (market.spec.exotics ?? []).entries()) {
    const { weight = 1, notional = 1, price } = exotic;
    if (weight === 0 || notional === 0) continue;
    try {
      const contract = buildContract(exotic, market, ['market', 'exotics', index]);
      if (contract.maturity.clock > 0 && !isEuropean(contract.terms))
        quotes.push({ contract, weight, price: price / notional });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push({ code: 'ignored', message: `An exotic quote is not used to narrow the range. ${error.message}` });
    }
  }
  return { quotes, warnings };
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

/** A member stands for the mixings that are nearer to its own than to the next member's. */
const MIXING_REACH = (MIXINGS[1] - MIXINGS[0]) / 2;

/** A sharp history falls between two members' mixings, so it contradicts a member only if it rejects all that it stands for. */
function* isContradicted(context: Context, member: Member): Task<boolean | undefined> {
  const side = yield* sideOfHistory(memberContext(context, member), member.model);
  const key = MODELS[member.model].mixing;
  const mixing = key && member.settings[key]?.mixing;
  if (side === undefined) return undefined;
  if (!side || !key || typeof mixing !== 'number') return side !== 0;
  // More mixing lowers the beta.
  const nearest = { ...member.settings[key], mixing: clamp(mixing + side * MIXING_REACH, 0, 1) };
  const moved = { ...member, settings: { ...member.settings, [key]: nearest } };
  return side === (yield* sideOfHistory(memberContext(context, moved), member.model));
}

export function* weighMember(context: Context, member: Member): Task<MemberEvidence> {
  const { quotes } = tellingQuotes(context);
  // A member that cannot be calibrated has no price either, and is left out for that.
  const missed = quotes.length ? yield* orRefusal(quietly(missOn(memberContext(context, member), member, quotes))) : {};
  if ('error' in missed) return {};
  const contradicted = context.workspace.history && (yield* orRefusal(isContradicted(context, member)));
  return typeof contradicted === 'boolean' ? { ...missed, contradicted } : missed;
}
