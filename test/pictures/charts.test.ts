import { describe, expect, test } from 'vitest';
import { DELTA_AXIS, modelSeries, timeAxis } from '../../src/parts/charts/axes.ts';
import { figureRows } from '../../src/parts/charts/figure-rows.ts';
import { segments, type Sheet } from '../../src/parts/charts/figure.ts';
import { withLeastSpan, type Span } from '../../src/parts/charts/least-span.ts';
import { boxOf } from '../../src/parts/charts/scene/box.ts';
import { extentOf, fitBox, shotOf } from '../../src/parts/charts/scene/fit.ts';
import { legibleLabels } from '../../src/parts/charts/scene/labels.ts';
import { projector, type Aim, type Vector } from '../../src/parts/charts/scene/projection.ts';
import { rounded } from '../../src/parts/charts/scene/rounded.ts';

const SHEET: Sheet = {
  kind: 'surface',
  x: DELTA_AXIS,
  y: timeAxis(4),
  z: { title: 'Local vol (%)' },
  xs: [2, 98],
  ys: [0.04, 0.25, 1, 4],
  zs: [
    [10, 10.2],
    [11, 10.5],
    [25, 11],
    [12, 12],
  ],
};

describe('a chart’s CSV', () => {
  test('holds values, errors and models, and no guides or gaps', () => {
    const series = [
      modelSeries('slv', [1.12], [3], { errors: [0.1], data: { x: [0] } }),
      { name: 'Branch', ...segments([[1, 2, 3, 4]]) },
      { name: 'Zero', x: [0], y: [0], data: false as const },
    ];
    expect(figureRows({ kind: 'lines', x: { title: 'Spot' }, y: { title: 'Price (%)' }, series })).toEqual([
      ['Series', 'Spot', 'Price (%)', '± Price (%)', 'Model'],
      ['SLV', 0, 3, 0.1, 'SLV'],
      ['Branch', 1, 2, undefined, undefined],
      ['Branch', 3, 4, undefined, undefined],
    ]);
  });

  test('of a surface names its units, its model and what it leaves out', () => {
    const rows = figureRows({ ...SHEET, isRounded: true, model: 'Local vol', expiryCount: { drawn: 4, quoted: 9 } });
    expect(rows).toHaveLength(9);
    expect(rows.slice(0, 2)).toEqual([
      ['Expiry (years)', 'Forward put delta (%)', 'Local vol (%)', 'Model', 'Note'],
      [0.04, 2, 10, 'Local vol', 'It shows 4 of the 9 expiries.'],
    ]);
  });
});

test.each<[string, Span, Span]>([
  ['Implied vol (%)', [10, 10], [9.75, 10.25]],
  ['Leverage', [0.9999, 1], [0.97495, 1.02495]],
  ['Model less market (bp of vol)', [-0.01, 0.01], [-0.5, 0.5]],
  ['Miss (bp, rms)', [0, 0.01], [0, 1]],
  ['Gamma (USD)', [0, 0], [-1, 1]],
  ['Price (% of payout)', [27.35, 27.36], [27.35, 27.36]],
  ['Spot', [3.672, 3.673], [3.672, 3.673]],
])('an axis of %s from %j spans %j', (title, span, expected) => {
  expect(withLeastSpan({ title }, span)).toEqual(expected.map((end) => expect.closeTo(end, 9)));
});

test('a rounded surface keeps its rows, never overshoots them, and leaves a plane flat', () => {
  const { ys, zs, dots = [] } = rounded({ ...SHEET, dots: [{ x: 98, y: 2.25, z: 0, text: '' }] });
  expect(zs.filter((_, r) => r % 4 === 0)).toEqual(SHEET.zs);
  expect(Math.max(...zs.map(([first]) => first ?? NaN))).toBe(25);
  // The second column is 10 + √t.
  for (const [r, time] of ys.entries()) expect(zs[r][1]).toBeCloseTo(10 + Math.sqrt(time), 9);
  expect(dots[0].z).toBeCloseTo(11.5, 9);
});

describe('a 3D box', () => {
  const EM = 11;
  const box = boxOf(SHEET);

  test('is seen through a lens of 45°', () => {
    const project = projector({ eye: [0, -1, 0], centre: [0, 0, 0], sides: [1, 1, 1] }, { width: 600, height: 400 });
    expect(project([0, 0, Math.tan(Math.PI / 8)])).toEqual([expect.closeTo(300), expect.closeTo(0)]);
  });

  const sizes = [
    [300, 260],
    [350, 420],
    [560, 540],
    [480, 270],
    [1400, 820],
  ];
  const eyes: Vector[] = [
    [1.25, -1.65, 0.87],
    [-2, 0.3, 0.4],
    [0.4, 1, 2],
  ];
  test.each(sizes)('fills a frame of %i by %i from any side, and its ticks are apart', (width, height) => {
    for (const eye of eyes) {
      const size = { width, height };
      const aim: Aim = { eye, centre: [0, 0, 0] };
      const shot = shotOf(fitBox(box, aim, size, EM), aim);
      const [across, down] = extentOf(box, shot, size, EM);
      expect(Math.min(across[0], down[0], width - across[1], height - down[1])).toBeGreaterThan(0);
      expect(Math.max((across[1] - across[0]) / width, (down[1] - down[0]) / height)).toBeGreaterThan(0.95);
      const ticks = legibleLabels(box, shot, size, EM).filter(({ text }) => box.every(({ title }) => title !== text));
      expect(ticks.length).toBeGreaterThan(5);
      for (const [n, { at }] of ticks.entries())
        for (const other of ticks.slice(n + 1))
          expect(Math.hypot(at[0] - other.at[0], at[1] - other.at[1])).toBeGreaterThan(EM);
    }
  });
});
