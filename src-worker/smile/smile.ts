import { cubicAt, naturalSpline } from '../numerics/interpolation.ts';

/** Implied vol against x = ln(K/F) at one expiry. NaN where the method gives no vol. */
export type Smile = (x: number) => number;

/** The quotes of one expiry, by ascending strike. */
export interface SmilePoints {
  time: number;
  points: { logStrike: number; vol: number; label: string }[];
  /** Points that are not quotes, and give a lone quote its neighbours' shape. */
  borrowed?: SmilePoints['points'];
}

/** The quotes with any borrowed points among them. */
export function withBorrowed({ time, points, borrowed }: SmilePoints): SmilePoints {
  return { time, points: borrowed ? [...points, ...borrowed].sort((a, b) => a.logStrike - b.logStrike) : points };
}

/** The point labelled ATM, or else the one nearest the forward. */
export const centreOf = ({ points }: SmilePoints): SmilePoints['points'][number] =>
  points.find(({ label }) => label === 'ATM') ??
  points.reduce((a, b) => (Math.abs(b.logStrike) < Math.abs(a.logStrike) ? b : a));

/**
 * The default smile: a natural cubic spline through ln σ. A rising wing carries on linearly in variance, which is the
 * fastest growth that Lee's moment formula allows; a falling one levels off.
 */
export function splineSmile(quotes: SmilePoints): Smile {
  const { points, time } = withBorrowed(quotes);
  const spline = naturalSpline(
    points.map((point) => point.logStrike),
    points.map((point) => Math.log(point.vol)),
  );
  const reach = centreOf(quotes).vol * Math.sqrt(time);
  const wing = (distance: number, slope: number): number =>
    slope > 0 ? Math.log1p(2 * slope * distance) / 2 : slope * reach * Math.tanh(distance / reach);
  return (x) => Math.exp(cubicAt(spline, x, wing));
}
