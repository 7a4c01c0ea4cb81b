// Where the paths that never touch a trade's barrier end. Two models with the same vanillas differ only here.
import { ClaimScheme } from '../engines/pde/claim-scheme.ts';
import { resolutionOf, withinReach } from '../engines/pde/price.ts';
import { survivingMasses } from '../engines/pde/adjoint/surviving.ts';
import { atmVariance } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import { linspace, sum } from '../numerics/arrays.ts';
import { linearFlat } from '../numerics/interpolation.ts';
import type { Task } from '../numerics/task.ts';
import { preparePricing } from '../pricing/engine-choice.ts';
import type { Trade } from '../products/registry.ts';
import { levelsDuring } from '../products/terms/terms.ts';

export interface Survivors {
  spots: number[];
  /** At expiry, per unit of spot. Its area is `chance`. */
  density: number[];
  /** That no barrier is touched. */
  chance: number;
}

const DRAWN_DEVIATIONS = 3.2;

/** Null for a trade whose barrier is no longer watched. */
export function* pictureSurvivors(
  context: Context,
  { trade, model }: { trade: Trade; model: ModelId },
): Task<Survivors | null> {
  const { contract, calibration } = yield* preparePricing(context, model, trade);
  const { terms, carry, maturity } = contract;
  if (terms.kind !== 'barrier') return null;
  const { dynamics } = calibration;
  const { pde } = context.settings;
  const expiry = maturity.clock;
  const claim = withinReach(dynamics, { carry, expiry, payoff: [], barriers: terms.barriers }, pde.width);
  const scheme = new ClaimScheme(dynamics, claim, resolutionOf(pde, 2));
  const masses = yield* survivingMasses(scheme);
  const levels = scheme.grid.nodes.map((node) => scheme.grid.frame(expiry) * Math.exp(node));
  const cellWidth = (row: number): number =>
    (levels[Math.min(row + 1, levels.length - 1)] - levels[Math.max(row - 1, 0)]) / 2;
  // Ripples of the scheme below zero are drawn as zero.
  const densities = masses.map((mass, row) => Math.max(0, mass) / cellWidth(row));
  const reach = Math.exp(DRAWN_DEVIATIONS * Math.sqrt(atmVariance(context.market, expiry)));
  // Every model is drawn on the same spots. A window that has ended by the expiry no longer bounds them.
  const { lower, upper } = levelsDuring(terms.barriers, expiry, expiry) ?? { lower: 0, upper: Infinity };
  const low = Math.max(lower, Math.min(carry.spot, maturity.forward, upper) / reach);
  const high = Math.min(upper, Math.max(carry.spot, maturity.forward, lower) * reach);
  const spots = linspace(low, high, 121);
  return { spots, density: spots.map((spot) => linearFlat(levels, densities, spot)), chance: sum(masses) };
}
