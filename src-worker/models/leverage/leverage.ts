// The one forward calibration loop: L(t, x) for any factor, under fixed or stochastic rates, segment by segment.
import { abruptTimes, type Dynamics, makeSlice, type Rates, type Slice } from '../../engines/dynamics.ts';
import { behaviourOf, type Factor, isRandom } from '../../engines/factors/registry.ts';
import { integratedCovariance } from '../../engines/hull-white.ts';
import {
  checkForwardSize,
  type Distribution,
  type ForwardGrid,
  marchForward,
  type StepRule,
} from '../../engines/pde/forward.ts';
import { nodeVols } from '../../engines/pde/node-vols.ts';
import { periodAt } from '../../engines/periods.ts';
import { figure, type Warning } from '../../format/errors.ts';
import { atmDeviation, atmVariance, segmentEnds, type Market, momentAt } from '../../market/market.ts';
import { INSTANT, last } from '../../numerics/arrays.ts';
import { identify } from '../../numerics/caches.ts';
import { positiveCubic, sampleCubic } from '../../numerics/interpolation.ts';
import type { Frame, Task } from '../../numerics/task.ts';
import type { PdeSettings } from '../../workspace/settings.ts';
import type { Context } from '../context.ts';
import { frameCurve, hasFineStructure } from '../local-vol/bootstrap.ts';
import { LeverageRow, type RowSums } from './leverage-row.ts';

/** A model that lacks only its L. */
export type Unlevered = Omit<Dynamics, 'local'>;
export type BoundedRange = NonNullable<ReturnType<LeverageRow['boundedRange']>>;

interface Segment {
  slices: Slice[];
  distribution: Distribution;
  row: LeverageRow;
  bounded?: BoundedRange;
}

export function calibrationGrid(
  market: Market,
  { rates, factor }: Unlevered,
  { spotNodes, factorNodes, rateNodes, timeSteps }: PdeSettings,
): ForwardGrid {
  const fineness = hasFineStructure(market) && !rates ? 2.4 : 1;
  const { leverageFineness = 1 } = behaviourOf(factor);
  const factorFineness = Math.max(Math.sqrt(fineness), rates ? 1 : leverageFineness);
  return {
    // A fine structure is there from the first days too, drawn smaller.
    scale: (fineness > 1 ? 0.2 : 0.5) * atmDeviation(market.expiries[0]),
    spotStep: (rates ? 12 : 9.6) / (fineness * spotNodes),
    steps: fineness * timeSteps * (rates ? 0.4 : 0.7),
    subdivisions: 1,
    factor: { intervals: factorFineness * (factorNodes - 1), subdivisions: 1 },
    rates: { intervals: rateNodes - 1, subdivisions: 1 },
  };
}

export const widenRange = (known?: BoundedRange, found?: BoundedRange): BoundedRange | undefined =>
  known && found
    ? { ...found, from: Math.min(known.from, found.from), to: Math.max(known.to, found.to) }
    : (found ?? known);

/** L over the local vol is smooth, so it is read between the solver's nodes, and L keeps all the local vol's own detail. */
function leverageSlice(
  until: number,
  marginal: Slice,
  nodes: Float64Array,
  localVol: Float64Array,
  leverage: Float64Array,
): Slice {
  const ratios = new Float64Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) ratios[i] = leverage[i] / localVol[i];
  const values = sampleCubic(positiveCubic(nodes, ratios), marginal.x, 0, new Float64Array(marginal.x.length));
  for (let i = 0; i < values.length; i++) values[i] *= marginal.values[i];
  return makeSlice(until, marginal.x, values);
}

function* calibrateSegment(
  model: Unlevered,
  previous: Segment | undefined,
  until: number,
  grid: ForwardGrid,
): Task<Segment> {
  const slices: Slice[] = [];
  let row = previous?.row ?? new LeverageRow(new Float64Array());
  let sums: RowSums | undefined;
  let bounded: BoundedRange | undefined;
  let marginal: Slice | undefined;
  let localVol: Float64Array = new Float64Array();
  let leverage: Float64Array = new Float64Array();
  const rule: StepRule = (stepper, nodes, lanes, _, to) => {
    const fresh = (): Float64Array => new Float64Array(nodes.length);
    if (!sums) {
      row = row.resampled(nodes);
      localVol = fresh();
      leverage = fresh();
      sums = {
        mass: fresh(),
        weight: fresh(),
        variance: fresh(),
        rates: lanes.discountRate && { growth: fresh(), discount: fresh() },
      };
    }
    if (marginal !== periodAt(model.marginal, to)) {
      marginal = periodAt(model.marginal, to);
      nodeVols(marginal, nodes, localVol);
    }
    // The first pass runs on the last step's means and corrects them; the second runs on the corrected ones.
    for (let pass = 0; pass < 2; pass++) {
      stepper.setLocal(row.leverage(localVol, leverage));
      stepper.findMidpoint();
      // The means come from the mid-step masses y: from the masses themselves they go unstable at full mixing.
      // A correlated factor can leave small negative masses. Under fixed rates their sizes keep E[u | x] in the factor's range.
      stepper.sumLanes(stepper.work, sums.weight, undefined, !sums.rates);
      stepper.sumLanes(stepper.work, sums.variance, lanes.variance, !sums.rates);
      if (sums.rates) {
        sums.mass.set(sums.weight);
        stepper.sumLanes(stepper.work, sums.rates.growth, lanes.drift);
        stepper.sumLanes(stepper.work, sums.rates.discount, lanes.discountRate);
      }
      row.update(sums);
    }
    slices.push(leverageSlice(to, marginal, nodes, localVol, row.leverage(localVol, leverage)));
    bounded = widenRange(bounded, row.boundedRange(localVol, sums.weight, 1e-3));
  };
  const distribution = yield* marchForward(
    model,
    previous?.distribution,
    { until, knots: abruptTimes(model) },
    grid,
    rule,
  );
  return { slices, distribution, row, bounded };
}

