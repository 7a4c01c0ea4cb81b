// The quotes that Heston is fitted to, and their errors with an analytic Jacobian.
import { fourierSums, type Quadrature } from '../../engines/analytic/heston.ts';
import type { Heston } from '../../engines/factors/square-root.ts';
import { atmDeviation, type Expiry, indexAtOrPast } from '../../market/market.ts';
import { largest, mean, sum, thin } from '../../numerics/arrays.ts';
import { blackVega, outOfMoneyPrice } from '../../numerics/black.ts';

/** Five parameters a period cannot follow more detail than this, so a dense market is sampled. */
const MOST_EXPIRIES = 24;
const MOST_STRIKES = 11;
/** A far quote counts as if it had at least this share of the at-the-money vega. */
const LEAST_VEGA = 0.02;

interface Target {
  clock: number;
  logStrikes: number[];
  /** Market price less the control's. */
  excess: number[];
  /** Turns a price error into a vol error, as a share of the market's typical vol. */
  weights: number[];
  /** Volga over vega, in those units. */
  bends: number[];
  rule: Quadrature;
}

/** Price grows about as (e^{bend·ε} − 1)/bend in the vol error ε. This inverts that, going straight near a price of zero. */
function volError(linear: number, bend: number): { value: number; slope: number } {
  const growth = Math.max(-0.5, bend * linear);
  const slope = 1 / (1 + growth);
  return { value: (Math.log1p(growth) + slope * (bend * linear - growth)) / bend, slope };
}

export class HestonTargets {
  readonly count: number;
  readonly typicalVol: number;
  /** Of the quotes that are fitted, in the order of their errors. */
  readonly labels: string[] = [];
  private readonly targets: Target[];

  constructor(expiries: Expiry[]) {
    this.typicalVol = mean(expiries.map((expiry) => expiry.atmVol));
    this.targets = thin(expiries, MOST_EXPIRIES).map((expiry) => {
      const root = Math.sqrt(expiry.time);
      const near = expiry.points.filter(
        ({ logStrike, vol }) => Math.abs(logStrike) < 3.5 * vol * root + (vol * root) ** 2,
      );
      const points = thin(near.length ? near : expiry.points, MOST_STRIKES);
      this.labels.push(...points.map(({ label }) => label));
      const deviation = atmDeviation(expiry);
      const reach = largest(points.map(({ logStrike, vol }) => Math.abs(logStrike) + 11 * vol * root));
      return {
        clock: expiry.clock,
        logStrikes: points.map((point) => point.logStrike),
        excess: points.map(
          ({ logStrike, vol }) => outOfMoneyPrice(logStrike, vol * root) - outOfMoneyPrice(logStrike, deviation),
        ),
        weights: points.map(
          ({ logStrike, vol }) =>
            1 / (this.typicalVol * root * Math.max(0.4 * LEAST_VEGA, blackVega(logStrike, vol * root))),
        ),
        bends: points.map(({ logStrike, vol }) => 1e-6 + ((logStrike / (vol * root)) ** 2 * this.typicalVol) / vol),
        rule: { deviation, period: reach, tolerance: 3e-5, maxNodes: 400 },
      };
    });
    this.count = sum(this.targets.map((target) => target.logStrikes.length));
  }

  /** The first quoted time at or after `time` (else the last), and the at-the-money variance a year up to it. */
  marketAt(time: number): { clock: number; variance: number } {
    const { clock, rule } = this.targets[indexAtOrPast(this.targets, time)];
    return { clock, variance: rule.deviation ** 2 / clock };
  }

  /** Writes each quote's error into `out`. */
  errors(heston: Heston, out: Float64Array): void {
    let q = 0;
    for (const { clock, logStrikes, excess, weights, bends, rule } of this.targets) {
      const model = fourierSums(heston, clock, logStrikes, rule).excess;
      for (let k = 0; k < logStrikes.length; k++, q++)
        out[q] = volError(weights[k] * (model[k] - excess[k]), bends[k]).value;
    }
  }

  /** Calls `add` with ∂error/∂parameter, the parameters counted as v₀ and then each period's κ, θ, ξ and ρ. */
  differentiate(heston: Heston, add: (quote: number, parameter: number, slope: number) => void): void {
    let q = 0;
    for (const { clock, logStrikes, excess, weights, bends, rule } of this.targets) {
      // The Jacobian only steers, so its integral may stop sooner.
      const { gradients, excess: model } = fourierSums(heston, clock, logStrikes, { ...rule, tolerance: 1e-3 }, true);
      const size = gradients.length / logStrikes.length;
      for (let k = 0; k < logStrikes.length; k++, q++) {
        const scale = weights[k] * volError(weights[k] * (model[k] - excess[k]), bends[k]).slope;
        for (let j = 0; j < size; j++) add(q, j, scale * gradients[k * size + j]);
      }
    }
  }
}
