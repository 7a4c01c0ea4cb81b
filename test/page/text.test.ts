import { expect, test } from 'vitest';
import type { Figure } from '../../src/parts/charts/figure.ts';
import { toPlotly } from '../../src/parts/charts/plotly/to-plotly.ts';
import { delimited } from '../../src-worker/format/delimited.ts';

test.each(['=1+1', '+1', '-1+1', '@SUM(A1)', ' =1', '＝1', '\t1', '\r1', '\n=1'])(
  'exported text %j is no formula',
  (text) => {
    for (const separator of [',', '\t'] as const) expect(delimited([[text]], separator)).toMatch(/^"?'/);
  },
);

test('exported text cannot start a cell of its own, and numbers stay numbers', () => {
  expect(delimited([['a,=1', 'a;=1', 'a\n=1', 'a",=1', -1.5, NaN, null]], ',')).toBe(
    '"a,=1","a;=1","a\n=1","a"",=1",-1.5,,',
  );
});

const words = '<b>bold</b> &amp; %{secret}';
const axis = { title: words, ticks: [{ at: 1, text: words }] };
const sheet = { x: axis, y: axis, z: axis, xs: [1], ys: [1], zs: [[1]], marks: [{ x: 1, y: 1, z: 1, text: words }] };

test.each<Figure>([
  {
    kind: 'lines',
    x: axis,
    y: axis,
    series: [{ name: words, x: [words], y: [1], labels: [words] }],
    rules: [{ at: 1, text: words }],
  },
  { kind: 'heat', ...sheet },
  { kind: 'surface', ...sheet },
])('every label of a $kind chart stays text', (figure) => {
  // `uirevision` is a key that plotly compares, and never draws.
  const drawn = JSON.stringify(toPlotly(figure, false), (key, value: unknown) =>
    key === 'uirevision' ? undefined : value,
  );
  expect(drawn).toContain('&lt;b&gt;bold&lt;/b&gt; &amp;amp;');
  expect(drawn).not.toMatch(/<b>|%\{secret/);
});
