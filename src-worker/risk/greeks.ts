// Greeks by differences. Grids keep their node counts and paths their random numbers, so the differences are smooth;
// on a closed form the bumps are a hundredth of the size, which gives its exact derivatives to about 1e-7.
import type { Contract } from '../contracts/contract.ts';
import { atmVariance, type Market } from '../market/market.ts';
import { MODELS, type ModelId } from '../models/registry.ts';
import { dot, INSTANT, smallest } from '../numerics/arrays.ts';
import { combineBatches, sampledUncertainty } from '../numerics/random/batches.ts';
import type { Task } from '../numerics/task.ts';
import { type Barrier, isStrip } from '../products/terms/terms.ts';
import type { EngineId } from '../workspace/model-schema.ts';
import type { Revalued, Revaluer, RiskRun } from './revaluer.ts';
import type { Shock } from './shocks.ts';
import { ageStencil } from './theta.ts';

export const GREEK_NAMES = ['delta', 'gamma', 'vega', 'vanna', 'volga', 'theta', 'rhoDomestic', 'rhoForeign'] as const;
export type GreekName = (typeof GREEK_NAMES)[number];

/** Plain derivatives of the present value: per unit of spot, vol or rate, and per year as time passes. */
export type Greeks = Record<GreekName, number>;

export interface AssessedGreeks {
  values: Greeks;
  /** A bound on what the grid or the sampling adds to each. */
  uncertainty: Greeks;
}

interface Difference {
  value: number;
  uncertainty: number;
}

/** A weighted sum of prices. The same sum of each one's estimates, on two grids or in each batch, shows its error. */
function differenceOf(prices: Revalued[], weights: number[], isSampled: boolean): Difference {
  const value = dot(
    prices.map((price) => price.value),
    weights,
  );
  const estimates = prices
    .find((price) => price.estimates)
    ?.estimates?.map((_, k) =>
      dot(
        prices.map((price) => price.estimates?.[k] ?? price.value),
        weights,
      ),
    );
  if (!estimates) return { value, uncertainty: 0 };
  if (isSampled) return { value, uncertainty: sampledUncertainty(combineBatches(estimates).standardError, 0) };
  return { value, uncertainty: Math.abs(estimates[1] - estimates[0]) / 2 };
}

/** Spot's offsets in bumps, with their weights in the first and second derivative. */
const CENTRAL = { offsets: [-1, 0, 1], slope: [-0.5, 0, 0.5], bend: [1, -2, 1] };
const ONE_SIDED = { offsets: [0, 1, 2, 3], slope: [-11 / 6, 3, -1.5, 1 / 3], bend: [2, -5, 4, -1] };

/** A bump never crosses a level that decides something today: beside one, the differences are taken away from it. */
function spotStencil(edges: number[], spot: number, wanted: number): typeof CENTRAL & { step: number } {
  const below = smallest(edges.filter((edge) => edge <= spot).map((edge) => spot - edge));
  const above = smallest(edges.filter((edge) => edge > spot).map((edge) => edge - spot));
  if (Math.min(below, above) > wanted) return { ...CENTRAL, step: wanted };
  return { ...ONE_SIDED, step: (above > below ? 1 : -1) * Math.min(wanted, Math.max(below, above) / 3.5) };
}

/** At the usual bump, a step is a tenth of the width over which a barrier's next fixing bends the price. */
const WIDTHS_A_DEVIATION = 4;

/** The levels that are watched from a later time. A strip's count only on a grid, since paths need wide bumps. */
function comingLevels({ terms }: Contract, engine: EngineId): Pick<Barrier, 'from' | 'lower' | 'upper'>[] {
  if (terms.kind === 'barrier') return terms.barriers.filter(({ from }) => from > 0);
  if (!isStrip(terms) || engine !== 'pde') return [];
  const { strip, fixings } = terms;
  const from = smallest(fixings.map(({ clock }) => clock).filter((clock) => clock > INSTANT));
  const levels = from < Infinity ? [...strip.levels, ...strip.reaching(strip.room)] : [];
  return levels.map((level) => ({ from, lower: level, upper: level }));
}

/** The move of ln S that sets the size of spot's bump: its deviation to the expiry, or less near a barrier that is soon to be watched. */
function spotScale(market: Market, contract: Contract, engine: EngineId, spot: number): number {
  const deviationTo = (clock: number): number => Math.sqrt(atmVariance(market, Math.max(clock, 1e-6)));
  const widths = comingLevels(contract, engine).map(({ from, lower, upper }) => {
    const distance = Math.min(Math.abs(Math.log(lower / spot)), Math.abs(Math.log(upper / spot)));
    return Math.max(deviationTo(from), distance / 2);
  });
  const scale = Math.min(deviationTo(contract.maturity.clock), WIDTHS_A_DEVIATION * smallest(widths));
  // Rounded to a power of two, so that trades of like expiry share their bumped markets.
  return 2 ** Math.round(Math.log2(scale));
}

