import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseWorkspace, pathOf, valueAt, withValueAt } from '../../src-worker/workspace/parse.ts';
import { parseLesson, stageOf } from '../../src/views/lessons/format.ts';
import { presentStage } from '../../src/views/lessons/recording/draft.ts';
import { useSolid } from '../../src/parts/charts/solid.ts';
import { usePinned } from '../../src/state/pinned.ts';
import { PRESETS } from '../../src/state/presets/index.ts';
import { holds } from '../../src/views/lessons/figures/conditions.ts';
import { setView, viewSchema } from '../../src/state/view.ts';
import { doubtsOf } from '../../src/views/lessons/doubts.ts';
import { partsOf } from '../../src/views/lessons/text-parts.ts';

const read = (name: string): string => readFileSync(`src/views/lessons/data/${name}`, 'utf8');
const NAMES = readdirSync('src/views/lessons/data', { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.json'))
  .sort();

test.each(NAMES)('%s is a lesson, and each control starts among values that are all allowed', (name) => {
  const lesson = parseLesson(read(name));
  expect(doubtsOf(lesson)).toEqual([]);
  lesson.steps.forEach(({ control }, index) => {
    if (!control) return;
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
  ['steps.3.question.choices.0.when', '{{call}} >', /Step 4.*condition/],
  ['steps.3.question.why', '{{nothing:before}}', /Step 4.*nothing/],
  ['steps.3.question.change', { 'market.spot': -1 }, /Step 4.*spot/],
  ['steps.1.view', { tab: 'nothing' }, /Step 2.*view\.tab/],
  ['steps.1.view', { expirey: 2 }, /Step 2.*no field "expirey"/],
])('a lesson with a bad %s is refused by name', (path, value, reason) => {
  expect(() => parseLesson(withValueAt(JSON.parse(read(NAMES[0])), pathOf(path), value))).toThrow(reason);
});

test('the course has 14 lessons or more, each with six steps, a question and a picture for every step', () => {
  expect(NAMES.length).toBeGreaterThanOrEqual(14);
  for (const { steps } of NAMES.map((name) => parseLesson(read(name)))) {
    expect(steps.length).toBeGreaterThanOrEqual(6);
    expect(steps.some(({ question }) => question)).toBe(true);
    expect(steps.every(({ show }) => show)).toBe(true);
  }
});

test('a lesson file of the first release still loads, with its view', () => {
  const lesson = parseLesson(readFileSync('test/fixtures/lesson-1.json', 'utf8'));
  expect(stageOf(lesson, 1).view).toMatchObject({ tab: 'pricing', pricing: 'barriers' });
});

test('a condition reads each figure now, or as it was', () => {
  const valueOf = (_: string, isBefore: boolean) => (isBefore ? -2 : 1e-9);
  expect(holds('{{a}} > {{a:before}} and {{a}} > 0', valueOf)).toBe(true);
  expect(holds('{{a:before}}^2 < 0', valueOf)).toBe(false);
});

test.each([
  ['steps.1.text', '$\frac{a}{b}$', /Step 2.*backslash/],
  ['steps.1.text', 'It is {{ call }}.', /Step 2.*shown as typed/],
  ['steps.0.control.min', -3, /Step 1.*cannot reach -3/],
  ['steps.1.view', { expiry: 40 }, /Step 2.*the last is 9/],
])('a lesson with a slip in %s loads, and the slip is named', (path, value, doubt) => {
  const lesson = parseLesson(withValueAt(JSON.parse(read(NAMES[0])), pathOf(path), value));
  expect(doubtsOf(lesson)).toEqual([expect.stringMatching(doubt)]);
});

test('a single backslash in a file gets a hint', () => {
  expect(() => parseLesson(String.raw`{ "title": "$\sigma$" }`)).toThrow(/each backslash twice/);
});

test.each([
  ['between $5 and $10 each', 'between $5 and $10 each'],
  ['US$5 or US$10', 'US$5 or US$10'],
  [String.raw`It costs US$5. Vol is $\sigma$.`, String.raw`It costs US$5. Vol is [\sigma].`],
  [String.raw`$$x^2$$ on $1m, or \$3`, '[x^2] on $1m, or $3'],
  ['from ${{low}} to ${{high:before}}', 'from $<low> to $<high>'],
  [String.raw`$1/2$, $2 \pi $ and $ x $`, String.raw`[1/2], [2 \pi ] and [ x ]`],
])('in %s, money is told from formulas', (text, marked) => {
  const mark = (part: ReturnType<typeof partsOf>[number]) => {
    if ('words' in part) return part.words;
    return 'tex' in part ? `[${part.tex}]` : `<${part.figure}>`;
  };
  expect(partsOf(text).map(mark).join('')).toBe(marked);
});

test('a recorded step plays its pin, its camera and the density’s time', () => {
  const pinned = PRESETS['emerging-market'];
  const camera = { eye: { x: 0, y: 2, z: 1 } };
  usePinned.setState({ pinned });
  useSolid.setState({ camera });
  setView({ densityFrame: 3, mimic: true });
  const step = { title: 'A step', text: 'Look.', ...presentStage() };
  usePinned.setState({ pinned: undefined });
  const lesson = parseLesson(JSON.stringify({ format: 1, title: 'Mine', summary: 'One step.', steps: [step] }));
  expect(stageOf(lesson, 0)).toMatchObject({ pinned, view: { densityFrame: 3, mimic: true } });
  expect(lesson.steps[0].camera).toEqual(camera);
});
