import { expect, test } from 'vitest';
import type { Sheet } from '../../src/parts/charts/figure.ts';
import { fanMasks } from '../../src/parts/charts/plotly/fan-mask.ts';

test('a fan’s outline joins the inner corners of its cells', () => {
  const axis = { title: '' };
  const zs = [
    [null, null, 1, null, null],
    [null, 1, 1, 1, null],
    [1, 1, 1, 1, 1],
  ];
  const sheet: Sheet = { kind: 'heat', x: axis, y: axis, z: axis, xs: [-4, -2, 0, 2, 4], ys: [1, 3, 5], zs };
  const y = [0, 2, 4, 6, 6, 0];
  expect(fanMasks(sheet, 'white')).toMatchObject([
    { x: [-1, -1, -3, -5, -5, -5], y },
    { x: [1, 1, 3, 5, 5, 5], y },
  ]);
});
