// The risk of one trade under one model.
import { Unsupported } from '../engines/valuation.ts';
import { InputError, type Warning } from '../format/errors.ts';
import { atmVariance } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { MODELS, type ModelId } from '../models/registry.ts';
import { largest, linspace, smallest, sum } from '../numerics/arrays.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { calibrateWhole } from '../pricing/calibration.ts';
import { preparePricing } from '../pricing/engine-choice.ts';
import { assess } from '../pricing/uncertainty.ts';
import { legsOf, type Trade } from '../products/registry.ts';
import { levelsDuring } from '../products/terms/terms.ts';
import type { Scenario } from '../workspace/schema.ts';
import { CleaningGap, type PricedLeg } from './cleaning-gap.ts';
import { computeGreeks, type AssessedGreeks, type GreekName, type Greeks } from './greeks.ts';
import { parallelMove } from './quote-moves.ts';
import { refitAfter } from './refit.ts';
import { horizonOf, RiskRun, type Revaluer } from './revaluer.ts';
import type { Shock } from './shocks.ts';

interface Subject {
  trade: Trade;
  model: ModelId;
}

/** The levels that are watched today. */
export function liveBarriers({ contract: { terms } }: Revaluer): number[] {
  const levels = terms.kind === 'barrier' ? levelsDuring(terms.barriers, 0, 0) : undefined;
  return levels ? [levels.lower, levels.upper] : [];
}

export function* greeksOf(run: RiskRun, revaluer: Revaluer): Task<AssessedGreeks> {
  return (yield* computeGreeks(run, revaluer, liveBarriers(revaluer))) as AssessedGreeks;
}

export interface TradeRisk extends Greeks {
  pv: number;
  /** Of the value and of each Greek. */
  uncertainty: Greeks & { pv: number };
  /** A spot delta over this is the forward delta. */
  foreignDiscount: number;
  /** The vega that an edit of noisy quotes shows, where it is far from `vega`. */
  editedVega?: number;
  warnings: Warning[];
}

const addGreeks = <Figures extends Greeks>(parts: Figures[]): Figures =>
  Object.fromEntries(
    Object.keys(parts[0]).map((key) => [key, sum(parts.map((part) => part[key as GreekName]))]),
  ) as Figures;

export const netGreeks = (legs: AssessedGreeks[]): AssessedGreeks => ({
  values: addGreeks(legs.map(({ values }) => values)),
  uncertainty: addGreeks(legs.map(({ uncertainty }) => uncertainty)),
});

function* riskOf(run: RiskRun, gap: CleaningGap, trade: Trade): Task<TradeRisk> {
  const legs: AssessedGreeks[] = [];
  const priced: PricedLeg[] = [];
  let pv = 0;
  let pvUncertainty = 0;
  for (const leg of legsOf(trade)) {
    const pricing = yield* preparePricing(run.base, run.model, leg);
    const price = yield* assess(pricing);
    legs.push(yield* greeksOf(run, yield* run.revaluer(leg, undefined, price)));
    priced.push({ leg, pricing });
    pv += (leg.notional ?? 1) * price.value;
    pvUncertainty += Math.abs(leg.notional ?? 1) * price.uncertainty;
  }
  const { values, uncertainty } = netGreeks(legs);
  const contracts = priced.map(({ pricing }) => pricing.contract);
  const { editedVega, warnings: ofGap } = yield* gap.check(trade, priced, values.vega, uncertainty.vega);
  return {
    ...values,
    editedVega,
    pv,
    uncertainty: { ...uncertainty, pv: pvUncertainty },
    foreignDiscount: run.base.market.curves.foreignDiscount(Math.max(0, contracts[0].maturity.settlement)),
    warnings: [...contracts.flatMap(({ warnings }) => warnings), ...ofGap, ...run.takeWarnings()],
  };
}

export const tradeRisk = (context: Context, { trade, model }: Subject): Task<TradeRisk> =>
  riskOf(new RiskRun(context, model), new CleaningGap(context, 0), trade);

/** Each trade's risk, or why it has none. The trades share their bumped markets. */
export function* bookRisk(
  context: Context,
  { trades, model }: { trades: Trade[]; model: ModelId },
): Task<(TradeRisk | string)[]> {
  yield* calibrateWhole(context, model);
  const horizon = horizonOf(context, trades);
  const run = new RiskRun(context, model, horizon);
  const gap = new CleaningGap(context, horizon);
  const risks: (TradeRisk | string)[] = [];
  for (const trade of trades) {
    try {
      risks.push(yield* quietly(riskOf(run, gap, trade)));
    } catch (error) {
      if (error instanceof InputError) risks.push(error.message);
      else if (error instanceof Unsupported)
        risks.push(`Trade ${JSON.stringify(trade.id)} cannot be priced: ${error.message}.`);
      else throw error;
    }
    yield { stage: 'greeks', fraction: risks.length / trades.length };
  }
  return risks;
}

