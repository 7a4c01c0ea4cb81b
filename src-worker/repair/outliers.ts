// How far one quote stands out of line: with the same quote at other expiries or, on a row by strike, with other strikes.
import type { Path } from '../format/errors.ts';
import type { Market } from '../market/market.ts';
import { sum } from '../numerics/arrays.ts';
import { valueAt } from '../workspace/parse.ts';

export interface Standing {
  /** What its neighbours suggest. */
  expected: number;
  /** How much smoother its line would be with that, in vol. */
  oddness: number;
  /** It alone makes most of its line's roughness, as a typing slip does. */
  isSlip: boolean;
}

interface Point {
  at: number;
  value: number;
  isOwn: boolean;
}

const SLIP_SHARE = 0.75;

function lineThrough({ spec, expiries }: Market, [row, ...keys]: Path): Point[] {
  const { strikes, vols = [] } = spec.quotes[row as number];
  if (strikes)
    return strikes.map((at, k) => ({ at, value: vols[k], isOwn: k === keys[1] })).sort((a, b) => a.at - b.at);
  return expiries.flatMap((expiry) => {
    const value = valueAt(spec.quotes[expiry.row], keys);
    return typeof value === 'number' ? [{ at: Math.sqrt(expiry.time), value, isOwn: expiry.row === row }] : [];
  });
}

/** On the chord between its neighbours; at an end, level with the one that it has. */
function fromNeighbours(line: Point[], k: number): number {
  if (k === 0 || k === line.length - 1) return line[k ? k - 1 : 1].value;
  const [before, point, after] = line.slice(k - 1, k + 2);
  return before.value + ((after.value - before.value) * (point.at - before.at)) / (after.at - before.at);
}

const roughness = (line: Point[]): number =>
  sum(line.slice(1, -1).map(({ value }, k) => Math.abs(value - fromNeighbours(line, k + 1))));

/** Nothing, where there are too few neighbours to tell. */
export function standingOf(market: Market, path: Path): Standing | undefined {
  const whole = lineThrough(market, path);
  const place = whole.findIndex(({ isOwn }) => isOwn);
  if (whole.length < 4 || place < 0) return undefined;
  const line = whole.slice(Math.max(0, place - 3), place + 4);
  const index = line.findIndex(({ isOwn }) => isOwn);
  const expected = fromNeighbours(line, index);
  const oddness = roughness(line) - roughness(line.with(index, { ...line[index], value: expected }));
  return { expected, oddness, isSlip: oddness > SLIP_SHARE * roughness(line) };
}
