// Greeks against closed forms, against the forward equation, and between engines.
import { buildContract } from '../contracts/build.ts';
import { localVolDynamics } from '../engines/dynamics.ts';
import { figure } from '../format/errors.ts';
import { atmVariance } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { hasGrid } from '../models/model.ts';
import { MODELS, type ModelId } from '../models/registry.ts';
import { largest } from '../numerics/arrays.ts';
import { normalCdf, normalDensity } from '../numerics/normal.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { calibrateWhole } from '../pricing/calibration.ts';
import type { Trade } from '../products/registry.ts';
import { modelPrices } from '../reports/fit.ts';
import { computeGreeks, GREEK_NAMES, type GreekName, type Greeks } from '../risk/greeks.ts';
import { liveBarriers } from '../risk/reports.ts';
import { RiskRun, type Revalued, type Revaluer } from '../risk/revaluer.ts';
import { shockedContext, type Shock } from '../risk/shocks.ts';
import type { EngineId } from '../workspace/model-schema.ts';
import { judge, NO_GRID, varied, type Check, type Outcome } from './check.ts';
import { flattened } from './limits.ts';
import { standardTrades } from './subjects.ts';

const SPOT_AND_VOL: GreekName[] = ['delta', 'gamma', 'vega', 'vanna', 'volga'];
type Measured = Record<'values' | 'uncertainty', Partial<Greeks>>;

/** Garman and Kohlhagen's Greeks of a call. */
export function callGreeks(call: Record<'spot' | 'strike' | 'time' | 'vol' | 'domestic' | 'foreign', number>): Greeks {
  const { spot, strike, time, vol, domestic, foreign } = call;
  const s = vol * Math.sqrt(time);
  const upper = (Math.log(spot / strike) + (domestic - foreign) * time) / s + s / 2;
  const asset = spot * Math.exp(-foreign * time) * normalCdf(upper);
  const cash = strike * Math.exp(-domestic * time) * normalCdf(upper - s);
  const vega = spot * Math.exp(-foreign * time) * normalDensity(upper) * Math.sqrt(time);
  return {
    delta: asset / spot,
    gamma: vega / (spot * spot * vol * time),
    vega,
    vanna: (-vega * (upper - s)) / (spot * s),
    volga: (vega * upper * (upper - s)) / vol,
    theta: (-vega * vol) / (2 * time) + foreign * asset - domestic * cash,
    rhoDomestic: time * cash,
    rhoForeign: -time * asset,
  };
}

function* measure(run: RiskRun, trade: Trade, names: readonly GreekName[], engine?: EngineId): Task<Measured> {
  const revaluer = yield* quietly(run.revaluer(trade, engine));
  return yield* quietly(computeGreeks(run, revaluer, liveBarriers(revaluer), names));
}

/** Calls at the standard expiry, struck so many deviations from the forward. */
function callsAt(context: Context, scores: number[]): Trade[] {
  const { expiry } = standardTrades(context)[0];
  const { forward, clock } = buildContract(standardTrades(context)[0], context.market, []).maturity;
  const deviation = Math.sqrt(atmVariance(context.market, clock));
  return scores
    .map((score) => forward * Math.exp(score * deviation))
    .map((strike) => ({ id: figure(strike), type: 'vanilla', option: 'call', expiry, strike }));
}

/** A call's revaluer that has no backward grid: the forward equation, or Heston's integral, prices it in each shocked market. */
function* byForwardEquation({ base, model }: RiskRun, call: Trade): Task<Omit<Revaluer, 'value'>> {
  const { parameters } = yield* quietly(calibrateWhole(base, model));
  const revalue = function* (shock: Shock = {}): Task<Revalued> {
    const context = shockedContext(base, model, parameters, shock);
    const { maturity, strike = 0 } = buildContract(call, context.market, []);
    const { clock, forward, discount } = maturity;
    const { dynamics } = yield* MODELS[model].calibrate(context, clock);
    const marginal = MODELS[model].local ? localVolDynamics(dynamics.marginal, dynamics.dividends) : dynamics;
    const [[outOfMoney]] = yield* modelPrices(marginal, [{ clock, logStrikes: [Math.log(strike / forward)] }]);
    return { value: discount * (forward * outOfMoney + Math.max(0, forward - strike)) };
  };
  return { contract: buildContract(call, base.market, []), engine: 'pde', revalue };
}

/** Each gap as a percentage of that Greek's largest size over the trades, beyond what sampling accounts for. */
function compare(
  trades: Trade[],
  measured: Measured[],
  reference: Measured[],
  { tolerance, detail, sampled }: { tolerance: number; detail: string; sampled?: boolean },
): Outcome {
  const names = Object.keys(measured[0].values) as GreekName[];
  const series = names.map((name) => {
    const size = largest(reference.map(({ values }) => Math.abs(values[name] ?? 0)));
    const gaps = measured.map(({ values, uncertainty }, k) => {
      const gap = Math.abs((values[name] ?? NaN) - (reference[k].values[name] ?? NaN));
      const noise = sampled ? 1.5 * (uncertainty[name] ?? 0) : 0;
      return (100 * Math.max(0, gap - noise)) / size;
    });
    return { name, x: trades.map(({ id }) => id), y: gaps };
  });
  const chart = { x: 'Trade', y: 'Gap (% of the largest)', series };
  return judge(largest(series.flatMap(({ y }) => y)), tolerance, '% of the Greek', detail, chart);
}

