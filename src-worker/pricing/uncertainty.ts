// A bound on a price's whole numerical error, good 19 times in 20, and the refinement that keeps it small. Each source
// of error is measured apart, by a run that changes it alone, so that two cannot hide each other.
import type { Contract } from '../contracts/contract.ts';
import type { Dynamics } from '../engines/dynamics.ts';
import { isRandom } from '../engines/factors/registry.ts';
import { priceByLattice } from '../engines/lattice/price.ts';
import { type Judged, planSteps, settle } from '../engines/monte-carlo/accuracy.ts';
import { hasExactSteps } from '../engines/monte-carlo/pair-run.ts';
import { priceOnGrid } from '../engines/pde/price.ts';
import type { Valuation } from '../engines/valuation.ts';
import type { Warning } from '../format/errors.ts';
import { atmVariance } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import type { Calibration } from '../models/model.ts';
import { dynamicsFor, MODELS } from '../models/registry.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { isStrip } from '../products/terms/terms.ts';
import { isGridChosen, scaledGrid } from '../workspace/settings.ts';
import { checkFinite, type Pricing, refinedGrid, valueContract } from './engine-choice.ts';

/** How many times finer than the settings the calibration's grid is, and the engine's grid or steps. */
export interface Refinement {
  calibration: number;
  engine: number;
  /** Of a simulation, once it is known: a tolerance may stop it short of the settings' number. */
  paths?: number;
}

export const UNREFINED: Refinement = { calibration: 1, engine: 1 };

export interface Assessed extends Valuation {
  uncertainty: number;
  refinement: Refinement;
  warnings?: Warning[];
}

/** A pricing whose value on the settings' own grid may be known already, so that it is not solved for again. */
export interface BegunPricing extends Pricing {
  firstSolve?: Valuation;
}

/** What a measured change is multiplied by to bound the error. A second-order scheme's would be a third. */
const SAFETY = { grid: 0.45, calibration: 0.7, lattice: 1.5 };
/** As shares of the contract's `sizeOf`: an uncertainty above the first is refined, and none is below the second. */
const TOLERANCE = 5e-4;
const LEAST = 2e-6;

/** What the error is judged against: a cash payout, or six at-the-money premiums for anything that grows with spot. */
export function sizeOf({ context, contract, engine }: Pricing): number {
  const deviation = Math.sqrt(atmVariance(context.market, contract.maturity.clock));
  // A grid's error adds up over a strip's fixings. A quarter of their number holds a monthly year to about 5 bp of one.
  const fixings = engine === 'pde' && contract.terms.kind === 'path' ? contract.terms.fixings.length : 0;
  return contract.paysCash ? contract.unit : contract.unit * Math.min(1, 2.5 * deviation) * Math.max(1, fixings / 4);
}

/** The context with its grid `scale` times as fine, and with the model's fitted parameters held. */
function onGrid(context: Context, { parameters }: Calibration, scale: number): Context {
  if (scale === 1) return context;
  const { workspace, settings } = context;
  return {
    ...context,
    workspace: { ...workspace, models: { ...workspace.models, ...parameters } },
    settings: { ...settings, pde: scaledGrid(settings.pde, scale) },
  };
}

export function* calibrationAt({ context, model, calibration, contract }: Pricing, scale: number): Task<Calibration> {
  if (scale === 1 || !MODELS[model].local) return calibration;
  return yield* quietly(MODELS[model].calibrate(onGrid(context, calibration, scale), contract.maturity.clock));
}

/** The dynamics from a calibration half as fine as that at `scale`, unless the model has no such grid. */
function* coarserDynamics(pricing: Pricing, scale: number): Task<Dynamics | undefined> {
  const { dynamics } = yield* calibrationAt(pricing, scale / 2);
  return dynamics.local === pricing.calibration.dynamics.local && scale === 1 ? undefined : dynamics;
}

/** Each further axis makes a finer grid dearer. */
function finestFor({ factor, rates }: Dynamics, { terms }: Contract): Refinement {
  if (rates) return { calibration: 1, engine: 2 };
  if (isStrip(terms) && terms.strip.room < Infinity) return { calibration: 2, engine: 2 };
  return isRandom(factor) ? { calibration: 2, engine: 4 } : { calibration: 4, engine: 16 };
}

/** The part of a grid price's uncertainty that its first solve shows. Unless the grid is refined, the rest only adds. */
export const firstUncertainty = (pricing: Pricing, { gridError = 0 }: Valuation): number =>
  SAFETY.grid * 3 * gridError + LEAST * sizeOf(pricing);

