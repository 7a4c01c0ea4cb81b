import { expect, test } from 'vitest';
import type { Lines } from '../../src/parts/charts/figure.ts';
import { labelPlace } from '../../src/parts/charts/plotly/rule-labels.ts';

function sidesOfLabels(places: number[]): string[] {
  const figure: Lines = {
    kind: 'lines',
    x: { title: 'Spot' },
    y: { title: 'Payoff' },
    series: [{ name: 'Line', x: [0, 100], y: [0, 1] }],
    rules: places.map((at) => ({ at, text: 'rule' })),
  };
  return places.map((at) => (labelPlace(figure, at).xanchor === 'left' ? 'after' : 'before'));
}

test('two close rules have their labels on the outside, where the frame has room', () => {
  expect(sidesOfLabels([40, 50])).toEqual(['before', 'after']);
  expect(sidesOfLabels([20, 70])).toEqual(['after', 'after']);
  expect(sidesOfLabels([2, 20, 98])).toEqual(['after', 'after', 'before']);
});
