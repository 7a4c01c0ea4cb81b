// Two Hull-White rates along paths.
import { InputError } from '../../../format/errors.ts';
import { decayIntegral } from '../../../numerics/quadrature.ts';
import type { HullWhite, Rates } from '../../dynamics.ts';
import { convexityRate, reversionOf } from '../../hull-white.ts';
import { periodAt } from '../../periods.ts';

/** What rounding may leave of a zero in the Cholesky factor. */
const ROUNDING = 1e-9;

export interface RateStep {
  decay: number;
  deviation: number;
  convexity: number;
  vol: number;
}

/** The exact step of a rate's Gaussian part: y ← decay · y + deviation · z. */
export function rateStep(rate: HullWhite, from: number, to: number): RateStep {
  const reversion = reversionOf(rate);
  const vol = periodAt(rate.vol, to).value;
  return {
    vol,
    decay: Math.exp(-reversion * (to - from)),
    deviation: vol * Math.sqrt(decayIntegral(2 * reversion, to - from)),
    convexity: convexityRate(rate, from, to),
  };
}

/** Rows of the Cholesky factor that give each rate's normal from spot's own and two more. The vol factor is independent of the rates. */
export function rateLoadings(
  { correlation }: Rates,
  factorCorrelation: number,
): [number, number, number, number, number] {
  const unshared = Math.sqrt(1 - factorCorrelation ** 2) || ROUNDING;
  const domestic = correlation.spotDomestic / unshared;
  const foreign = correlation.spotForeign / unshared;
  const second = Math.sqrt(Math.max(0, 1 - domestic ** 2));
  const shared = (correlation.domesticForeign - domestic * foreign) / (second || ROUNDING);
  const rest = 1 - foreign ** 2 - shared ** 2;
  if (Math.abs(domestic) > 1 || !(rest > -ROUNDING)) {
    const cause = factorCorrelation
      ? `with the vol's correlation to spot of ${factorCorrelation.toFixed(2)}, and none to the rates, `
      : '';
    throw new InputError(
      `models.rates.correlation: ${cause}no correlation matrix has these values, since it would not be positive semi-definite. Bring them nearer zero.`,
      ['models', 'rates', 'correlation'],
    );
  }
  return [domestic, second, foreign, shared, Math.sqrt(Math.max(0, rest))];
}
