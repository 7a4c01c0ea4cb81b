// What a chart shows, free of plotly's own vocabulary.
import type { Cell } from '../../../src-worker/format/delimited.ts';
import type { ModelId } from '../../../src-worker/models/registry.ts';

type Values = (number | null)[];

export interface Axis {
  /** With its unit. */
  title: string;
  /** Its heading in a CSV, where the ticks say what the title does not. */
  heading?: string;
  /** "root" spaces times by their square root, so that short expiries have room. */
  scale?: 'log' | 'root';
  ticks?: { at: number; text: string }[];
  range?: [number, number];
  /** For an axis across, whose values were computed and so hold rounding. */
  isMeasured?: boolean;
}

export type CaptionPlace = 'top center' | 'top left' | 'top right' | 'bottom center';

export interface Series {
  name: string;
  x: (number | string)[];
  y: Values;
  /** A model's own colour; a place in the palette; a share of the ramp from early to late; or the text's colour. */
  colour?: ModelId | { index: number } | { ramp: number } | 'market' | 'alert' | 'quiet';
  /** An `edge` is a smooth line that is not drawn, for one side of a shaded band. */
  style?: 'line' | 'smooth' | 'edge' | 'steps' | 'dots' | 'specks' | 'ring' | 'cross' | 'both' | 'bars' | 'faint';
  dashed?: boolean;
  /** The space between it and the series before is shaded. */
  shaded?: boolean;
  /** Left out of the legend. */
  unlisted?: boolean;
  /** Half the height of each point's error bar. */
  errors?: number[];
  /** Shown on hover, one for each point. */
  labels?: string[];
  /** Written above each point. */
  captions?: string[];
  /** Where each goes instead, to keep clear of a neighbour's. */
  captionPlaces?: CaptionPlace[];
  /** The name of the model that made it, if not the figure's. */
  model?: string;
  /** What a CSV holds, where the points are drawn elsewhere than at their values. A mere guide to the eye has `false`. */
  data?: Partial<Pick<Series, 'name' | 'x' | 'y' | 'errors'>> | false;
}

interface Source {
  /** The name of the model that made it. */
  model?: string;
  /** It shows only some of the market's expiries, if these differ. */
  expiryCount?: { drawn: number; quoted: number };
}

export interface Lines extends Source {
  kind: 'lines';
  x: Axis;
  y: Axis;
  series: Series[];
  /** It draws a grid of its own, and its two axes have one scale. */
  isPlain?: boolean;
  /** Its CSV, where an axis only names rows. */
  table?: Cell[][];
  /** Vertical rules. */
  rules?: { at: number; text: string }[];
}

export interface SheetPoint {
  x: number;
  y: number;
  z: number;
  text: string;
}

export interface Sheet extends Source {
  kind: 'surface' | 'heat';
  x: Axis;
  y: Axis;
  z: Axis;
  /** One list for all rows or, for a surface, one for each. */
  xs: number[] | number[][];
  ys: number[];
  zs: Values[];
  /** Coloured either side of this value. */
  centre?: number;
  /** Red below the centre, as for a loss. */
  reversed?: boolean;
  /** Warnings. */
  marks?: SheetPoint[];
  /** Quotes. */
  dots?: SheetPoint[];
  /** Drawn over a heat map. */
  lines?: Series[];
  /** Its rows are few, so a surface curves through them, with its dots laid on it. */
  isRounded?: boolean;
  /** Its rows widen smoothly, and a heat map's outline is drawn so. */
  isFan?: boolean;
  /** Each cell of a heat map shows its value. */
  numbered?: boolean;
}

export type Figure = Lines | Sheet;

/** Where a value lies along an axis. */
export const placed = (axis: Axis, value: number): number => (axis.scale === 'root' ? Math.sqrt(value) : value);

/** The places across one of a sheet's rows. */
export const rowOf = ({ xs }: Sheet, row: number): number[] => (Array.isArray(xs[0]) ? xs[row] : xs) as number[];

/** A sentence, if the figure leaves out expiries. */
export const omissionOf = ({ expiryCount: count }: Figure): string | undefined =>
  count && count.drawn < count.quoted ? `It shows ${count.drawn} of the ${count.quoted} expiries.` : undefined;

export const percentOf = <Value extends number | null>(values: Value[]): Value[] =>
  values.map((value) => (value === null ? value : 100 * value) as Value);

/** Separate straight lines, each from (x₁, y₁) to (x₂, y₂), as one series. */
export const segments = (lines: number[][]): Pick<Series, 'x' | 'y'> => ({
  x: lines.flatMap(([x1, , x2]) => [x1, x2, x2]),
  y: lines.flatMap(([, y1, , y2]) => [y1, y2, null]),
});
