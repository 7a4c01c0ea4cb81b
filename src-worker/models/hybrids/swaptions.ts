// Hull-White vols from at-the-money swaptions with annual fixed payments on one curve (Xiong, 2024, §6.3).
import { rateVariance, reversionOf } from '../../engines/hull-white.ts';
import type { Step } from '../../engines/periods.ts';
import { InputError, type Path, type Warning } from '../../format/errors.ts';
import { LIMITS } from '../../format/limits.ts';
import { parseTenor, tenorYears, type When, whenLabel } from '../../format/when.ts';
import type { LogDiscount } from '../../market/curves.ts';
import type { Timeline } from '../../market/timeline.ts';
import { INSTANT, last, range, sum } from '../../numerics/arrays.ts';
import { normalCdf, ROOT_TWO_PI } from '../../numerics/normal.ts';
import { decayIntegral } from '../../numerics/quadrature.ts';
import { findRoot, findRootNear } from '../../numerics/roots.ts';
import type { HullWhiteSpec } from '../../workspace/model-schema.ts';

type Swaption = NonNullable<HullWhiteSpec['swaptions']>[number];

export interface Swap {
  /** The discount factor to the option's expiry. */
  start: number;
  /** Each fixed payment, with the notional at the end: its years after expiry, its size and its discount factor. */
  payments: { after: number; amount: number; discount: number }[];
  annuity: number;
  rate: number;
}

/** The swap at its par rate. Whole years count back from its end, so any stub comes first. */
export function parSwap(curve: LogDiscount, expiry: number, years: number): Swap {
  const ends = range(Math.ceil(years - 1e-6))
    .map((k) => years - k)
    .reverse();
  const discounts = ends.map((after) => Math.exp(curve(expiry + after) - curve(0)));
  const accruals = ends.map((after, k) => after - (ends[k - 1] ?? 0));
  const start = Math.exp(curve(expiry) - curve(0));
  const annuity = sum(accruals.map((accrual, k) => accrual * discounts[k]));
  const rate = (start - last(discounts)) / annuity;
  return {
    start,
    annuity,
    rate,
    payments: ends.map((after, k) => ({
      after,
      discount: discounts[k],
      amount: rate * accruals[k] + Number(k === ends.length - 1),
    })),
  };
}

/** Jamshidian's decomposition: a payer is a put on each payment, struck where the coupon bond is at par. `deviation` is the short rate's at expiry. */
export function payerValue({ start, payments }: Swap, reversion: number, deviation: number): number {
  const moves = payments.map(({ after }) => decayIntegral(reversion, after) * deviation);
  const bond = (z: number): number =>
    sum(payments.map(({ amount, discount }, k) => amount * discount * Math.exp(-moves[k] * z - moves[k] ** 2 / 2))) -
    start;
  const par = findRootNear(bond, 0, 0.5) ?? 0;
  return (
    start * normalCdf(-par) -
    sum(payments.map(({ amount, discount }, k) => amount * discount * normalCdf(-par - moves[k])))
  );
}

function marketValue(
  { normalVol, lognormalVol }: Swaption,
  { annuity, rate }: Swap,
  time: number,
  refuse: (cause: string) => never,
): number {
  if ((normalVol === undefined) === (lognormalVol === undefined)) refuse('needs either a normalVol or a lognormalVol');
  if (lognormalVol === undefined) return (annuity * (normalVol ?? 0) * Math.sqrt(time)) / ROOT_TWO_PI;
  return rate > 0
    ? annuity * rate * (2 * normalCdf((lognormalVol * Math.sqrt(time)) / 2) - 1)
    : refuse('has a swap rate that is not positive, so it needs a normalVol');
}

/** One piece of vol for each swaption, up to its expiry. */
export function bootstrapVol(
  swaptions: Swaption[],
  meanReversion: number,
  curve: LogDiscount,
  timeline: Timeline,
  path: Path,
): { steps: (Step & { when: When })[]; warnings: Warning[] } {
  const name = path.join('.');
  const dated = swaptions
    .map((swaption, index) => ({
      swaption,
      index,
      moment: timeline.resolve(swaption.expiry, name, [...path, index, 'expiry']),
    }))
    .sort((a, b) => a.moment.time - b.moment.time);
  const steps: (Step & { when: When })[] = [];
  const warnings: Warning[] = [];
  const reversion = reversionOf({ meanReversion, vol: [] });
  for (const { swaption, index, moment } of dated) {
    const place = `${name}: the ${moment.label} into ${whenLabel(swaption.tenor)} swaption`;
    const refuse = (cause: string): never => {
      throw new InputError(`${place} ${cause}.`, [...path, index, 'expiry']);
    };
    const from = steps.at(-1)?.until ?? 0;
    if (moment.clock < from + INSTANT)
      refuse(from ? 'has the same expiry as another' : 'does not expire after the valuation date');
    const tenor =
      typeof swaption.tenor === 'string' ? parseTenor(swaption.tenor) : ({ count: swaption.tenor, unit: 'Y' } as const);
    const years = tenor
      ? tenorYears(tenor)
      : timeline.resolve(swaption.tenor, name, [...path, index, 'tenor']).time - moment.time;
    if (!(years > 0.01 && years <= LIMITS.years))
      refuse(`needs a tenor above zero and within the limit of ${LIMITS.years} years`);
    const swap = parSwap(curve, moment.time, years);
    const quoted = marketValue(swaption, swap, moment.time, refuse);
    const deviation =
      quoted === 0
        ? 0
        : (findRoot((trial) => payerValue(swap, reversion, trial) - quoted, 1e-9, 0.5) ??
          refuse('is dearer than any Hull-White vol can make it'));
    const carried =
      (steps.length ? rateVariance({ meanReversion, vol: steps }, from) : 0) *
      Math.exp(-2 * reversion * (moment.clock - from));
    if (deviation ** 2 < carried * (1 - 1e-9)) {
      warnings.push({
        code: 'swaption-floored',
        message: `${place} is cheaper than the earlier ones allow, so its vol is floored at zero and it is overpriced. Check it, or raise the mean reversion.`,
        paths: [[...path, index, 'expiry']],
      });
    }
    steps.push({
      when: swaption.expiry,
      until: moment.clock,
      value: Math.sqrt(Math.max(0, deviation ** 2 - carried) / decayIntegral(2 * reversion, moment.clock - from)),
    });
  }
  return { steps, warnings };
}
