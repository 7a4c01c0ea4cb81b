// Greeks by differences. Grids keep their node counts and paths their random numbers, so the differences are smooth;
// on a closed form the bumps are a hundredth of the size, which gives its exact derivatives to about 1e-7.
import { dot, smallest } from '../../numerics/arrays.ts';
import type { Task } from '../../numerics/task.ts';
import type { Contract } from '../../products/contract.ts';
import { atmVariance } from '../../smile/market.ts';
import type { Revaluer, RiskRun, Shock } from './revaluer.ts';

export const GREEK_NAMES = ['delta', 'gamma', 'vega', 'vanna', 'volga', 'theta', 'rhoDomestic', 'rhoForeign'] as const;
export type GreekName = (typeof GREEK_NAMES)[number];

/** Plain derivatives of the present value: per unit of spot, vol or rate, and per year as time passes. */
export type Greeks = Record<GreekName, number>;

/** Spot's offsets in bumps, with their weights in the first and second derivative. */
const CENTRAL = { offsets: [-1, 0, 1], slope: [-0.5, 0, 0.5], bend: [1, -2, 1] };
const ONE_SIDED = { offsets: [0, 1, 2, 3], slope: [-11 / 6, 3, -1.5, 1 / 3], bend: [2, -5, 4, -1] };

/** A bump never crosses a live barrier: beside one, the differences are taken away from it. */
function spotStencil(barriers: number[], spot: number, wanted: number): typeof CENTRAL & { step: number } {
  const room = (side: number): number =>
    smallest(barriers.map((level) => side * (level - spot)).filter((gap) => gap >= 0));
  const [below, above] = [room(-1), room(1)];
  if (Math.min(below, above) > wanted) return { ...CENTRAL, step: wanted };
  return { ...ONE_SIDED, step: (above > below ? 1 : -1) * Math.min(wanted, Math.max(below, above) / 3.5) };
}

/** The first time after today at which the contract changes its nature. */
function firstEvent({ terms, maturity, carry }: Contract): number {
  const own =
    terms.kind === 'path'
      ? terms.fixings.map(({ clock }) => clock)
      : terms.kind === 'barrier'
        ? [terms.barrier.from, terms.barrier.to]
        : [terms.exerciseFrom ?? 0];
  return smallest(
    [maturity.clock / 20, ...own, ...carry.drops.map(({ clock }) => clock)].filter((time) => time > 1e-7),
  );
}

/** The wanted Greeks, with spot at `spot`. `barriers` are the levels watched today, lower first, as 0 and Infinity where absent. */
export function* computeGreeks(
  run: RiskRun,
  revaluer: Revaluer,
  barriers: number[],
  wanted: readonly GreekName[] = GREEK_NAMES,
  spot = run.base.market.curves.spot,
): Task<Partial<Greeks>> {
  const { market, settings } = run.base;
  const { contract, engine } = revaluer;
  const { clock } = contract.maturity;
  const size = engine === 'analytic' && run.model !== 'vv' ? 0.01 : engine === 'mc' ? 3 : 1;
  const stencil = spotStencil(
    barriers,
    spot,
    Math.min(0.2, size * settings.risk.spotBump * Math.sqrt(atmVariance(market, Math.max(clock, 1e-6)))) * spot,
  );
  const volStep =
    Math.min(0.5, size * settings.risk.volBump) *
    smallest(market.expiries.map(({ points }) => smallest(points.map(({ vol }) => vol))));
  // A peg's forward moves by many deviations for one basis point of rate.
  const rateStep = Math.min(settings.risk.rateBump, Math.abs(stencil.step) / spot / Math.max(clock, 1e-6));
  const known = new Map<string, number>();
  const value = function* (shock: Shock): Task<number> {
    const whole = { spot, ...shock };
    const key = JSON.stringify(whole);
    if (!known.has(key)) known.set(key, yield* revaluer.value(whole));
    return known.get(key) ?? 0;
  };
  const each = function* (shocks: Shock[], weights: number[], scale: number): Task<number> {
    const values: number[] = [];
    for (const [k, shock] of shocks.entries()) values.push(weights[k] ? yield* value(shock) : 0);
    return dot(values, weights) / scale;
  };
  const alongSpot = (vol?: number): Shock[] =>
    stencil.offsets.map((offset) => ({ spot: spot + offset * stencil.step, ...(vol && { vol }) }));
  const alongVol = [{ vol: -volStep }, {}, { vol: volStep }];
  // Where days have weights, both steps stay within the first day.
  const pace = Math.max(1, 365 * market.timeline.clockAt(1 / 365));
  const ageStep = Math.min(
    Math.min(size, market.spec.weights ? 0.4 : Infinity) / 365,
    firstEvent(contract) / 2.5 / pace,
  );
  const rho = (key: 'domestic' | 'foreign'): Task<number> =>
    each([{ [key]: -rateStep }, { [key]: rateStep }], [-0.5, 0.5], rateStep);
  const recipes: Record<GreekName, () => Task<number>> = {
    delta: () => each(alongSpot(), stencil.slope, stencil.step),
    gamma: () => each(alongSpot(), stencil.bend, stencil.step ** 2),
    vega: () => each(alongVol, CENTRAL.slope, volStep),
    volga: () => each(alongVol, CENTRAL.bend, volStep ** 2),
    vanna: () =>
      each(
        [...alongSpot(volStep), ...alongSpot(-volStep)],
        [...stencil.slope, ...stencil.slope.map((weight) => -weight)],
        2 * volStep * stencil.step,
      ),
    theta: () => each([{}, { age: ageStep }, { age: 2 * ageStep }], [-1.5, 2, -0.5], ageStep),
    rhoDomestic: () => rho('domestic'),
    rhoForeign: () => rho('foreign'),
  };
  const greeks: Partial<Greeks> = {};
  for (const [n, name] of wanted.entries()) {
    greeks[name] = clock > 0 || name === 'delta' ? (yield* recipes[name]()) + 0 : 0;
    yield { stage: 'greeks', fraction: (n + 1) / wanted.length };
  }
  return greeks;
}