function* assessGrid({ firstSolve, ...pricing }: BegunPricing): Task<Assessed> {
  const { context, model } = pricing;
  const finest = finestFor(pricing.calibration.dynamics, pricing.contract);
  const size = sizeOf(pricing);
  for (let refinement = UNREFINED; ;) {
    const calibration = yield* calibrationAt(pricing, refinement.calibration);
    const known = refinement === UNREFINED ? firstSolve : undefined;
    const valuation = known ?? (yield* valueContract({ ...pricing, calibration }, refinement.engine));
    const { dynamics, contract } = dynamicsFor(context, model, calibration, pricing.contract);
    const settings = refinedGrid(context.settings.pde, refinement.engine);
    const [coarse, fine] = valuation.estimates ?? [];
    const finerInTime = yield* priceOnGrid(dynamics, contract, settings, { space: 1, time: 2 });
    const coarser = yield* coarserDynamics(pricing, refinement.calibration);
    const onCoarser = coarser ? yield* priceOnGrid(coarser, contract, settings, { space: 1, time: 1 }) : coarse;
    const changes = Math.abs(fine - finerInTime) + Math.abs(finerInTime - coarse);
    const ofGrid = SAFETY.grid * Math.max(changes, 3 * (valuation.gridError ?? 0));
    const ofCalibration = SAFETY.calibration * Math.abs(onCoarser - coarse);
    const uncertainty = ofGrid + ofCalibration + LEAST * size;
    const allowed = TOLERANCE * Math.max(size, Math.abs(valuation.value));
    const doubled = (key: 'engine' | 'calibration', error: number): number =>
      error > allowed / 2 ? Math.min(finest[key], 2 * refinement[key]) : refinement[key];
    // The two calibrations' prices differ by some of the grid's error too, so a rough grid is refined first.
    const next = {
      engine: doubled('engine', ofGrid),
      calibration: doubled('calibration', ofCalibration > ofGrid / 2 ? ofCalibration : 0),
    };
    const isFinest = next.engine === refinement.engine && next.calibration === refinement.calibration;
    if (uncertainty <= allowed || isFinest || isGridChosen(context.workspace.settings))
      return { ...valuation, uncertainty, refinement };
    refinement = next;
  }
}

function* assessLattice(pricing: Pricing): Task<Assessed> {
  const { context, model, calibration } = pricing;
  const valuation = yield* valueContract(pricing);
  const { dynamics, contract } = dynamicsFor(context, model, calibration, pricing.contract);
  const { halfWidth, stepDays } = context.settings.lattice;
  const coarser = (yield* coarserDynamics(pricing, 1)) ?? dynamics;
  const onFewerNodes = yield* priceByLattice(coarser, contract, { stepDays, halfWidth: Math.ceil(halfWidth / 2) });
  const ofNodes = Math.abs(onFewerNodes.value + contract.settled - valuation.value);
  const uncertainty = SAFETY.lattice * (valuation.gridError ?? 0) + ofNodes + LEAST * sizeOf(pricing);
  return { ...valuation, uncertainty, refinement: UNREFINED };
}

export interface PathPlan {
  /** A bound on what the steps and the calibration add to a unit's error. */
  bias: number;
  refinement: Refinement;
}

export function simulationOf(pricing: Pricing): Judged {
  const { context, model, calibration, contract } = pricing;
  const settings = context.settings.mc;
  const size = sizeOf(pricing);
  return {
    ...dynamicsFor(context, model, calibration, contract),
    settings,
    size,
    paysCash: !!contract.paysCash,
    allowedBias: TOLERANCE * size,
    leastBias: LEAST * size,
    target: settings.tolerance && settings.tolerance * contract.unit,
  };
}

function* coarserForPaths(pricing: Pricing): Task<Dynamics | undefined> {
  return hasExactSteps(simulationOf(pricing)) ? undefined : yield* coarserDynamics(pricing, 1);
}

/** Contracts of one expiry under one model, by Monte Carlo on shared paths. */
export function* assessTogether(pricings: Pricing[]): Task<(Assessed & PathPlan)[]> {
  const results = yield* settle(pricings.map(simulationOf), yield* coarserForPaths(pricings[0]));
  return results.map(({ value, refinement, paths, ...rest }, n) => ({
    ...rest,
    value: value + pricings[n].contract.settled,
    refinement: { calibration: 1, engine: refinement, paths },
  }));
}

function* assessPaths(pricing: Pricing): Task<Assessed & PathPlan> {
  const [assessed] = yield* assessTogether([pricing]);
  checkFinite(assessed);
  return assessed;
}

/** Only a tolerance needs the whole simulation for this, and the plan then has its uncertainty. */
export function* planPaths(pricing: Pricing): Task<PathPlan & { uncertainty?: number }> {
  if (pricing.context.settings.mc.tolerance) return yield* assessPaths(pricing);
  const [{ bias, refinement }] = yield* planSteps([simulationOf(pricing)], yield* coarserForPaths(pricing));
  return { bias, refinement: { calibration: 1, engine: refinement } };
}

/** The value of one unit with its uncertainty. Throws `Unsupported` where the pairing cannot be priced. */
export function* assess(pricing: BegunPricing): Task<Assessed> {
  const { model, contract, engine } = pricing;
  const { closedForm, closedFormOnly } = MODELS[model];
  if (contract.maturity.clock > 0 && !closedFormOnly) {
    if (engine === 'pde') return yield* assessGrid(pricing);
    if (engine === 'lattice') return yield* assessLattice(pricing);
    if (engine === 'mc') return yield* assessPaths(pricing);
  }
  const valuation = yield* valueContract(pricing);
  const accuracy = contract.maturity.clock > 0 ? (closedForm?.accuracy ?? 0) : 0;
  return { ...valuation, uncertainty: accuracy * contract.unit, refinement: UNREFINED };
}

/** The refinement that `assess` would settle on, without a whole simulation. */
export function* refinementFor(pricing: Pricing): Task<Refinement> {
  if (pricing.contract.maturity.clock <= 0 || MODELS[pricing.model].closedFormOnly) return UNREFINED;
  if (pricing.engine === 'mc') return (yield* planPaths(pricing)).refinement;
  return pricing.engine === 'pde' ? (yield* assessGrid(pricing)).refinement : UNREFINED;
}

/** The uncertainty above which a price is warned of. */
export const warnedAbove = (pricing: Pricing, value: number): number =>
  4 * TOLERANCE * Math.max(sizeOf(pricing), Math.abs(value));
