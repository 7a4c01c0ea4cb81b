// A surface of few rows, curved through them. Straight lines between the rows would turn each high one into a spike.
import { clamp, range } from '../../../../src-worker/numerics/arrays.ts';
import { placed, rowOf, type Sheet } from '../figure.ts';

/** Each gap between two rows is drawn as this many. */
const PARTS = 4;

/** The gap of `places` that holds `at`, and how far across it `at` lies. */
function locate(places: number[], at: number): { gap: number; share: number } {
  const gap = clamp(
    places.findLastIndex((place) => place <= at),
    0,
    places.length - 2,
  );
  return { gap, share: clamp((at - places[gap]) / (places[gap + 1] - places[gap]), 0, 1) };
}

/** Butland's monotone cubic: it passes through every value, and stays between each and the next. */
function curveAt(places: number[], values: (number | null)[], at: number): number | null {
  const { gap, share } = locate(places, at);
  const [from, to] = values.slice(gap);
  if (from === null || to === null) return share === 0 ? from : null;
  const chord = (n: number): number => ((values[n + 1] ?? NaN) - (values[n] ?? NaN)) / (places[n + 1] - places[n]);
  /** The slope where this gap meets another, over this gap's chord. */
  const slopeBy = (other: number): number => {
    if (Number.isNaN(chord(other))) return 1;
    return chord(other) * chord(gap) > 0 ? (2 * chord(other)) / (chord(other) + chord(gap)) : 0;
  };
  const rest = 1 - share;
  const rise = share * share * (3 - 2 * share) + share * rest * (rest * slopeBy(gap - 1) - share * slopeBy(gap + 1));
  return from + rise * (to - from);
}

export function rounded(sheet: Sheet): Sheet {
  const places = sheet.ys.map((at) => placed(sheet.y, at));
  const finer = range(PARTS * (places.length - 1) + 1).map((n) => {
    const gap = Math.floor(n / PARTS);
    return n % PARTS ? places[gap] + ((n % PARTS) / PARTS) * (places[gap + 1] - places[gap]) : places[gap];
  });
  const reader = (rows: (number | null)[][]): ((at: number) => (number | null)[]) => {
    const columns = rows[0].map((_, c) => rows.map((row) => row[c]));
    return (at) => columns.map((column) => curveAt(places, column, at));
  };
  const xsAt = reader(places.map((_, r) => rowOf(sheet, r))) as (at: number) => number[];
  const zsAt = reader(sheet.zs);
  const dots = sheet.dots?.map((dot) => {
    const at = placed(sheet.y, dot.y);
    const { gap, share } = locate(xsAt(at), dot.x);
    const [from, to] = zsAt(at).slice(gap);
    return from === null || to === null ? dot : { ...dot, z: from + share * (to - from) };
  });
  const ys = finer.map((at) => (sheet.y.scale === 'root' ? at * at : at));
  return { ...sheet, xs: finer.map(xsAt), ys, zs: finer.map(zsAt), dots };
}