/** Past its cut, a trade is amounts of the two currencies that are yet to be paid. */
const OF_FIXED_AMOUNTS: GreekName[] = ['delta', 'theta', 'rhoDomestic', 'rhoForeign'];

/** Paths need wide bumps. A formula takes tiny ones, unless it is itself made of differences. */
function bumpScale(model: ModelId, engine: EngineId): number {
  if (engine === 'mc') return 3;
  const isExact = engine === 'analytic' && (MODELS[model].closedForm?.accuracy ?? 0) < 1e-7;
  return isExact ? 0.01 : 1;
}

/** The wanted Greeks, with spot at `spot`. `barriers` are the levels watched today, lower first, as 0 and Infinity where absent. */
export function* computeGreeks(
  run: RiskRun,
  revaluer: Omit<Revaluer, 'value'>,
  barriers: number[],
  wanted: readonly GreekName[] = GREEK_NAMES,
  spot = run.base.market.curves.spot,
): Task<Record<keyof AssessedGreeks, Partial<Greeks>>> {
  const { market, settings } = run.base;
  const { contract, engine } = revaluer;
  const { clock } = contract.maturity;
  const size = bumpScale(run.model, engine);
  const deviation = spotScale(market, contract, engine, spot);
  const stencil = spotStencil(
    [...barriers, ...(contract.edges ?? [])],
    spot,
    Math.min(0.2, size * settings.risk.spotBump * deviation) * spot,
  );
  const volStep =
    Math.min(0.5, size * settings.risk.volBump) *
    smallest(market.expiries.map(({ points }) => smallest(points.map(({ vol }) => vol))));
  // A peg's forward moves by many deviations for one basis point of rate.
  const rateStep = Math.min(settings.risk.rateBump, Math.abs(stencil.step) / spot / Math.max(clock, 1e-6));
  const known = new Map<string, Revalued>();
  const priceAfter = function* (shock: Shock, isLight: boolean): Task<Revalued> {
    const revalue = (isLight && revaluer.revalueLightly) || revaluer.revalue;
    const whole = { spot, ...shock };
    const key = JSON.stringify([whole, revalue === revaluer.revalue]);
    const price = known.get(key) ?? (yield* revalue(whole));
    known.set(key, price);
    return price;
  };
  const each = function* (shocks: Shock[], weights: number[], scale: number, isLight = false): Task<Difference> {
    const prices: Revalued[] = [];
    for (const [k, shock] of shocks.entries())
      prices.push(weights[k] ? yield* priceAfter(shock, isLight) : { value: 0 });
    const { value, uncertainty } = differenceOf(prices, weights, engine === 'mc');
    return { value: value / scale + 0, uncertainty: uncertainty / Math.abs(scale) };
  };
  const alongSpot = (vol?: number): Shock[] =>
    stencil.offsets.map((offset) => ({ spot: spot + offset * stencil.step, ...(vol && { vol }) }));
  const alongVol = [{ vol: -volStep }, {}, { vol: volStep }];
  const ageing = ageStencil(market, contract, size, engine);
  // On the lighter grid rho is one-sided, which saves a solve.
  const rho = (key: 'domestic' | 'foreign'): Task<Difference> =>
    revaluer.revalueLightly
      ? each([{}, { [key]: rateStep }], [-1, 1], rateStep, true)
      : each([{ [key]: -rateStep }, { [key]: rateStep }], [-0.5, 0.5], rateStep);
  // Gamma needs the whole grid's nodes near spot, and delta shares its prices. The rest may take a lighter one.
  const recipes: Record<GreekName, () => Task<Difference>> = {
    delta: () => each(alongSpot(), stencil.slope, stencil.step),
    gamma: () => each(alongSpot(), stencil.bend, stencil.step ** 2),
    vega: () => each(alongVol, CENTRAL.slope, volStep, true),
    volga: () => each(alongVol, CENTRAL.bend, volStep ** 2, true),
    vanna: () =>
      each(
        [...alongSpot(volStep), ...alongSpot(-volStep)],
        [...stencil.slope, ...stencil.slope.map((weight) => -weight)],
        2 * volStep * stencil.step,
        true,
      ),
    theta: () => each(ageing.shocks, ageing.weights, ageing.step, true),
    rhoDomestic: () => rho('domestic'),
    rhoForeign: () => rho('foreign'),
  };
  const values: Partial<Greeks> = {};
  const uncertainty: Partial<Greeks> = {};
  for (const [n, name] of wanted.entries()) {
    const difference =
      clock > 0 || OF_FIXED_AMOUNTS.includes(name) ? yield* recipes[name]() : { value: 0, uncertainty: 0 };
    values[name] = difference.value;
    uncertainty[name] = difference.uncertainty;
    yield { stage: 'greeks', fraction: (n + 1) / wanted.length };
  }
  return { values, uncertainty };
}
