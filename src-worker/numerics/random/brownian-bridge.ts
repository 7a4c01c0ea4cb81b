import { INSTANT } from '../arrays.ts';

/** W[point] = leftWeight · W[left] + rightWeight · W[right] + deviation · z. Point 0 is time zero, where W is zero. */
export interface BridgeStep {
  point: number;
  left: number;
  right: number;
  leftWeight: number;
  rightWeight: number;
  deviation: number;
}

/** The order in which a Brownian bridge fills `times` (the first being zero): the end, then each gap's middle, coarse to fine. */
export function bridgeSteps(times: number[]): BridgeStep[] {
  const end = times.length - 1;
  const steps = [{ point: end, left: 0, right: 0, leftWeight: 0, rightWeight: 0, deviation: Math.sqrt(times[end]) }];
  const gaps = [[0, end]];
  for (const [left, right] of gaps) {
    if (right - left < 2) continue;
    let point = left + 1;
    // Even steps tie for the middle. Rounding must not choose, or Node and a browser would draw different paths.
    const twiceMiddle = times[left] + times[right] - INSTANT;
    while (point + 1 < right && times[point] + times[point + 1] < twiceMiddle) point++;
    const share = (times[point] - times[left]) / (times[right] - times[left]);
    steps.push({
      point,
      left,
      right,
      leftWeight: 1 - share,
      rightWeight: share,
      deviation: Math.sqrt(share * (times[right] - times[point])),
    });
    gaps.push([left, point], [point, right]);
  }
  return steps;
}
