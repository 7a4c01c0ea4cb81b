// The trades that the checks price.
import { buildContract } from '../contracts/build.ts';
import type { Contract } from '../contracts/contract.ts';
import { atmDeviation } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import { minimumBy } from '../numerics/arrays.ts';
import { oncePer } from '../numerics/caches.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { preparePricing, type Pricing } from '../pricing/engine-choice.ts';
import { type Assessor, sharingPaths } from '../pricing/shared-paths.ts';
import { assess, sizeOf } from '../pricing/uncertainty.ts';
import { legsOf, type Trade } from '../products/registry.ts';
import { isAmerican } from '../products/terms/terms.ts';
import type { EngineId } from '../workspace/model-schema.ts';

const MOST_OWN = 4;

/** A call and a range at the quoted expiry nearest a year. */
export function standardTrades({ market }: Context): [call: Trade, range: Trade] {
  const expiry = minimumBy(market.expiries, ({ time }) => Math.abs(Math.log(time)));
  const level = (from: number, deviations: number): number =>
    Number((from * Math.exp(deviations * atmDeviation(expiry))).toPrecision(6));
  const { spot } = market.curves;
  const { forward, label } = expiry;
  const { expiry: when } = market.spec.quotes[expiry.row];
  return [
    { id: `Standard ${label} call`, type: 'vanilla', option: 'call', expiry: when, strike: level(forward, 0.5) },
    {
      id: `Standard ${label} range`,
      type: 'touch',
      kind: 'no-touch',
      expiry: when,
      lower: level(Math.min(spot, forward), -1.2),
      upper: level(Math.max(spot, forward), 1.2),
    },
  ];
}

export interface Subject {
  trade: Trade;
  contract: Contract;
  /** One basis point of its payout, or of its notional at spot, for a unit of the trade. */
  bp: number;
}

export function subjectOf({ market }: Context, trade: Trade): Subject {
  const contract = buildContract(trade, market, ['trade']);
  return { trade, contract, bp: 1e-4 * contract.unit };
}

/** The first few of the workspace's live trades that pass `test`, or the standard ones if none does. */
export function subjectsOf(context: Context, test: (contract: Contract) => boolean): Subject[] {
  const pick = (trades: Trade[]): Subject[] =>
    trades
      .map((trade) => subjectOf(context, trade))
      .filter(({ contract }) => contract.maturity.clock > 0 && test(contract));
  const usersTrades = pick(context.workspace.trades?.slice(0, 50).flatMap(legsOf) ?? []).slice(0, MOST_OWN);
  return usersTrades.length ? usersTrades : pick(standardTrades(context));
}

export const onGrid = ({ terms }: Contract): boolean => terms.kind !== 'path';
export const onPaths = ({ terms }: Contract): boolean => !isAmerican(terms);

/** A unit's value as it would be priced, its standard error, and the size that errors are judged against: in basis points. */
type InBp = { value: number; error: number; size: number };

function* assessInBp(pricing: Pricing, assessor: Assessor = assess): Task<InBp> {
  const { value, standardError = 0 } = yield* quietly(assessor(pricing));
  const bp = 1e-4 * pricing.contract.unit;
  return { value: value / bp, error: standardError / bp, size: sizeOf(pricing) / bp };
}

export function* valueInBp(context: Context, model: ModelId, { trade }: Subject, engine?: EngineId): Task<InBp> {
  return yield* assessInBp(yield* quietly(preparePricing(context, model, trade, engine)));
}

const knownSimulations = oncePer((_: Context) => new Map<string, InBp>());

/** The same by Monte Carlo, on shared paths. A trade is simulated once, however many checks ask for it. */
export function* simulatedInBp(context: Context, model: ModelId, subjects: Subject[]): Task<InBp[]> {
  const known = knownSimulations(context);
  const keys = subjects.map(({ trade }) => JSON.stringify([model, trade]));
  const wanted = new Map<string, Pricing>();
  for (const [n, key] of keys.entries())
    if (!known.has(key)) wanted.set(key, yield* quietly(preparePricing(context, model, subjects[n].trade, 'mc')));
  const assessor = sharingPaths([...wanted.values()]);
  for (const [key, pricing] of wanted) known.set(key, yield* assessInBp(pricing, assessor));
  return keys.map((key) => known.get(key) as InBp);
}
