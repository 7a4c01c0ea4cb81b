// How a model's 25-delta risk reversal follows spot: its beta, ∂RR25/∂ln S.
import { type Dynamics, hasOneFactor, knotsOf, reachOf, type Slice } from '../engines/dynamics.ts';
import { behaviourOf, localScale } from '../engines/factors/registry.ts';
import { localVolPrices } from '../engines/pde/forward-prices.ts';
import { type ForwardGrid, knownLocal, marchForward, spotMasses, type StepRule } from '../engines/pde/forward.ts';
import { nodeVols } from '../engines/pde/node-vols.ts';
import { payoffOnGrid } from '../engines/pde/payoff-grid.ts';
import { periodAt } from '../engines/periods.ts';
import type { Maturity } from '../market/basis.ts';
import type { Context } from '../models/context.ts';
import { calibrationGrid } from '../models/leverage/leverage.ts';
import { dot } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import { vanillaPayoff } from '../products/terms/payoff.ts';
import { quotesOfPrices, readingStrikes } from './smile-reading.ts';

/** Spot's move, in deviations at the tenor: wide enough to pass over the local vol's own nodes. */
const MOVE = 0.15;

/** The same model after ln S has moved, with its local function left where it is in spot. */
function afterMove(dynamics: Dynamics, move: number): Dynamics {
  const moved = (slices: Slice[]): Slice[] => slices.map((slice) => ({ ...slice, x: slice.x.map((x) => x - move) }));
  const marginal = moved(dynamics.marginal);
  return {
    ...dynamics,
    marginal,
    local: dynamics.local === dynamics.marginal ? marginal : moved(dynamics.local),
    dividends: dynamics.dividends.map(({ time, share }) => ({ time, share: share * Math.exp(-move) })),
  };
}

/**
 * Starts the factor where that move of spot leads one to expect it: Cov[dx, d factor] / Var[dx] further on. The grid's
 * own mixed term holds that covariance, so this serves every kind of factor.
 */
function withFactorMoved(rule: StepRule, { local, factor }: Dynamics, move: number): StepRule {
  return (stepper, nodes, lanes, from, to) => {
    const withSpot = from === 0 && behaviourOf(factor).nature === 'diffusion' && lanes.axes[0]?.withSpot;
    if (withSpot) {
      const centre = nodes.indexOf(0);
      const leverage = nodeVols(periodAt(local, to), nodes, new Float64Array(nodes.length))[centre];
      const row = stepper.state.subarray(centre * stepper.width, (centre + 1) * stepper.width);
      const { stride } = lanes.axes[0];
      row.slice().forEach((mass, lane) => {
        if (!mass) return;
        const carried = (mass * move) / (leverage * localScale(factor, from, to) * lanes.variance[lane]);
        row[lane - stride] += carried * withSpot.lower[lane];
        row[lane] += carried * withSpot.centre[lane];
        row[lane + stride] += carried * withSpot.upper[lane];
      });
    }
    rule(stepper, nodes, lanes, from, to);
  };
}

function* pricesAfter(
  dynamics: Dynamics,
  move: number,
  { clock, logStrikes }: { clock: number; logStrikes: number[] },
  grid: ForwardGrid,
): Task<number[]> {
  const moved = afterMove(dynamics, move);
  if (hasOneFactor(moved)) return localVolPrices(moved, [{ clock, logStrikes }])[0];
  const rule = withFactorMoved(knownLocal(moved), dynamics, move);
  const distribution = yield* marchForward(moved, undefined, { until: clock, knots: knotsOf(moved) }, grid, rule);
  const masses = spotMasses(distribution);
  return logStrikes.map((x) =>
    dot(masses, payoffOnGrid(vanillaPayoff(x < 0 ? -1 : 1, Math.exp(x)), distribution.nodes, 1, true)),
  );
}

/** Undefined where the model's smile has no 25-delta strikes. */
export function* modelBeta(
  { market, settings }: Context,
  dynamics: Dynamics,
  maturity: Maturity,
): Task<number | undefined> {
  const { clock } = maturity;
  const { deviation } = reachOf(dynamics.marginal, clock, 3);
  const logStrikes = readingStrikes(deviation);
  const grid = calibrationGrid(market, dynamics, settings.pde);
  const move = MOVE * deviation;
  const [down, up] = [
    yield* pricesAfter(dynamics, -move, { clock, logStrikes }, grid),
    yield* pricesAfter(dynamics, move, { clock, logStrikes }, grid),
  ].map((prices) => quotesOfPrices(maturity, logStrikes, prices));
  return up && down && (up.reversal - down.reversal) / (2 * move);
}
