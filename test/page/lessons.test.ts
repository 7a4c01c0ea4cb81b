import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseWorkspace, pathOf, valueAt, withValueAt } from '../../src-worker/workspace/parse.ts';
import { parseLesson, stageOf } from '../../src/views/lessons/format.ts';
import { viewSchema } from '../../src/state/view.ts';

const read = (name: string): string => readFileSync(`src/views/lessons/data/${name}`, 'utf8');
const NAMES = readdirSync('src/views/lessons/data');

test.each(NAMES)('%s is a lesson, and each control starts among values that are all allowed', (name) => {
  const lesson = parseLesson(read(name));
  lesson.steps.forEach(({ control }, index) => {
    const { workspace, view } = stageOf(lesson, index);
    const path = pathOf(control.path);
    const start = valueAt({ ...workspace, view }, path);
    const values = 'options' in control ? control.options.map(([value]) => value) : [control.min, control.max];
    if ('options' in control) expect(values).toContain(start);
    else expect(Math.min(control.max, Math.max(control.min, Number(start)))).toBe(start);
    for (const value of values) {
      if (path[0] === 'view') expect(viewSchema.parse({ [path[1]]: value })).toHaveProperty([path[1]], value);
      else expect(() => parseWorkspace(withValueAt(workspace, path, value))).not.toThrow();
    }
  });
});

test.each([
  ['format', 2, /newer/],
  ['steps.1.title', undefined, /title/],
  ['steps.1.text', '{{nothing}}', /Step 2.*nothing/],
  ['steps.1.control.path', 'market.nothing', /Step 2.*market\.nothing/],
  ['steps.1.set', { 'market.spot': -1 }, /Step 2.*spot/],
  ['steps.1.view', { tab: 'nothing' }, /Step 2.*view\.tab/],
])('a lesson with a bad %s is refused by name', (path, value, reason) => {
  expect(() => parseLesson(withValueAt(JSON.parse(read(NAMES[0])), pathOf(path), value))).toThrow(reason);
});
