// One contract under one model: picks the engine and runs it.
import type { Contract } from '../contracts/contract.ts';
import { priceByLattice } from '../engines/lattice/price.ts';
import { priceByPaths } from '../engines/monte-carlo/simulate.ts';
import { priceByPde } from '../engines/pde/price.ts';
import { Unsupported, type Valuation } from '../engines/valuation.ts';
import type { Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import type { Calibration } from '../models/model.ts';
import { dynamicsFor, type ModelId, MODELS } from '../models/registry.ts';
import type { Task } from '../numerics/task.ts';
import { payoffAt } from '../products/terms/payoff.ts';
import type { EngineId } from '../workspace/model-schema.ts';
import { type PdeSettings, scaledGrid } from '../workspace/settings.ts';

export function defaultEngine(model: ModelId, contract: Contract): EngineId {
  if (MODELS[model].closedFormOnly || MODELS[model].closedForm?.covers(contract)) return 'analytic';
  return contract.terms.kind === 'path' || MODELS[model].pathsOnly ? 'mc' : 'pde';
}

/** Spot and time take the whole refinement. The factor's axis takes its root, and the rates' none: they are smooth, and dear. */
export const refinedGrid = (pde: PdeSettings, refinement: number): PdeSettings => ({
  ...scaledGrid(pde, refinement),
  factorNodes: scaledGrid(pde, Math.sqrt(refinement)).factorNodes,
  rateNodes: pde.rateNodes,
});

/** On its expiry date a contract is worth what it pays at today's spot. */
function valueAtExpiry({ terms, carry, maturity }: Contract): number {
  if (maturity.time < 0) return 0;
  let total = 0;
  if (terms.kind === 'path')
    terms.cashflows(
      Float64Array.from(terms.fixings, () => carry.spot),
      (_, amount) => (total += amount),
    );
  else total = payoffAt(terms.kind === 'terminal' ? terms.payoff : terms.ifClear, carry.spot);
  return total * maturity.discount;
}

function* runEngine(
  context: Context,
  id: ModelId,
  calibration: Calibration,
  given: Contract,
  engine: EngineId,
  refinement: number,
): Task<Valuation & { warnings?: Warning[] }> {
  const model = MODELS[id];
  if (given.maturity.clock <= 0) return { value: valueAtExpiry(given) };
  if (engine === 'analytic') {
    if (!model.closedForm?.covers(given))
      throw new Unsupported(
        model.closedFormOnly
          ? 'it prices only vanillas, digitals, and touches and barriers without a window'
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

/** The value of one unit, with `refinement` times the settings' nodes and steps. Throws `Unsupported` where the pairing cannot be priced. */
export function* valueContract(
  context: Context,
  model: ModelId,
  calibration: Calibration,
  contract: Contract,
  engine = defaultEngine(model, contract),
  refinement = 1,
): Task<Valuation & { warnings?: Warning[] }> {
  const valuation = yield* runEngine(context, model, calibration, contract, engine, refinement);
  if (!Number.isFinite(valuation.value))
    throw new Unsupported('the solve did not give a finite number; try a finer grid or milder parameters');
  return { ...valuation, value: valuation.value + contract.settled };
}
