// What a step says must hold wherever its control is left.
import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, expect, test, vi } from 'vitest';
import { holds } from '../../src/views/lessons/figures/conditions.ts';
import { parseLesson, type Lesson } from '../../src/views/lessons/format.ts';
import { playStep, type Played } from '../support/lesson-figures.ts';

vi.hoisted(() => vi.stubGlobal('navigator', {}));
afterAll(() => vi.unstubAllGlobals());

const FOLDER = 'src/views/lessons/data';
const NAMES = readdirSync(FOLDER, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.json'))
  .sort();

function atBothEnds(number: number, step: number): Played[] {
  const lesson: Lesson = parseLesson(readFileSync(`${FOLDER}/${NAMES[number - 1]}`, 'utf8'));
  const { control } = lesson.steps[step - 1];
  if (!control) throw new Error('The step has no control.');
  const ends = 'options' in control ? control.options.map(([value]) => value) : [control.min, control.max];
  return ends.map((value) => playStep(lesson, step, value));
}

test.each([
  [1, 2, '{{put}} > {{call}}'],
  [1, 6, '{{long}} > {{short}}'],
  [4, 2, '{{top}} > 0'],
  [4, 3, '{{bottom}} > 0'],
  [5, 3, '{{least}} < 0'],
  [9, 2, '{{correlation}} < 0'],
  [14, 2, '{{range}} < 0'],
  [14, 3, '{{gains}} > 0 and {{losses}} < 0'],
  [14, 4, 'abs({{net}}) > 3000'],
])('in lesson %i, step %i, %s at both ends of the control', (lesson, step, claim) => {
  for (const { figure } of atBothEnds(lesson, step)) expect(holds(claim, figure)).toBe(true);
});

test.each([4, 6])('in lesson 17, step %i, the correlation is highest where both spots have fallen', (step) => {
  for (const { run } of atBothEnds(17, step)) {
    const { values } = run('jointCorrelation', { expiry: 3 });
    const middle = values.length >> 1;
    const fallen = values.slice(0, middle).flatMap((row) => row.slice(0, middle));
    expect(Math.max(...fallen)).toBe(Math.max(...values.flat()));
  }
});
