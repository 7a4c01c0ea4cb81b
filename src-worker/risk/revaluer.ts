// Prices in shocked markets, which the trades of one run share.
import { buildContract } from '../contracts/build.ts';
import type { Contract } from '../contracts/contract.ts';
import { isRandom } from '../engines/factors/registry.ts';
import type { Valuation } from '../engines/valuation.ts';
import type { Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import type { Calibration } from '../models/model.ts';
import { type ModelId, MODELS } from '../models/registry.ts';
import { largest } from '../numerics/arrays.ts';
import { identify, Recent } from '../numerics/caches.ts';
import { instant, quietly, type Task } from '../numerics/task.ts';
import { preparePricing, type Pricing, valueContract } from '../pricing/engine-choice.ts';
import { withPaths } from '../pricing/shared-paths.ts';
import { type Assessed, type Refinement, refinementFor } from '../pricing/uncertainty.ts';
import { legsOf, type Trade } from '../products/registry.ts';
import { isAmerican } from '../products/terms/terms.ts';
import { type EngineId, isFittedMixing, type ModelSettings } from '../workspace/model-schema.ts';
import { isGridChosen, scaledGrid } from '../workspace/settings.ts';
import { contractAfterDays } from './later.ts';
import { ShockWarnings } from './shock-warnings.ts';
import { marketAges, type Shock, shockedContext } from './shocks.ts';

/** A present value, and the estimates that it was made from. */
export type Revalued = Pick<Valuation, 'value' | 'estimates'>;

/** One trade under one model, ready to be priced after any shock, always on the grid or steps of its own price. */
export interface Revaluer {
  contract: Contract;
  engine: EngineId;
  /** The present value for the trade's notional. */
  value(shock?: Shock): Task<number>;
  revalue(shock?: Shock): Task<Revalued>;
  /** The same on a lighter grid, where the price is dear and smooth. */
  revalueLightly?(shock: Shock): Task<Revalued>;
}

/** What stays the same through all of one trade's shocks. */
interface Held {
  trade: Trade;
  touched: boolean;
  engine: EngineId;
  calibration: Calibration;
  refinement: Refinement;
}

const forNotional = ({ notional = 1 }: Trade, { value, estimates }: Revalued): Revalued => ({
  value: notional * value,
  estimates: estimates?.map((estimate) => notional * estimate),
});

const LIGHTER_GRID = 0.5;

/** A two-factor price with no free boundary, on a grid that the user has left alone. */
const isSmooth = ({ context, calibration: { dynamics }, contract }: Pricing): boolean =>
  isRandom(dynamics.factor) &&
  !dynamics.rates &&
  !isAmerican(contract.terms) &&
  !isGridChosen(context.workspace.settings);

const MIXING_HELD: Warning = {
  code: 'mixing-held',
  message:
    'The mixing is fitted to the exotic quotes, and these figures hold it as fitted. An edit of the market fits it again, so prices will not move as they predict; give it as numbers to hold it.',
};

/** The latest expiry among the trades, on the model's clock. */
export function horizonOf({ market: { timeline } }: Context, trades: Trade[]): number {
  const clockOf = ({ id, expiry, cut }: Trade): number =>
    timeline.atCut(timeline.dayOf(expiry, `Trade ${JSON.stringify(id)}`, ['trade', 'expiry']), cut).clock;
  return largest([0, ...trades.flatMap(legsOf).map(clockOf)]);
}

/** Shocked markets, shared by the trades of one run. */
export class RiskRun {
  readonly base: Context;
  readonly model: ModelId;
  private readonly contexts = new Recent<Context>(48);
  /** The latest moves of single quotes, which the trades take in turn. */
  private readonly quoteContexts = new Recent<Context>(2);
  private readonly horizon: number;
  private readonly notes: ShockWarnings;

  /** Each shocked market is calibrated to `horizon` once, for all the trades that end by then. */
  constructor(base: Context, model: ModelId, horizon = 0) {
    this.horizon = horizon;
    this.base = base;
    this.model = model;
    this.notes = new ShockWarnings(base);
  }

  /** What the shocked markets and their calibrations have warned of since the last call, and the base did not. */
  takeWarnings(): Warning[] {
    return this.notes.take();
  }

  /** Takes note of the unshocked calibration. */
  expect(calibration: Calibration): void {
    this.notes.expect(calibration);
    const key = MODELS[this.model].mixing;
    if (key && isFittedMixing(this.base.workspace.models?.[key]?.mixing)) this.notes.add(MIXING_HELD);
  }

  *calibrateAfter(parameters: ModelSettings, shock: Shock, scale = 1, clock = 0): Task<Calibration> {
    const context = this.contextAfter(parameters, shock);
    const settings = { ...context.settings, pde: scaledGrid(context.settings.pde, scale) };
    // A bootstrapped model is calibrated only as far as the trades need.
    const calibration = yield* MODELS[this.model].calibrate({ ...context, settings }, Math.max(clock, this.horizon));
    this.notes.hear(context, calibration, shock);
    return calibration;
  }

  *revaluer(given: Trade, chosenEngine?: EngineId, price?: Assessed): Task<Revaluer> {
    const pricing = yield* preparePricing(this.base, this.model, given, chosenEngine);
    const { contract, engine, calibration } = pricing;
    const refinement = price?.refinement ?? (yield* refinementFor(pricing));
    this.expect(calibration);
    // A strike given by delta is struck today, and stays.
    const trade = contract.strike === undefined ? given : ({ ...given, strike: contract.strike } as Trade);
    // No move of spot brings a touched trade back.
    const touched = contract.warnings.some(({ code }) => code === 'touched');
    const held = { trade, touched, engine, calibration, refinement };
    const hasLighterGrid = engine === 'pde' && refinement.engine === 1 && isSmooth(pricing);
    // With the quotes as they stand, no shock at all is the price that is already known.
    const unshocked = JSON.stringify({ spot: contract.carry.spot });
    const known = hasLighterGrid && this.base.settings.risk.sticky === 'quoted' ? price : undefined;
    const revalue = (shock: Shock = {}): Task<Revalued> =>
      known && JSON.stringify(shock) === unshocked
        ? instant(() => forNotional(trade, known))
        : quietly(this.revalue(held, shock));
    const lighter = { ...held, refinement: { ...refinement, engine: LIGHTER_GRID } };
    const revalueLightly = hasLighterGrid
      ? (shock: Shock): Task<Revalued> => quietly(this.revalue(lighter, shock))
      : undefined;
    const value = function* (shock?: Shock): Task<number> {
      return (yield* revalue(shock)).value;
    };
    return { contract, engine, value, revalue, revalueLightly };
  }

  private contextAfter(parameters: ModelSettings, given: Shock): Context {
    const shock = marketAges(this.base.market) ? given : { ...given, age: undefined };
    const shocked = (): Context => shockedContext(this.base, this.model, parameters, shock);
    if (shock.quotes) return this.quoteContexts.obtain(`${identify(shock.quotes)} ${JSON.stringify(shock)}`, shocked);
    return this.contexts.obtain(JSON.stringify(shock), shocked);
  }

  private *revalue({ trade, touched, engine, calibration: base, refinement }: Held, shock: Shock): Task<Revalued> {
    const context = this.contextAfter(base.parameters, shock);
    const { age, days, spot } = shock;
    const contract = days
      ? contractAfterDays(trade, [this.base.market, context.market], { days, spot }, touched)
      : buildContract(trade, context.market, ['trade'], { age, touched });
    const calibration = yield* this.calibrateAfter(
      base.parameters,
      shock,
      refinement.calibration,
      contract.maturity.clock,
    );
    const valuation = yield* valueContract(
      { context: withPaths(context, refinement.paths), model: this.model, calibration, contract, engine },
      refinement.engine,
    );
    return forNotional(trade, valuation);
  }
}
