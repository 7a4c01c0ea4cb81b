// Prices in a shocked market. Stochastic-vol and rate parameters are held, and the local part is calibrated again.
import { type Context, contextAsQuoted } from '../../models/context.ts';
import type { Calibration } from '../../models/model.ts';
import { MODELS } from '../../models/registry.ts';
import { quietly, type Task } from '../../numerics/task.ts';
import { buildContract } from '../../products/build.ts';
import type { Contract } from '../../products/contract.ts';
import { nearer } from '../../products/trade-context.ts';
import { resolveMarket } from '../../smile/market.ts';
import type { QuoteRow } from '../../workspace/market-schema.ts';
import type { EngineId, ModelId, ModelSettings } from '../../workspace/model-schema.ts';
import type { Trade } from '../../workspace/trade-schema.ts';
import { calibrateWhole } from '../calibration.ts';
import { defaultEngine, valueContract } from '../valuation.ts';
import { moveQuotes, parallelMove, type QuoteMove } from './quote-moves.ts';

export interface Shock {
  /** The new spot. */
  spot?: number;
  /** Added to every quoted vol. */
  vol?: number;
  domestic?: number;
  foreign?: number;
  /** Years that pass, with the quotes standing as quoted. */
  age?: number;
  /** Any other move of the quotes, of all rows or of one. */
  quotes?: { move: QuoteMove; row?: number };
}

/** Heston has no local part to carry a move of the vols, so its own vols √v₀ and √θ move instead. */
function withHestonVols(models: ModelSettings, shift: number): ModelSettings {
  const moved = (variance = 0): number => Math.max(Math.sqrt(variance) + shift, 0.01 * Math.sqrt(variance)) ** 2;
  const { v0, periods = [] } = models.heston ?? {};
  return {
    ...models,
    heston: { v0: moved(v0), periods: periods.map((period) => ({ ...period, theta: moved(period.theta) })) },
  };
}

/** The context after a shock. `parameters` are the model's own, which it keeps. */
export function shockedContext(
  base: Context,
  model: ModelId,
  parameters: ModelSettings,
  { spot, vol = 0, domestic, foreign, quotes }: Shock,
): Context {
  const { workspace, settings, cache } = base;
  const curves = { spot, domestic, foreign };
  let { market } = base;
  for (const { move, row } of [
    ...(vol ? [{ move: parallelMove(vol), row: undefined }] : []),
    ...(quotes ? [quotes] : []),
  ]) {
    market = resolveMarket({ ...market.spec, quotes: moveQuotes(market, move, row) });
  }
  const rows = [...market.spec.quotes];
  const { sticky } = settings.risk;
  if (sticky !== 'quoted' && (spot ?? domestic ?? foreign) !== undefined) {
    const moved = resolveMarket(market.spec, curves).expiries;
    market.expiries.forEach(({ row, points, forward }, n) => {
      const { expiry, delivery, strikes }: QuoteRow = rows[row];
      const scale = sticky === 'delta' ? moved[n].forward / forward : 1;
      if (sticky === 'strike' || strikes)
        rows[row] = {
          expiry,
          delivery,
          strikes: points.map(({ strike }) => strike * scale),
          vols: points.map((point) => point.vol),
        };
    });
  }
  const shift = vol + (quotes?.move.atm(market.expiries[0].atmVol) ?? 0);
  const models = {
    ...workspace.models,
    ...(model === 'heston' && shift ? withHestonVols(parameters, shift) : parameters),
  };
  return contextAsQuoted({ ...workspace, market: { ...market.spec, quotes: rows }, models }, cache.branch(), curves);
}

/**
 * Brings the ex-dates nearer along with the trade's own dates. It changes a context that has just been made, since a
 * dated workspace cannot state part of a day.
 */
function withAgedDividends(context: Context, age: number): Context {
  const { curves, timeline } = context.market;
  for (const dividend of curves.dividends) dividend.exDate = nearer(dividend.exDate, age, timeline);
  return { ...context, marketKey: `${context.marketKey} aged ${age}` };
}

/** One trade under one model, ready to be priced after any shock. */
export interface Revaluer {
  contract: Contract;
  engine: EngineId;
  /** The present value for the trade's notional. */
  value(shock?: Shock): Task<number>;
}

/** Shocked markets, shared by the trades of one run. */
export class RiskRun {
  readonly base: Context;
  readonly model: ModelId;
  private readonly contexts = new Map<string, Context>();

  constructor(base: Context, model: ModelId) {
    this.base = base;
    this.model = model;
  }

  *revaluer(given: Trade, chosenEngine?: EngineId): Task<Revaluer> {
    const { base, model } = this;
    const contract = buildContract(given, base.market, ['trade']);
    const engine = chosenEngine ?? defaultEngine(model, contract);
    const calibration = yield* calibrateWhole(base, model, contract.maturity.clock);
    // A strike given by delta is struck today, and stays.
    const trade = contract.strike === undefined ? given : ({ ...given, strike: contract.strike } as Trade);
    // No move of spot brings a touched trade back.
    const touched = contract.warnings.some(({ code }) => code === 'touched');
    const value = (shock: Shock = {}): Task<number> => quietly(this.value(trade, touched, engine, calibration, shock));
    return { contract, engine, value };
  }

  private contextAfter(parameters: ModelSettings, { age, ...shock }: Shock): Context {
    const shocked = (): Context => shockedContext(this.base, this.model, parameters, shock);
    if (age && this.base.market.curves.dividends.length) return withAgedDividends(shocked(), age);
    if (shock.quotes) return shocked();
    const key = JSON.stringify(shock);
    const context = this.contexts.get(key) ?? shocked();
    if (this.contexts.size > 40) this.contexts.clear();
    this.contexts.set(key, context);
    return context;
  }

  private *value(
    trade: Trade,
    touched: boolean,
    engine: EngineId,
    { parameters }: Calibration,
    shock: Shock,
  ): Task<number> {
    const context = this.contextAfter(parameters, shock);
    const contract = buildContract(trade, context.market, ['trade'], shock.age, touched);
    // A bootstrapped model is calibrated only as far as the trade needs.
    const calibration = yield* MODELS[this.model].calibrate(context, contract.maturity.clock);
    return (trade.notional ?? 1) * (yield* valueContract(context, this.model, calibration, contract, engine)).value;
  }
}
