import { expect, test } from 'vitest';
import { findPanel } from '../../src/views/lessons/playing/find-panel.ts';

const PANELS = [
  { id: 'one-nodes-weights', title: 'A new title' },
  { id: 'error-at-expiry', title: 'Error at 1Y' },
  { id: 'local-lv-heat-map', title: 'Local vol, heat map' },
];

test.each([
  ['one-nodes-weights', 0],
  ['One node’s weights', 0],
  ['Error at 1Y', 1],
  ['local-lv', 2],
  ['Local vol', 2],
])('a step that shows %s finds its panel', (name, index) => expect(findPanel(PANELS, name)).toBe(PANELS[index]));

test('a name that no panel has finds none', () => expect(findPanel(PANELS, 'Error at 2Y')).toBeUndefined());
