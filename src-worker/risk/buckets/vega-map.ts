// Where, in spot and time, trades are exposed to local vol. Under a leverage model it is the leverage that moves, in the
// same proportion.
import { sliceValue } from '../../engines/dynamics.ts';
import { exposeContract, type ExposureSink } from '../../engines/pde/adjoint/exposure.ts';
import { periodAt } from '../../engines/periods.ts';
import { atmVariance, momentAt } from '../../market/market.ts';
import type { Context } from '../../models/context.ts';
import type { ModelId } from '../../models/registry.ts';
import { DAY, linspace, range } from '../../numerics/arrays.ts';
import { locate } from '../../numerics/interpolation.ts';
import { quietly, type Task } from '../../numerics/task.ts';
import { preparePricing } from '../../pricing/engine-choice.ts';
import { legsOf, type Trade } from '../../products/registry.ts';
import { horizonOf } from '../revaluer.ts';
import { isExposed } from './buckets.ts';

export interface VegaMap {
  /** The middles of the cells: spots, and calendar years. */
  spots: number[];
  times: number[];
  /** By time, then spot: the change in value if the local vol in that cell alone rose by one unit. */
  values: number[][];
  /** The trades that have no adjoint, and are left out. */
  omitted: string[];
}

const SPOT_CELLS = 48;
const TIME_CELLS = 24;
const DRAWN_DEVIATIONS = 2.8;

/** Visits each cell that an interval meets, with its share of that interval. What lies outside goes to the end cells. */
function shareOut(edges: number[], from: number, to: number, visit: (cell: number, share: number) => void): void {
  const end = edges.length - 2;
  for (let cell = locate(edges, from); cell <= end && (cell === 0 || edges[cell] < to); cell++) {
    const low = cell ? Math.max(from, edges[cell]) : from;
    const high = cell < end ? Math.min(to, edges[cell + 1]) : to;
    if (high > low) visit(cell, (high - low) / (to - from));
  }
}

const middles = (edges: number[]): number[] => edges.slice(1).map((edge, i) => (edge + edges[i]) / 2);

export function* mapVega(context: Context, { trades, model }: { trades: Trade[]; model: ModelId }): Task<VegaMap> {
  const { market, settings } = context;
  const { spot } = market.curves;
  const horizon = Math.max(horizonOf(context, trades), DAY);
  const drift = Math.log(market.maturity(momentAt(market, horizon)).forward / spot);
  const reach = DRAWN_DEVIATIONS * Math.sqrt(atmVariance(market, horizon));
  const logSpots = linspace(Math.min(0, drift) - reach, Math.max(0, drift) + reach, SPOT_CELLS + 1);
  const clocks = linspace(0, horizon, TIME_CELLS + 1);
  const values = range(TIME_CELLS).map(() => range(SPOT_CELLS).map(() => 0));
  const omitted: string[] = [];
  const legs = trades.flatMap(legsOf);
  for (const [n, leg] of legs.entries()) {
    const pricing = yield* quietly(preparePricing(context, model, leg));
    const {
      contract,
      calibration: { dynamics },
    } = pricing;
    const sink: ExposureSink = ({ from, to, shift, growth }, nodes, exposure) => {
      const middle = (from + to) / 2;
      const toX = shift - (growth * (to - from)) / 2;
      const toLogSpot = toX + Math.log(contract.carry.forward(middle) / spot);
      const localVol = periodAt(dynamics.marginal, middle);
      const bySpot = new Float64Array(SPOT_CELLS);
      for (let row = 1; row < nodes.length - 1; row++) {
        // δ ln L² = 2 δσ/σ.
        const vega = (2 * exposure[row]) / sliceValue(localVol, nodes[row] + toX);
        shareOut(
          logSpots,
          (nodes[row - 1] + nodes[row]) / 2 + toLogSpot,
          (nodes[row] + nodes[row + 1]) / 2 + toLogSpot,
          (cell, share) => {
            bySpot[cell] += share * vega;
          },
        );
      }
      shareOut(clocks, from, to, (cell, share) => {
        for (let k = 0; k < SPOT_CELLS; k++) values[cell][k] += share * bySpot[k];
      });
    };
    if (contract.maturity.clock <= 0) continue;
    if (!isExposed(pricing)) omitted.push(leg.id);
    else
      yield* exposeContract(dynamics, contract, { ...settings.pde, extrapolation: false }, leg.notional ?? 1, { sink });
    yield { stage: 'vega', fraction: (n + 1) / legs.length };
  }
  return {
    spots: middles(logSpots).map((at) => spot * Math.exp(at)),
    times: middles(clocks).map((clock) => market.timeline.timeAt(clock)),
    values,
    omitted,
  };
}
