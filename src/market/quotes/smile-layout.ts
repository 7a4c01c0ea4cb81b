// The scales of the small smile under the quotes.
import type { ExpirySummary } from '../../../src-worker/reports/market-summary.ts';

/** A strike's share of the way across. The far wings are drawn closer, so that a chain's puts leave room for the money. */
export function strikeScale({ smile: { strikes }, forward, atmVol, time }: ExpirySummary): (strike: number) => number {
  const place = (strike: number): number => Math.asinh(Math.log(strike / forward) / (3 * atmVol * Math.sqrt(time)));
  const first = place(strikes[0]);
  const span = place(strikes[strikes.length - 1]) - first;
  return (strike) => (place(strike) - first) / span;
}

/** The smile with a margin, and room for a usual spread. */
export function volRange({ smile: { vols }, points, atmVol }: ExpirySummary): { low: number; high: number } {
  const spreads = points.map(({ spread = 0 }) => spread).sort((a, b) => a - b);
  const low = Math.min(...vols);
  const high = Math.max(...vols);
  const margin = 0.15 * (high - low) + 0.04 * atmVol + spreads[spreads.length >> 1] / 2;
  return { low: Math.max(0, low - margin), high: high + margin };
}

/** Those of the points whose labels are at least `gap` apart. */
export function spacedOut<Point extends { strike: number }>(
  points: Point[],
  across: (strike: number) => number,
  gap: number,
): Point[] {
  const kept: Point[] = [];
  for (const point of points) {
    const before = kept.at(-1);
    if (!before || across(point.strike) - across(before.strike) >= gap) kept.push(point);
  }
  return kept;
}