/** Spots that span the trade's own range, up to but not on its barriers. */
function spotRange({ market }: Context, revaluer: Revaluer, barriers: number[], count: number): number[] {
  const { spot } = market.curves;
  const reach = 2 * Math.sqrt(atmVariance(market, Math.max(1e-4, revaluer.contract.maturity.clock)));
  const [lower = 0, upper = Infinity] = barriers;
  const low = Math.max(lower, spot * Math.exp(-reach));
  const high = Math.min(upper, spot * Math.exp(reach));
  return linspace(low + 0.002 * (high - low), high - 0.002 * (high - low), count);
}

export function* greekProfile(
  context: Context,
  { trade, model, greek }: Subject & { greek: GreekName | 'pv' },
): Task<{ spots: number[]; values: number[] }> {
  const run = new RiskRun(context, model);
  const revaluers: Revaluer[] = [];
  for (const leg of legsOf(trade)) revaluers.push(yield* run.revaluer(leg));
  const live = revaluers.map(liveBarriers);
  const barriers = [largest(live.map(([lower = 0]) => lower)), smallest(live.map(([, upper = Infinity]) => upper))];
  const spots = spotRange(context, revaluers[0], barriers, revaluers.some(({ engine }) => engine === 'mc') ? 9 : 21);
  const values: number[] = [];
  for (const spot of spots) {
    let total = 0;
    for (const [n, revaluer] of revaluers.entries())
      total +=
        greek === 'pv'
          ? yield* revaluer.value({ spot })
          : ((yield* quietly(computeGreeks(run, revaluer, live[n], [greek], spot))).values[greek] ?? 0);
    values.push(total);
    yield {
      stage: 'profile',
      fraction: values.length / spots.length,
      partial: { spots: spots.slice(0, values.length), values: [...values] },
    };
  }
  return { spots, values };
}

export interface ScenarioProfit {
  /** Null, with the reason, where the scenario is no market. */
  profit: number | null;
  /** What the refit of the factor's parameters adds to that. */
  refit: number | null;
  reason?: string;
  warnings: Warning[];
}

/** The change in the trades' total value under each scenario. */
export function* scenarioProfits(
  context: Context,
  { trades, model, scenarios }: { trades: Trade[]; model: ModelId; scenarios: Omit<Scenario, 'name'>[] },
): Task<ScenarioProfit[]> {
  const run = new RiskRun(context, model, horizonOf(context, trades));
  const priced: { revaluer: Revaluer; base: number }[] = [];
  for (const leg of trades.flatMap(legsOf)) {
    const revaluer = yield* run.revaluer(leg);
    priced.push({ revaluer, base: yield* revaluer.value() });
  }
  const profitAfter = function* (shock: Shock): Task<number> {
    let profit = 0;
    for (const { revaluer, base } of priced) profit += (yield* revaluer.value(shock)) - base;
    return profit;
  };
  const { parameters: inForce } = yield* quietly(calibrateWhole(context, model));
  const results: ScenarioProfit[] = [];
  for (const { spot = 0, atm, riskReversal, butterfly, domestic, foreign, days } of scenarios) {
    const quotes = riskReversal || butterfly ? { move: parallelMove(0, riskReversal, butterfly) } : undefined;
    try {
      if (quotes && MODELS[model].ownVols)
        throw new InputError(
          `${MODELS[model].name} has no local part to carry a move of the risk reversals or butterflies.`,
        );
      const shock = { spot: context.market.curves.spot * (1 + spot), vol: atm, domestic, foreign, quotes, days };
      const profit = yield* profitAfter(shock);
      const parameters = yield* refitAfter(context, model, inForce, shock);
      const refit = parameters ? (yield* profitAfter({ ...shock, parameters })) - profit : 0;
      results.push({ profit, refit, warnings: run.takeWarnings() });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      results.push({ profit: null, refit: null, reason: error.message, warnings: run.takeWarnings() });
    }
    yield { stage: 'scenarios', fraction: results.length / scenarios.length, partial: [...results] };
  }
  return results;
}