const toleranceOf = (model: ModelId, usual: number): number => MODELS[model].tolerances?.greeks ?? usual;

const onFlatMarket: Check = {
  id: 'greeks',
  title: 'Greeks against closed forms',
  *run(context, model) {
    const flat = yield* flattened(context, model);
    const { spot, domestic, foreign } = flat.market.spec;
    const [{ time, atmVol, forward }] = flat.market.expiries;
    // Struck where no Greek is near zero.
    const strike = forward * Math.exp(atmVol * Math.sqrt(time) + (atmVol ** 2 * time) / 2);
    const measured = (yield* measure(
      new RiskRun(flat, model),
      { id: 'call', type: 'vanilla', option: 'call', strike, expiry: time },
      GREEK_NAMES,
    )).values as Greeks;
    const exact = callGreeks({ spot, strike, time, vol: atmVol, domestic: Number(domestic), foreign: Number(foreign) });
    const errors = GREEK_NAMES.map(
      (name) =>
        (100 * Math.abs(measured[name] - exact[name])) /
        Math.max(Math.abs(exact[name]), name === 'theta' ? (exact.vega * atmVol) / (4 * time) : 0),
    );
    const tolerance = toleranceOf(model, 1);
    return judge(
      largest(errors),
      tolerance,
      '% of the Greek',
      'A call on a flat market, with the model’s own randomness switched off.',
      { x: 'Greek', y: 'Error (%)', series: [{ name: 'Error', x: [...GREEK_NAMES], y: errors }] },
    );
  },
};

const acrossStrikes: Check = {
  id: 'greeks-strikes',
  title: 'Greeks across strikes',
  *run(context, model) {
    if (!hasGrid(MODELS[model])) return NO_GRID;
    const run = new RiskRun(context, model);
    const calls = callsAt(context, [-1.2, -0.6, 0, 0.6, 1.2]);
    const measured: Measured[] = [];
    const reference: Measured[] = [];
    for (const call of calls) {
      measured.push(yield* measure(run, call, SPOT_AND_VOL, 'pde'));
      reference.push(yield* quietly(computeGreeks(run, yield* byForwardEquation(run, call), [], SPOT_AND_VOL)));
    }
    const detail = 'Five calls on this market by the PDE, against the same bumps priced by the forward equation.';
    return compare(calls, measured, reference, { tolerance: toleranceOf(model, 3), detail });
  },
};

const betweenEngines: Check = {
  id: 'greeks-mc',
  title: 'PDE against Monte Carlo Greeks',
  *run(context, model) {
    if (!hasGrid(MODELS[model])) return NO_GRID;
    // Paths take three times the bumps, so the grid is given the same.
    const { risk, mc } = context.settings;
    const { settings } = context.workspace;
    const tripled = { ...risk, spotBump: Math.min(1, 3 * risk.spotBump), volBump: Math.min(0.5, 3 * risk.volBump) };
    const onGrid = new RiskRun(varied(context, { settings: { ...settings, risk: tripled } }), model);
    const onPaths = new RiskRun(
      varied(context, { settings: { ...settings, mc: { ...mc, paths: Math.max(64, mc.paths / 4) } } }),
      model,
    );
    const calls = callsAt(context, [-0.7, 0.7]);
    const names: GreekName[] = ['delta', 'gamma', 'vega'];
    const measured: Measured[] = [];
    const reference: Measured[] = [];
    for (const call of calls) {
      measured.push(yield* measure(onPaths, call, names, 'mc'));
      reference.push(yield* measure(onGrid, call, names, 'pde'));
    }
    const detail = 'Two calls on this market, on a quarter of the paths. The gaps are those beyond the sampling error.';
    return compare(calls, measured, reference, { tolerance: 3, detail, sampled: true });
  },
};

const ofRanges: Check = {
  id: 'greeks-range',
  title: 'Double no-touch Greeks',
  *run(context, model) {
    if (!hasGrid(MODELS[model])) return NO_GRID;
    const flat = yield* flattened(context, model);
    const [{ time, atmVol, forward }] = flat.market.expiries;
    const { spot } = flat.market.curves;
    const ranges = [0.7, 1, 1.4].map((score): Trade => {
      const lower = Math.min(spot, forward) * Math.exp(-score * atmVol * Math.sqrt(time));
      const upper = Math.max(spot, forward) * Math.exp(1.3 * score * atmVol * Math.sqrt(time));
      return {
        id: `${figure(lower, 4)} to ${figure(upper, 4)}`,
        type: 'touch',
        kind: 'no-touch',
        expiry: time,
        lower,
        upper,
      };
    });
    const run = new RiskRun(flat, model);
    const exact = new RiskRun(flat, 'bs');
    const measured: Measured[] = [];
    const reference: Measured[] = [];
    for (const range of ranges) {
      measured.push(yield* measure(run, range, [...SPOT_AND_VOL, 'theta'], 'pde'));
      reference.push(yield* measure(exact, range, [...SPOT_AND_VOL, 'theta']));
    }
    const detail =
      'Three ranges on a flat market by the PDE, with the model’s own randomness switched off, against the closed form.';
    return compare(ranges, measured, reference, { tolerance: toleranceOf(model, 2), detail });
  },
};

export const GREEK_CHECKS: Check[] = [onFlatMarket, acrossStrikes, betweenEngines, ofRanges];
