// A figure as a plain table: one row of headings, then one row for each point.
import type { Cell } from '../../../src-worker/format/delimited.ts';
import { omissionOf, rowOf, type Axis, type Figure, type Lines, type Series, type Sheet } from './figure.ts';

interface Point {
  series?: string;
  x: number | string;
  y: number;
  z?: number;
  error?: number;
  label?: string;
  model?: string;
}

type Column = [heading: string, cell: (point: Point) => Cell];

const headingOf = ({ heading, title }: Axis): string => heading ?? title;

function seriesPoints(series: Series): Point[] {
  if (series.data === false) return [];
  const { name, x, y, errors, labels, model } = { ...series, ...series.data };
  return y.flatMap((value, i) =>
    value === null ? [] : [{ series: name, x: x[i], y: value, error: errors?.[i], label: labels?.[i], model }],
  );
}

function sheetPoints(sheet: Sheet): Point[] {
  const cells = sheet.zs.flatMap((row, r) =>
    row.flatMap((z, c) => (z === null ? [] : [{ x: rowOf(sheet, r)[c], y: sheet.ys[r], z }])),
  );
  return [...cells, ...(sheet.lines ?? []).flatMap(seriesPoints)];
}

const SERIES: Column = ['Series', ({ series }) => series];

const lineColumns = (lines: Lines): Column[] => [
  SERIES,
  [headingOf(lines.x), ({ x }) => x],
  [headingOf(lines.y), ({ y }) => y],
];

const sheetColumns = (sheet: Sheet): Column[] => [
  [headingOf(sheet.y), ({ y }) => y],
  [headingOf(sheet.x), ({ x }) => x],
  [headingOf(sheet.z), ({ z }) => z],
];

/** What is said of the whole figure is repeated on each row, since a line above the headings would trip a reader of tables. */
export function figureRows(figure: Figure): Cell[][] {
  const isLines = figure.kind === 'lines';
  if (isLines && figure.table) return figure.table;
  const points = isLines ? figure.series.flatMap(seriesPoints) : sheetPoints(figure);
  const plotted = isLines ? lineColumns(figure) : sheetColumns(figure);
  const extras: Column[] = [
    [`± ${headingOf(figure.y)}`, ({ error }) => error],
    ['Point', ({ label }) => label],
    SERIES,
    ['Model', ({ model }) => model ?? figure.model],
    ['Note', () => omissionOf(figure)],
  ];
  const isNeeded = ([heading, cell]: Column): boolean =>
    plotted.every(([other]) => other !== heading) && points.some((point) => cell(point) !== undefined);
  const columns = [...plotted, ...extras.filter(isNeeded)];
  return [columns.map(([heading]) => heading), ...points.map((point) => columns.map(([, cell]) => cell(point)))];
}
