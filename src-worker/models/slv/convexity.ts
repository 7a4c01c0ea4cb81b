// The lognormal factors' parameters from the smile's convexity. Each expiry's smile is taken as SABR's, with the vol of
// vol and the correlation that the factor amounts to over that horizon.
import type { Warning } from '../../format/errors.ts';
import type { Market } from '../../market/market.ts';
import { last, thin } from '../../numerics/arrays.ts';
import { solveLeastSquares } from '../../numerics/least-squares.ts';
import { decayIntegral } from '../../numerics/quadrature.ts';
import { instant, type Task } from '../../numerics/task.ts';
import { sabrVol } from '../../smile/sabr.ts';
import { centreOf } from '../../smile/smile.ts';
import type { Context } from '../context.ts';
import { boundWarnings, type Fitted } from '../parameter-bounds.ts';
import type { Stage } from '../stages.ts';

export interface Convexity {
  meanReversion: number;
  volOfVol: number;
  correlation: number;
}

/** ln √u spreads no further than this: beyond it nearly all the variance lies on a few paths. */
const WIDEST = 0.8;
/** Below this, the factor's other parameters bear on no price. */
const NO_VOL_OF_VOL = 0.01;
const NO_SMILE: Warning = {
  code: 'no-convexity',
  message:
    'No expiry has three quotes, so there is no convexity to fit: the vol of vol is taken as zero, and the model is local vol. Pin a value to change that.',
};

/** SABR's ν and ρ for an Ornstein-Uhlenbeck log vol: they match the integrated variance's own variance, and its covariance with spot. */
function reverting({ meanReversion, volOfVol, correlation }: Convexity, time: number): [number, number] {
  const a = Math.max(1e-3, meanReversion * time);
  const spread = Math.sqrt((3 * (1 - 2 * decayIntegral(a, 1) + decayIntegral(2 * a, 1))) / (a * a));
  return [volOfVol * spread, (correlation * 2 * (1 - decayIntegral(a, 1))) / (a * spread)];
}

function fitSmiles(
  market: Market,
  start: number[],
  lower: number[],
  upper: number[],
  sabrAt: (x: Float64Array, time: number) => [number, number],
): Float64Array | undefined {
  const smiles = thin(
    market.expiries.filter(({ points }) => points.length > 2),
    24,
  ).map((expiry) => {
    const centre = centreOf(expiry);
    return {
      ...expiry,
      centre,
      points: thin(
        expiry.points.filter(
          ({ logStrike, vol }) => Math.abs(logStrike - centre.logStrike) < 2.5 * vol * Math.sqrt(expiry.time),
        ),
        9,
      ),
    };
  });
  if (!smiles.length) return undefined;
  const residuals = (x: Float64Array): Float64Array =>
    Float64Array.from([
      ...smiles.flatMap(({ time, centre, points }) => {
        const [nu, rho] = sabrAt(x, time);
        return points.map(
          ({ logStrike, vol }) => (sabrVol(centre.vol, rho, nu, 0, logStrike - centre.logStrike) - vol) / centre.vol,
        );
      }),
      // One expiry leaves the mean reversion open, so it is drawn gently to its start.
      ...start.map((value, j) => 1e-3 * (x[j] - value)),
    ]);
  return solveLeastSquares({ start, lower, upper, residuals }).x;
}

/** Whatever is given is held. */
export function fitReverting(market: Market, held: Partial<Convexity>): { value: Convexity; warnings: Warning[] } {
  const unpack = (x: ArrayLike<number>): Convexity => ({
    meanReversion: held.meanReversion ?? x[0],
    volOfVol: held.volOfVol ?? x[1],
    correlation: held.correlation ?? x[2],
  });
  const fitted = fitSmiles(market, [1.5, 1, 0], [0.3, 0, -0.85], [12, 4, 0.85], (x, time) =>
    reverting(unpack(x), time),
  );
  const value = unpack(fitted ?? [1.5, 0, 0]);
  const parameters: Fitted[] = [
    { name: 'its mean reversion', value: fitted?.[0] ?? NaN, bounds: [0.3, 12] },
    { name: 'its correlation', value: fitted?.[2] ?? NaN, bounds: [-0.85, 0.85] },
  ];
  const onBounds = value.volOfVol > NO_VOL_OF_VOL ? boundWarnings("The vol factor's fit", parameters) : [];
  if (held.volOfVol !== undefined) return { value, warnings: onBounds };
  const most = WIDEST / Math.sqrt(decayIntegral(2 * value.meanReversion, last(market.expiries).clock));
  const capped = {
    code: 'vol-of-vol-capped',
    message: `The smile's convexity asks for a vol of vol of ${value.volOfVol.toFixed(2)}; it is held at ${most.toFixed(2)}, and leverage supplies the rest.`,
  };
  return {
    value: { ...value, volOfVol: Math.min(value.volOfVol, most) },
    warnings: !fitted ? [NO_SMILE] : [...(value.volOfVol > most ? [capped] : []), ...onBounds],
  };
}

/** One shock of size d spreads the average vol as SABR does at ν = d √(3/T). */
export function fitDispersion(market: Market): { value: number; warnings: Warning[] } {
  const fitted = fitSmiles(market, [0.3, 0], [0, -0.85], [WIDEST, 0.85], (x, time) => [
    x[0] * Math.sqrt(3 / time),
    x[1],
  ]);
  if (!fitted) return { value: 0, warnings: [NO_SMILE] };
  const dispersion: Fitted = { name: 'its dispersion', value: fitted[0], bounds: [-Infinity, WIDEST] };
  return { value: fitted[0], warnings: boundWarnings("The vol factor's fit", [dispersion]) };
}

export function* calibrateReverting(
  { market, marketKey, cache }: Context,
  held: Partial<Convexity>,
): Task<Stage<Convexity>> {
  const { meanReversion, volOfVol, correlation } = held;
  return yield* cache.stage('factor', [marketKey, meanReversion, volOfVol, correlation], () =>
    instant(() => fitReverting(market, held)),
  );
}
