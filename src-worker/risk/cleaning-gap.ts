// A bump moves the cleaned smiles, while an edit moves the noisy quotes and they are cleaned again. The new smile bends in
// slightly other places, which a trade that reads the smile's slope can feel more than the move itself. This measures that.
import { figure, InputError, type Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { openContext } from '../models/open.ts';
import { MODELS } from '../models/registry.ts';
import { smallest } from '../numerics/arrays.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { valueContract, type Pricing } from '../pricing/engine-choice.ts';
import { sizeOf } from '../pricing/uncertainty.ts';
import type { Trade } from '../products/registry.ts';
import type { QuoteRow } from '../workspace/market-schema.ts';
import { shockedContext } from './shocks.ts';

/** As a share of the lowest at-the-money vol: clear of a grid's noise, and of most of the paths'. */
const MOVE = 0.01;
/** A gap is told if it is this share of the vega. */
const TOLD_SHARE = 0.1;
/** And if doubling the vol at that rate would move the trade by this share of its size: 0.5% of a far digital's vega. */
const TOLD_SIZE = 1e-3;

function raised(row: QuoteRow, step: number): QuoteRow {
  const { atm, pillars, vols } = row;
  if (atm !== undefined) return { ...row, atm: atm + step };
  if (!pillars) return { ...row, vols: vols?.map((vol) => vol + step) };
  return { ...row, pillars: Object.fromEntries(Object.entries(pillars).map(([label, vol]) => [label, vol + step])) };
}

export interface PricedLeg {
  leg: Trade;
  pricing: Pricing;
}

/** Both are empty unless the gap is too wide to pass over. */
interface VegaCheck {
  editedVega?: number;
  warnings: Warning[];
}

/** The two moved markets, which the trades under one model share. */
export class CleaningGap {
  private markets?: { bumped: Context; edited: Context };
  private readonly base: Context;
  private readonly horizon: number;
  private readonly vol: number;

  constructor(base: Context, horizon: number) {
    this.base = base;
    this.horizon = horizon;
    this.vol = smallest(base.market.expiries.map(({ atmVol }) => atmVol));
  }

  /** Compares a trade's vega with that which an edit of every quote shows. */
  *check({ id }: Trade, legs: PricedLeg[], vega: number, uncertainty = 0): Task<VegaCheck> {
    const { name, ownVols } = MODELS[legs[0].pricing.model];
    if (this.base.market === this.base.quoted || ownVols) return { warnings: [] };
    let gap = 0;
    let size = 0;
    for (const { leg, pricing } of legs) {
      const { notional = 1 } = leg;
      gap += notional * (yield* quietly(this.gapOf(pricing)));
      size += Math.abs(notional) * sizeOf(pricing);
    }
    const least = Math.max(TOLD_SHARE * Math.abs(vega), (TOLD_SIZE * size) / this.vol, uncertainty);
    if (Math.abs(gap) <= least) return { warnings: [] };
    const editedVega = vega + gap;
    const message = `Trade ${JSON.stringify(id)}: its vega under ${name} is ${figure(vega / 100, 3)} a vol point on the cleaned smiles, but about ${figure(editedVega / 100, 2)} when the quotes themselves rise and are cleaned again. They are too noisy to fix it more closely.`;
    return { editedVega, warnings: [{ code: 'vega-gap', message }] };
  }

  private *gapOf(pricing: Pricing): Task<number> {
    if (pricing.contract.maturity.clock <= 0) return 0;
    try {
      this.markets ??= yield* this.movedMarkets(pricing);
      const { edited, bumped } = this.markets;
      return ((yield* this.valueOn(edited, pricing)) - (yield* this.valueOn(bumped, pricing))) / (MOVE * this.vol);
    } catch (error) {
      // Quotes that cannot be raised have no edit to compare with.
      if (error instanceof InputError) return 0;
      throw error;
    }
  }

  /** Both hold the model's parameters, so that the cleaning is all that differs. */
  private *movedMarkets({ model, calibration: { parameters } }: Pricing): Task<{ bumped: Context; edited: Context }> {
    const { workspace, cache } = this.base;
    const step = MOVE * this.vol;
    const bumped = shockedContext(this.base, model, parameters, { vol: step });
    const market = { ...workspace.market, quotes: workspace.market.quotes.map((row) => raised(row, step)) };
    return { bumped, edited: yield* openContext({ ...bumped.workspace, market }, cache.branch()) };
  }

  private *valueOn(context: Context, pricing: Pricing): Task<number> {
    const horizon = Math.max(this.horizon, pricing.contract.maturity.clock);
    const calibration = yield* MODELS[pricing.model].calibrate(context, horizon);
    return (yield* valueContract({ ...pricing, context, calibration })).value;
  }
}