/** The factor and rates as far as they act before `until`. */
function inputsUntil({ factor, rates, dividends }: Unlevered, until: number): unknown {
  return [until, behaviourOf(factor).before(until), rates, dividends.filter(({ time }) => time <= until + INSTANT)];
}

/** A model time and a range of x, as an expiry and strikes. */
export function describeRegion(
  market: Market,
  time: number,
  { from, to }: { from: number; to: number },
): { label: string; strikes: string } {
  const { label, forward } =
    market.expiries.find(({ clock }) => clock === time) ?? market.maturity(momentAt(market, time));
  return { label, strikes: `strikes ${figure(forward * Math.exp(from), 4)} to ${figure(forward * Math.exp(to), 4)}` };
}

/** The input that adds most to the rates' share of the variance. */
function mainCause({ domestic, foreign, correlation }: Rates, time: number): string {
  const side =
    integratedCovariance(domestic, domestic, time) >= integratedCovariance(foreign, foreign, time)
      ? 'domestic'
      : 'foreign';
  const cause = `the ${side} rate's vol (models.rates.${side})`;
  if (correlation.spotDomestic > 0) return `${cause}, or the spot-domestic correlation`;
  return correlation.spotForeign < 0 ? `${cause}, or the size of the spot-foreign correlation` : cause;
}

export function boundWarning(
  market: Market,
  { rates }: Unlevered,
  time: number,
  { from, to, byRates }: BoundedRange,
): Warning {
  const { label, strikes } = describeRegion(market, time, { from, to });
  const region = { time, from, to };
  return rates && byRates
    ? {
        code: 'no-local-vol',
        message: `${label}: at ${strikes} the rates alone give more variance than the market quotes, so no local vol exists and the model overprices there. Lower ${mainCause(rates, time)}.`,
        region,
      }
    : {
        code: 'leverage-bound',
        message: `${label}: leverage is capped at ${strikes}, where the variance is all but zero. Lower the mixing or the vol of vol.`,
        region,
      };
}

/** What L is divided by to give the leverage that users see: √E[v] for Heston's factor, else the forward at-the-money vol. */
export function referenceVol(market: Market, factor: Factor, time: number): number {
  const { ownVariance } = behaviourOf(factor);
  if (ownVariance) return Math.sqrt(ownVariance(time));
  const early = time * (1 - 1e-4);
  const forwardVariance = (atmVariance(market, time) - atmVariance(market, early)) / (time - early);
  return Math.sqrt(Math.max(forwardVariance, (0.01 * atmVariance(market, time)) / time));
}

export function leverageFrame(market: Market, { factor }: Unlevered, slice: Slice): Frame {
  const time = slice.until;
  const scale = isRandom(factor) ? 1 / referenceVol(market, factor, time) : 1;
  return {
    label: describeRegion(market, time, { from: 0, to: 0 }).label,
    time,
    curve: frameCurve(slice, Math.sqrt(atmVariance(market, time)), scale),
  };
}

/** L up to `horizon`. Each segment depends only on those before it, so an edit restarts from the stored masses. */
export function* calibrateLeverage(
  { market, settings, cache }: Context,
  model: Unlevered,
  horizon: number,
): Task<{ value: Slice[]; warnings: Warning[] }> {
  const grid = calibrationGrid(market, model, settings.pde);
  const next = cache.bootstrap('leverage');
  const ends = segmentEnds(market, horizon);
  checkForwardSize(model, last(ends), grid);
  const slices: Slice[] = [];
  const warnings: Warning[] = [];
  let previous: Segment | undefined;
  for (const [n, until] of ends.entries()) {
    const inputs = [grid, identify(periodAt(model.marginal, until)), inputsUntil(model, until)];
    const segment: Segment = yield* next(inputs, () => calibrateSegment(model, previous, until, grid));
    previous = segment;
    slices.push(...segment.slices);
    if (segment.bounded) warnings.push(boundWarning(market, model, until, segment.bounded));
    yield { stage: 'leverage', fraction: (n + 1) / ends.length, frame: leverageFrame(market, model, last(slices)) };
  }
  return { value: slices, warnings };
}
