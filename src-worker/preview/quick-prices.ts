// Prices on a coarse grid, from a model that is calibrated only as far as the trade's expiry.
import { buildContract } from '../contracts/build.ts';
import type { Contract } from '../contracts/contract.ts';
import { priceOnGrid } from '../engines/pde/price.ts';
import type { Context } from '../models/context.ts';
import type { Calibration } from '../models/model.ts';
import { dynamicsFor, MODELS, type ModelId } from '../models/registry.ts';
import { sum } from '../numerics/arrays.ts';
import { oncePer, Recent } from '../numerics/caches.ts';
import { finish } from '../numerics/task.ts';
import { defaultEngine, valueContract } from '../pricing/engine-choice.ts';
import { unitOfPrice } from '../pricing/ladder.ts';
import { legsOf, type Trade } from '../products/registry.ts';
import type { PdeSettings } from '../workspace/settings.ts';

interface Level {
  calibration: Partial<PdeSettings>;
  pricing: Partial<PdeSettings>;
  /** It serves a job that it prices within this share of the payout or notional. */
  near: number;
}

const grid = (spotNodes: number, factorNodes: number, timeSteps: number): Partial<PdeSettings> => ({
  spotNodes,
  factorNodes,
  timeSteps,
});

/** From the quickest. The first is one solve with no extrapolation: it follows a quote, but not the mixing. */
export const LEVELS: Level[] = [
  { calibration: grid(60, 17, 24), pricing: { ...grid(80, 25, 24), extrapolation: false }, near: 0.01 },
  { calibration: grid(60, 25, 24), pricing: { ...grid(40, 17, 12), extrapolation: true }, near: 0.002 },
  { calibration: grid(80, 25, 32), pricing: { ...grid(80, 17, 32), extrapolation: true }, near: Infinity },
];

export function onGrid(context: Context, counts: Partial<PdeSettings>): Context {
  const { settings } = context;
  return { ...context, settings: { ...settings, pde: { ...settings.pde, ...counts } } };
}

/** More than a page of trades and a ladder have, under all their models. */
const KEPT = 64;

/** What the prices of one frame share: a trade under each model, and a model for each trade of one expiry. */
const sharedOn = oncePer((_: Context) => ({
  contracts: new Recent<Contract>(KEPT),
  calibrations: new Recent<Calibration>(KEPT),
}));

export const contractOn = (context: Context, trade: Trade): Contract =>
  sharedOn(context).contracts.obtain(JSON.stringify(trade), () => buildContract(trade, context.market, ['trade']));

const calibrationOn = (context: Context, model: ModelId, level: Level, horizon: number): Calibration =>
  sharedOn(context).calibrations.obtain(`${model} ${LEVELS.indexOf(level)} ${horizon}`, () =>
    finish(MODELS[model].calibrate(onGrid(context, level.calibration), horizon)),
  );

/** As a share of the payout, or of the foreign notional. */
export function quickPrice(context: Context, model: ModelId, trade: Trade, level: Level): number {
  if (trade.type === 'structure') {
    const values = legsOf({ ...trade, notional: 1 }).map(
      (leg) => (leg.notional ?? 1) * unitOfPrice(context, leg) * quickPrice(context, model, leg, level),
    );
    return sum(values) / unitOfPrice(context, trade);
  }
  const contract = contractOn(context, trade);
  const { clock } = contract.maturity;
  const calibration = calibrationOn(context, model, level, Math.max(0, clock));
  const pricing = {
    context: onGrid(context, level.pricing),
    model,
    calibration,
    contract,
    engine: defaultEngine(context, model, contract),
  };
  const { pde } = pricing.context.settings;
  const unit = unitOfPrice(context, trade);
  if (pricing.engine !== 'pde' || pde.extrapolation || clock <= 0) return finish(valueContract(pricing)).value / unit;
  const run = dynamicsFor(context, model, calibration, contract);
  const value = finish(priceOnGrid(run.dynamics, run.contract, pde, { space: 1, time: 1 }));
  return (value + contract.settled) / unit;
}
