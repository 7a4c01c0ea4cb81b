// The box round a surface: its three axes, each with a fixed range, so that a label's place on the screen can be found.
import { largest, smallest } from '../../../../src-worker/numerics/arrays.ts';
import { roundTicks } from '../axes.ts';
import { placed, type Axis, type Sheet } from '../figure.ts';
import { withLeastSpan, type Span } from '../least-span.ts';

export type BoxAxis = Axis & Required<Pick<Axis, 'range' | 'ticks'>>;
export type Box = [x: BoxAxis, y: BoxAxis, z: BoxAxis];

/** As a share of an axis: plotly cuts off a dot that lies on a wall. */
const WALL_GAP = 0.015;

function boxAxis(axis: Axis, [low, high]: Span): BoxAxis {
  const ends = [placed(axis, low), placed(axis, high)];
  const gap = WALL_GAP * (ends[1] - ends[0]);
  const unplaced = (at: number): number => (axis.scale === 'root' ? Math.max(0, at) ** 2 : at);
  const range: Span = [unplaced(ends[0] - gap), unplaced(ends[1] + gap)];
  const ticks = (axis.ticks ?? roundTicks(range)).filter(({ at }) => at >= range[0] && at <= range[1]);
  return { ...axis, range, ticks };
}

function spanOf(axis: Axis, values: (number | null)[]): Span {
  const numbers = values.filter((value) => value !== null);
  return axis.range ?? withLeastSpan({ title: '' }, [smallest(numbers), largest(numbers)]);
}

export const boxOf = ({ x, y, z, xs, ys, zs, dots = [] }: Sheet): Box => [
  boxAxis(x, spanOf(x, [...xs.flat(), ...dots.map((dot) => dot.x)])),
  boxAxis(y, spanOf(y, ys)),
  boxAxis(z, spanOf(z, zs.flat())),
];

/** From −½ at one wall to ½ at the other. */
export function shareAlong(axis: BoxAxis, value: number): number {
  const [low, high] = axis.range.map((end) => placed(axis, end));
  return (placed(axis, value) - low) / (high - low) - 0.5;
}
