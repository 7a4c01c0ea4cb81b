// `lv-dupire`: Dupire's formula in total variance w(t, x) on the smile surface (Xiong, 2024, §5.3):
//   σ² = ∂ₜw / (1 − (x/w) ∂ₓw + ¼ (x²/w² − 1/w − ¼) (∂ₓw)² + ½ ∂ₓₓw).
import { localVolDynamics, makeSlice, type Slice } from '../../engines/dynamics.ts';
import { figure, percent, type Warning } from '../../format/errors.ts';
import { atmVariance, segmentEnds, type Market } from '../../market/market.ts';
import { clamp, last } from '../../numerics/arrays.ts';
import { pacedTimes, quadraticPace } from '../../numerics/grids.ts';
import type { Task } from '../../numerics/task.ts';
import { buildSurface, type Section } from '../../smile/surface.ts';
import { describeRegion } from '../leverage/leverage.ts';
import type { Model } from '../model.ts';
import { frameCurve } from './bootstrap.ts';

/** Local vol stays within these multiples of the at-the-money vol. */
const FLOOR = 0.05;
const CAP = 12;
/** Beyond this many deviations a floored region changes no price, and is not reported. */
const REPORTED = 3.5;

/** The formula's numerator and denominator at each pillar. A calendar arbitrage makes the first negative, and a butterfly the second. */
export function dupireTerms({ x, variance: w, growth }: Section): { inTime: number; density: number }[] {
  return Array.from(x, (_, at) => {
    const i = Math.min(x.length - 2, Math.max(1, at));
    const before = x[i] - x[i - 1];
    const after = x[i + 1] - x[i];
    const down = (w[i] - w[i - 1]) / before;
    const up = (w[i + 1] - w[i]) / after;
    const slope = (down * after + up * before) / (before + after);
    const bend = (2 * (up - down)) / (before + after);
    // `growth` is at a fixed delta, whose strike moves as the variance grows.
    const inTime = growth[i] * (1 - slope * (x[i] / (2 * w[i]) + 1 / 4));
    const density = 1 - (x[i] / w[i]) * slope + ((x[i] / w[i]) ** 2 - 1 / w[i] - 1 / 4) * (slope / 2) ** 2 + bend / 2;
    return { inTime, density };
  });
}

const localVariances = (section: Section): Float64Array =>
  Float64Array.from(dupireTerms(section), ({ inTime, density }) => (density > 0 ? inTime / density : -1));

function* differentiate(
  market: Market,
  horizon: number,
  count: number,
): Task<{ value: { slices: Slice[] }; warnings: Warning[] }> {
  const surface = buildSurface(market);
  const ends = segmentEnds(market, horizon);
  const slices: Slice[] = [];
  const warnings: Warning[] = [];
  for (const [n, end] of ends.entries()) {
    const atm = Math.sqrt(atmVariance(market, end) / end);
    const bad = new Map<string, { from: number; to: number }>();
    let from = ends[n - 1] ?? 0;
    for (const to of pacedTimes(from, end, [], quadraticPace(end, count))) {
      const section = surface.section((from + to) / 2);
      const vols = localVariances(section).map((variance, i) => {
        const vol = Math.min(CAP * atm, Math.sqrt(Math.max(variance, (FLOOR * atm) ** 2)));
        const x = section.x[i];
        const key = `${variance > 0 && vol === CAP * atm ? 'capped' : 'floored'} ${Math.sign(x)}`;
        if (Math.abs(vol * vol - variance) > 1e-12 && Math.abs(x) < REPORTED * Math.sqrt(section.variance[i])) {
          bad.set(key, { from: Math.min(x, bad.get(key)?.from ?? x), to: Math.max(x, bad.get(key)?.to ?? x) });
        }
        return vol;
      });
      slices.push(makeSlice(to, section.x, vols));
      from = to;
    }
    for (const [key, range] of bad) {
      const { label, strikes } = describeRegion(market, end, range);
      const action = key.startsWith('capped')
        ? `the density is all but zero at ${strikes}, so local vol is capped at ${percent(CAP * atm)}`
        : `Dupire's local variance is negative or nearly so at ${strikes}, so local vol is floored at ${percent(FLOOR * atm)}`;
      warnings.push({ code: 'dupire-floored', message: `Up to ${label}: ${action}.`, region: { time: end, ...range } });
    }
    yield {
      stage: 'localVol',
      fraction: (n + 1) / ends.length,
      frame: {
        label: describeRegion(market, end, { from: 0, to: 0 }).label,
        time: end,
        curve: frameCurve(last(slices), atm * Math.sqrt(end)),
      },
    };
  }
  for (const { expiry, x } of surface.gaps) {
    warnings.push({
      code: 'smile-ends',
      message: `${expiry.label}: the ${market.spec.smile ?? 'spline'} smile has no sound vol beyond strike ${figure(expiry.forward * Math.exp(x))}, so it is held flat from there.`,
    });
  }
  if (market.curves.dividends.some(({ cash }) => cash > 0)) {
    warnings.push({
      code: 'dividends-proportional',
      message:
        'Dupire’s formula has no jumps, so it takes cash dividends as proportional ones with the same forwards; bootstrapped local vol takes them as cash.',
    });
  }
  return { value: { slices }, warnings };
}

export const dupireLocalVol: Model = {
  name: 'Dupire',
  about: 'Local vol by Dupire’s formula on the interpolated smile surface.',
  colours: ['#00808f', '#3fc9d9'],
  step: 'Dupire',
  local: 'vol',
  *calibrate({ market, marketKey, settings, cache }, horizon) {
    // The slices up to a first expiry follow the settings' time steps, so that a finer run is finer throughout.
    const count = clamp(settings.pde.timeSteps / 2, 8, 128);
    const inputs = ['dupire', marketKey, last(segmentEnds(market, horizon)), count];
    const stage = yield* cache.stage('localVol', inputs, () => differentiate(market, horizon, count));
    return { dynamics: localVolDynamics(stage.value.slices), parameters: {}, stages: [stage] };
  },
};
