// A saved report's checks, with their charts, and its inputs.
import { figure } from '../format/errors.ts';
import { MODELS } from '../models/registry.ts';
import { largest, linspace, smallest } from '../numerics/arrays.ts';
import type { Workspace } from '../workspace/schema.ts';
import { resolveSettings } from '../workspace/settings.ts';
import type { CheckChart, CheckResult } from './check.ts';
import { escape, warningsHtml } from './markup.ts';
import type { ValidationReport } from './validate.ts';

const COLOURS = ['#1667c7', '#cf4a0c', '#13814f', '#9c36b5'];
const WIDTH = 420;
const HEIGHT = 190;
const LEFT = 62;
const BOTTOM = 36;
const TOP = 22;

const tick = (value: number): string =>
  value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential(0) : figure(value, Math.abs(value) >= 100 ? 5 : 2);
const text = (x: number, y: number, words: string, more = 'text-anchor="middle"'): string =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${more}>${escape(words)}</text>`;

function chartSvg({ x, y, log, series }: CheckChart): string {
  const [to, from] = log ? [Math.log10, (value: number): number => 10 ** value] : [Number, Number];
  const heights = series.flatMap((line) => line.y.filter(Number.isFinite).map((value) => to(value)));
  const low = log ? smallest(heights) - 0.1 : 0;
  const high = largest(heights) + (log ? 0.1 : 0) || 1;
  const up = (value: number): number => HEIGHT - BOTTOM - ((HEIGHT - BOTTOM - TOP) * (value - low)) / (high - low);
  const places = series[0]?.x ?? [];
  const isBars = typeof places[0] === 'string';
  const slot = (WIDTH - LEFT) / places.length;
  const ends = [places[0], places.at(-1)].map((place) => to(Number(place)));
  const across = (place: number | string, k: number): number =>
    isBars
      ? LEFT + slot * (k + 0.5)
      : LEFT + 14 + ((WIDTH - LEFT - 34) * (to(Number(place)) - ends[0])) / (ends[1] - ends[0] || 1);
  const marks = series.map((line, s) => {
    const points = line.x.map((place, k) =>
      [across(place, k), up(to(line.y[k]))].map((value) => (value || 0).toFixed(1)),
    );
    const width = (0.7 * slot) / series.length;
    const bar = ([at, top]: string[]): string =>
      `<rect x="${(Number(at) - 0.35 * slot + s * width).toFixed(1)}" y="${top}" width="${width.toFixed(1)}" height="${Math.max(0.5, HEIGHT - BOTTOM - Number(top)).toFixed(1)}"/>`;
    const legend =
      series.length > 1
        ? text(LEFT + (s * (WIDTH - LEFT)) / series.length, 10, line.name.slice(0, 68 / series.length), 'class="key"')
        : '';
    return `<g fill="${COLOURS[s % 4]}">${legend}${isBars ? points.map(bar).join('') : `<polyline fill="none" stroke="${COLOURS[s % 4]}" stroke-width="1.5" points="${points.join(' ')}"/>`}</g>`;
  });
  const grid = linspace(low, high, 4).map(
    (level) =>
      `<line x1="${LEFT}" x2="${WIDTH}" y1="${up(level).toFixed(1)}" y2="${up(level).toFixed(1)}"/>${text(LEFT - 4, up(level) + 3, tick(from(level)), 'text-anchor="end"')}`,
  );
  const every = Math.ceil(
    places.length / (isBars ? Math.max(4, 64 / largest(places.map((place) => String(place).length + 1))) : 4),
  );
  const labels = places.map((place, k) =>
    k % every && places.length > 8
      ? ''
      : text(
          across(place, k),
          HEIGHT - BOTTOM + 13,
          typeof place === 'string' ? place.slice(0, Math.max(11, slot / 5.2)) : tick(place),
        ),
  );
  const titles =
    text((WIDTH + LEFT) / 2, HEIGHT - 4, x) +
    text(-(HEIGHT - BOTTOM + TOP) / 2, 10, y.slice(0, 36), 'text-anchor="middle" transform="rotate(-90)"');
  return `<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${escape(`${y} against ${x}`)}">${[...grid, ...marks, ...labels, titles].join('')}</svg>`;
}

const badge = (status: CheckResult['status']): string => `<b class="${status}">${status.toUpperCase()}</b>`;
const measure = ({ measured, tolerance, unit }: CheckResult): string =>
  tolerance === undefined
    ? ''
    : `${measured === undefined ? 'no figure' : figure(measured, 3)} against ${tolerance} ${unit}`;

/** JSON with each innermost object on a line. */
const compact = (value: unknown): string =>
  escape(JSON.stringify(value, null, 1).replace(/[{[][^{}[\]]*[}\]]/g, (inner) => inner.replace(/\n\s*/g, ' ')));

export function checksHtml({ passed, results, warnings }: ValidationReport): string {
  const failures = results.filter(({ status }) => status === 'fail').length;
  const rows = results.map(
    (result) =>
      `<tr><td>${escape(MODELS[result.model].name)}</td><td>${escape(result.title)}</td><td>${escape(measure(result))}</td><td>${badge(result.status)}</td></tr>`,
  );
  const sections = results
    .filter(({ status }) => status !== 'skipped')
    .map(
      (result) =>
        `<section><h3>${badge(result.status)} ${escape(`${MODELS[result.model].name}: ${result.title}`)}</h3><p>${escape(result.detail)}</p>${result.chart ? chartSvg(result.chart) : ''}</section>`,
    );
  return `<h2>Validation</h2>
<p>${badge(passed ? 'pass' : 'fail')} ${failures} of ${results.length} checks failed.</p>
${warningsHtml(warnings)}
<table><tr><th>Model</th><th>Check</th><th>Measured against the tolerance</th><th>Result</th></tr>${rows.join('')}</table>
<h2>Checks</h2><div class="checks">${sections.join('\n')}</div>`;
}

export const inputsHtml = (workspace: Workspace): string =>
  `<h2>Settings in force</h2><pre>${compact(resolveSettings(workspace.settings))}</pre>
<h2>Inputs</h2><pre>${compact(workspace)}</pre>`;
