// The quotes' prices under a grid surface, with their Jacobian from one sweep: on the lattice, or on fixed paths.
import type { CashDividend } from '../../engines/dynamics.ts';
import { buildLattice, type Layer, nodesOf, payoffOnLayer, stepBack } from '../../engines/lattice/krasker.ts';
import { sobolDraws } from '../../engines/monte-carlo/draws.ts';
import { type BlockVisitor, drawBlocks } from '../../engines/monte-carlo/paths.ts';
import { dot, INSTANT } from '../../numerics/arrays.ts';
import { finish } from '../../numerics/task.ts';
import { vanillaPayoff } from '../../products/terms/payoff.ts';
import type { GridSurface } from './surface.ts';

/** An out-of-the-money option on a unit forward that expires at `times[step]`. Quotes ascend in time. */
export interface GridQuote {
  step: number;
  sign: number;
  strike: number;
}

export interface GridProblem {
  surface: GridSurface;
  times: number[];
  quotes: GridQuote[];
  dividends: CashDividend[];
}

export interface GridPricer {
  prices(vols: Float64Array): number[];
  /** ∂price/∂vol by rows, at the vols last priced. */
  jacobian(vols: Float64Array): Float64Array;
}

const HALF_WIDTH = 60;

/** The Jacobian is an adjoint: a quote's sensitivity to one node's vol is that node's mass times its value's own sensitivity. */
export function latticePricer({ surface, times, quotes, dividends }: GridProblem, widths: number[]): GridPricer {
  const middles = times.slice(1).map((to, n) => surface.at((times[n] + to) / 2));
  let layers: Layer[] = [];
  let payoffs: Float64Array[] = [];
  return {
    prices(vols) {
      layers = buildLattice({ times, widths, halfWidth: HALF_WIDTH, dividends }, (n, nodes) =>
        nodes.map((x) => surface.volAt(vols, middles[n], x)),
      );
      payoffs = quotes.map(({ step, sign, strike }) => payoffOnLayer(vanillaPayoff(sign, strike), layers[step], 1));
      return quotes.map(({ step }, q) => dot(layers[step].masses, payoffs[q]));
    },
    jacobian(vols) {
      const size = 2 * HALF_WIDTH + 1;
      const jacobian = new Float64Array(quotes.length * vols.length);
      const byState = new Float64Array(surface.states * quotes.length);
      // Lane m is quote `first + m`; quotes join as the sweep reaches their expiry.
      let values: Float64Array = new Float64Array();
      let byVol: Float64Array = new Float64Array();
      let first: number = quotes.length;
      for (let n = layers.length - 1; n > 0; n--) {
        const joining = quotes.findIndex(({ step }) => step === n);
        if (joining >= 0) {
          const old = quotes.length - first;
          const lanes = quotes.length - joining;
          const wider = new Float64Array(size * lanes);
          for (let i = 0; i < size; i++)
            for (let m = 0; m < lanes; m++)
              wider[i * lanes + m] = m < lanes - old ? payoffs[joining + m][i] : values[i * old + m - lanes + old];
          values = wider;
          byVol = new Float64Array(wider.length);
          first = joining;
        }
        const lanes = quotes.length - first;
        values = stepBack(layers[n], values, lanes, byVol);
        const { masses } = layers[n - 1];
        const { row, late } = middles[n - 1];
        const nodes = nodesOf(layers[n - 1]);
        // The step's sensitivities by state, which its two rows of the surface then share.
        byState.fill(0, 0, surface.states * lanes);
        for (let i = 0; i < nodes.length; i++) {
          if (Math.abs(masses[i]) < 1e-8) continue;
          surface.volAt(vols, middles[n - 1], nodes[i]);
          const at = (surface.cell - row) * lanes;
          const right = masses[i] * surface.right;
          for (let m = 0, left = masses[i] - right; m < lanes; m++) {
            byState[at + m] += left * byVol[i * lanes + m];
            byState[at + lanes + m] += right * byVol[i * lanes + m];
          }
        }
        for (let m = 0; m < lanes; m++)
          for (let j = 0, at = (first + m) * vols.length + row; j < surface.states; j++, at++) {
            jacobian[at] += (1 - late) * byState[j * lanes + m];
            jacobian[at + surface.states] += late * byState[j * lanes + m];
          }
      }
      return jacobian;
    },
  };
}

const PATHS = 8192;

/** By path, then by step. */
function fixedDraws(times: number[], seed: number): Float32Array {
  const steps = times.length - 1;
  const normals = new Float32Array(PATHS * steps);
  const keep: BlockVisitor = (draws, { first, count }) => {
    for (let n = 0; n < steps; n++) {
      const row = draws.at(0, n + 1);
      for (let p = 0; p < count; p++) normals[(first + p) * steps + n] = row[p];
    }
  };
  const sampling = { settings: sobolDraws(seed), batches: [0], size: PATHS };
  finish(drawBlocks({ times, drivers: 1, doubles: 0 }, sampling, () => keep));
  return normals;
}

/**
 * The Jacobian is a tangent: along a path ∂x_T/∂θ = Y_T Σ (∂step/∂θ)/Y, where Y = ∂x/∂x₀. That sum has a term for each
 * vol of the surface, so the paths go one at a time and not in blocks.
 */
export function pathPricer({ surface, times, quotes, dividends }: GridProblem, seed: number): GridPricer {
  const normals = fixedDraws(times, seed);
  const steps = times.slice(1).map((to, n) => ({
    middle: surface.at((times[n] + to) / 2),
    duration: to - times[n],
    root: Math.sqrt(to - times[n]),
    share: dividends.find(({ time }) => Math.abs(time - to) < INSTANT)?.share ?? 0,
  }));
  const run = (vols: Float64Array, jacobian?: Float64Array): number[] => {
    const prices = quotes.map(() => 0);
    const pushes = new Float64Array(vols.length);
    for (let p = 0; p < PATHS; p++) {
      if (jacobian) pushes.fill(0);
      for (let n = 0, q = 0, x = 0, flow = 1; n < steps.length; n++) {
        const { middle, duration, root, share } = steps[n];
        const vol = surface.volAt(vols, middle, x);
        const byVol = root * normals[p * steps.length + n] - vol * duration;
        x += vol * (byVol + (vol * duration) / 2);
        flow *= 1 + surface.slope * byVol;
        if (jacobian && Math.abs(flow) > 1e-12) surface.spread(pushes, 0, middle, byVol / flow);
        if (share) {
          const after = Math.max(1e-9, Math.exp(x) - share);
          flow = (flow * Math.exp(x)) / after;
          x = Math.log(after / (1 - share));
        }
        for (; q < quotes.length && quotes[q].step === n + 1; q++) {
          const { sign, strike } = quotes[q];
          const spot = Math.exp(x);
          if (sign * (spot - strike) <= 0) continue;
          prices[q] += (sign * (spot - strike)) / PATHS;
          for (let k = 0, end = middle.row + 2 * surface.states; jacobian && k < end; k++)
            jacobian[q * vols.length + k] += (sign * spot * flow * pushes[k]) / PATHS;
        }
      }
    }
    return prices;
  };
  return {
    prices: (vols) => run(vols),
    jacobian(vols) {
      const jacobian = new Float64Array(quotes.length * vols.length);
      run(vols, jacobian);
      return jacobian;
    },
  };
}
