// One contract under one model: picks the engine and runs it.
import { buildContract } from '../contracts/build.ts';
import type { Contract } from '../contracts/contract.ts';
import { priceByLattice } from '../engines/lattice/price.ts';
import { priceByPaths } from '../engines/monte-carlo/simulate.ts';
import { checkPdeSize, priceByPde } from '../engines/pde/price.ts';
import { Unsupported, type Valuation } from '../engines/valuation.ts';
import type { Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { hasGrid, type Calibration } from '../models/model.ts';
import { dynamicsFor, MODELS, type ModelId } from '../models/registry.ts';
import { largest, last } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import type { Trade } from '../products/registry.ts';
import { isStrip } from '../products/terms/terms.ts';
import type { EngineId } from '../workspace/model-schema.ts';
import { scaledGrid, type PdeSettings } from '../workspace/settings.ts';
import { calibrateWhole } from './calibration.ts';

/** One contract under one calibrated model. */
export interface Pricing {
  context: Context;
  model: ModelId;
  calibration: Calibration;
  contract: Contract;
  engine: EngineId;
}

/** With the rates' axes, a strip of more fixings than a year's weeks takes several times as long as its paths do. */
const MOST_FIXINGS_WITH_RATES = 53;

/** A strip goes on the grid where the settings ask for that, and where the model can take it there. */
export function defaultEngine({ settings }: Context, model: ModelId, contract: Contract): EngineId {
  const { closedFormOnly, closedForm, pathsOnly, randomRates } = MODELS[model];
  const { terms } = contract;
  if (closedFormOnly || closedForm?.covers(contract)) return 'analytic';
  if (pathsOnly) return 'mc';
  if (terms.kind !== 'path') return 'pde';
  const isTooDear = randomRates && terms.fixings.length > MOST_FIXINGS_WITH_RATES;
  return isStrip(terms) && !isTooDear ? settings.stripEngine : 'mc';
}

/** Refuses a grid that is too large for any of the contracts, before the long calibration that would precede it. */
export function* checkGrids(context: Context, model: ModelId, contracts: Contract[], engine?: EngineId): Task<void> {
  const { outline } = MODELS[model];
  const onGrid = contracts.filter(
    (contract) =>
      contract.maturity.clock > 0 &&
      (contract.terms.kind !== 'path' || isStrip(contract.terms)) &&
      (engine ?? defaultEngine(context, model, contract)) === 'pde',
  );
  if (!outline || !hasGrid(MODELS[model]) || !onGrid.length) return;
  const horizon = largest([last(context.market.expiries).clock, ...onGrid.map(({ maturity }) => maturity.clock)]);
  const dynamics = yield* outline(context, horizon);
  for (const contract of onGrid) checkPdeSize(dynamics, contract, context.settings.pde);
}

/** Calibrates as far as the trade needs. `engine` is by default the best one for it. */
export function* preparePricing(context: Context, model: ModelId, trade: Trade, engine?: EngineId): Task<Pricing> {
  const contract = buildContract(trade, context.market, ['trade']);
  yield* checkGrids(context, model, [contract], engine);
  const calibration = yield* calibrateWhole(context, model, contract.maturity.clock);
  return { context, model, calibration, contract, engine: engine ?? defaultEngine(context, model, contract) };
}

/** Spot and time take the whole refinement. The factor's axis takes its root, and the rates' none: they are smooth, and dear. */
export const refinedGrid = (pde: PdeSettings, refinement: number): PdeSettings => ({
  ...scaledGrid(pde, refinement),
  factorNodes: scaledGrid(pde, Math.sqrt(refinement)).factorNodes,
  rateNodes: pde.rateNodes,
});

function* runEngine(
  { context, model: id, calibration, contract: given, engine }: Pricing,
  refinement: number,
): Task<Valuation & { warnings?: Warning[] }> {
  const model = MODELS[id];
  if (given.maturity.clock <= 0) return { value: 0 };
  if (engine === 'analytic') {
    if (!model.closedForm?.covers(given))
      throw new Unsupported(
        model.closedFormOnly
          ? 'it prices only vanillas, digitals, and touches and barriers that are always watched'
          : 'it has no closed form',
      );
    return model.closedForm.value(context, calibration, given);
  }
  if (model.closedFormOnly) throw new Unsupported('it is a formula with no dynamics, so its only engine is analytic');
  const { dynamics, contract } = dynamicsFor(context, id, calibration, given);
  if (engine === 'mc') return yield* priceByPaths({ dynamics, contract, settings: context.settings.mc, refinement });
  if (engine === 'lattice') return yield* priceByLattice(dynamics, contract, context.settings.lattice);
  return yield* priceByPde(dynamics, contract, refinedGrid(context.settings.pde, refinement));
}

export function checkFinite({ value }: Valuation): void {
  if (!Number.isFinite(value))
    throw new Unsupported('the solve did not give a finite number; try a finer grid or milder parameters');
}

/** The value of one unit, with `refinement` times the settings' nodes and steps. Throws `Unsupported` where the pairing cannot be priced. */
export function* valueContract(pricing: Pricing, refinement = 1): Task<Valuation & { warnings?: Warning[] }> {
  const valuation = yield* runEngine(pricing, refinement);
  checkFinite(valuation);
  return { ...valuation, value: valuation.value + pricing.contract.settled };
}
