// A lesson is data: each step sets the workspace and the view, says what to look at, and hands over one control.
import * as z from 'zod';
import { InputError } from '../../../src-worker/format/errors.ts';
import {
  explainIssues,
  parseJson,
  parseWorkspace,
  pathOf,
  valueAt,
  withValueAt,
} from '../../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { PRESETS, type PresetId } from '../../state/presets/index.ts';
import { viewSchema, type View } from '../../state/view.ts';
import { figureNames, holds } from './figures/conditions.ts';
import { figureSchema, shown, type LessonFigure } from './figures/schema.ts';

const words = z.string().min(1, 'must not be empty').max(3000, 'must be at most 3000 characters');

const scalar = z.union([z.string(), z.number(), z.boolean()]);

/** A path leads into the workspace, or into the view when it starts with "view.". */
const control = z.union([
  z.strictObject({
    label: words,
    path: z.string(),
    min: z.number(),
    max: z.number(),
    step: z.number().positive(),
    unit: z.string().max(20).optional(),
    ...shown,
  }),
  z.strictObject({
    label: words,
    path: z.string(),
    options: z
      .array(z.tuple([scalar, words]))
      .min(2)
      .max(12),
  }),
]);

/** A condition is a formula of figures. The learner meets a goal with the control, or predicts which choice will hold. */
const question = z.union([
  z.strictObject({ ask: words, goal: words, why: words }),
  z.strictObject({
    ask: words,
    /** What changes once the learner has chosen, by dotted path. */
    change: z.record(z.string(), scalar).optional(),
    choices: z
      .array(z.strictObject({ text: words, when: words }))
      .min(2, 'must hold two to five')
      .max(5, 'must hold two to five'),
    why: words,
  }),
]);

const setting = {
  preset: z.enum(Object.keys(PRESETS) as PresetId[]).optional(),
  workspace: z.unknown().optional(),
  /** Values by their dotted path; null removes one. */
  set: z.record(z.string(), z.unknown()).optional(),
  view: z.record(z.string(), z.unknown()).optional(),
  figures: z.record(z.string(), figureSchema).optional(),
};

const point = z.strictObject({ x: z.number(), y: z.number(), z: z.number() });

const stepSchema = z.strictObject({
  /** A workspace that its results are compared with. */
  pin: z.unknown().optional(),
  /** Where 3D pictures are seen from. */
  camera: z.strictObject({ eye: point, center: point.optional(), up: point.optional() }).optional(),
  title: words,
  text: words,
  /** The id or the title of the panel that it is about. */
  show: words.optional(),
  control: control.optional(),
  question: question.optional(),
  ...setting,
});

const lessonSchema = z.strictObject({
  format: z.literal(1),
  title: words,
  summary: words,
  ...setting,
  steps: z.array(stepSchema).min(1, 'must not be empty').max(100, 'must be at most 100'),
});

export type Lesson = z.infer<typeof lessonSchema>;
export type Step = z.infer<typeof stepSchema>;
export type Question = z.infer<typeof question>;
export type Control = z.infer<typeof control>;

/** A step's own settings over the lesson's. */
export function stageOf(
  lesson: Lesson,
  index: number,
): { workspace: Workspace; view: View; pinned?: Workspace; figures: Record<string, LessonFigure | undefined> } {
  const step = lesson.steps[index];
  const source =
    step.workspace ??
    (step.preset && PRESETS[step.preset]) ??
    lesson.workspace ??
    PRESETS[lesson.preset ?? 'eurusd-2012'];
  const changed = Object.entries({ ...lesson.set, ...step.set }).reduce(
    (edited, [path, value]) => withValueAt(edited, pathOf(path), value ?? undefined),
    source,
  );
  return {
    workspace: parseWorkspace(changed),
    view: viewSchema.parse({ ...lesson.view, ...step.view }),
    pinned: step.pin === undefined ? undefined : parseWorkspace(step.pin),
    figures: { ...lesson.figures, ...step.figures },
  };
}

const conditionsOf = (asked?: Question): string[] => {
  if (!asked) return [];
  return 'goal' in asked ? [asked.goal] : asked.choices.map(({ when }) => when);
};

/** What a step shows as text. */
export const textsOf = ({ text, question: asked }: Step): string[] => [text, asked?.ask ?? '', asked?.why ?? ''];

export const figuresUsedBy = (step: Step): string[] => figureNames([...textsOf(step), ...conditionsOf(step.question)]);

/** Throws if a control or a question cannot give this path this value. */
export function checkChange(stage: Omit<Workspace, 'view'> & { view: View }, path: string, value: unknown): void {
  const { view, ...workspace } = withValueAt(stage, pathOf(path), value);
  parseWorkspace(workspace);
  if (path.startsWith('view.') && valueAt({ view: viewSchema.parse(view) }, pathOf(path)) !== value)
    throw new InputError(`${path} cannot be ${JSON.stringify(value)}.`);
}

function checkQuestion(asked: Question, stage: Omit<Workspace, 'view'> & { view: View }): void {
  for (const condition of conditionsOf(asked)) {
    try {
      holds(condition, () => 1);
    } catch (error) {
      throw new InputError(`The condition ${JSON.stringify(condition)} cannot be read: ${(error as Error).message}.`);
    }
  }
  for (const [path, value] of Object.entries(('change' in asked && asked.change) || {}))
    checkChange(stage, path, value);
}

function checkStep(lesson: Lesson, index: number): void {
  const { control: stepControl, question: asked, view: wanted } = lesson.steps[index];
  const { workspace, view, figures } = stageOf(lesson, index);
  for (const [key, value] of Object.entries({ ...lesson.view, ...wanted })) {
    if (!Object.hasOwn(viewSchema.shape, key)) throw new InputError(`The view has no field ${JSON.stringify(key)}.`);
    if (JSON.stringify(valueAt(view, [key])) !== JSON.stringify(value))
      throw new InputError(`view.${key} cannot be ${JSON.stringify(value)}.`);
  }
  for (const name of figuresUsedBy(lesson.steps[index]))
    if (!Object.hasOwn(figures, name))
      throw new InputError(`The text uses {{${name}}}, which is not among its figures.`);
  if (asked) checkQuestion(asked, { ...workspace, view });
  if (stepControl && valueAt({ ...workspace, view }, pathOf(stepControl.path)) === undefined)
    throw new InputError(`The control's path ${stepControl.path} has no value: give it one under "set" or "view".`);
}

/** Checks a lesson, given as an object or as JSON text, with every step's workspace. */
export function parseLesson(input: unknown): Lesson {
  const data = typeof input === 'string' ? parseJson(input, 'The lesson') : input;
  if (Number(valueAt(data, ['format'])) > 1) throw new InputError('The lesson was written for a newer smilebench.');
  const result = lessonSchema.safeParse(data);
  if (!result.success)
    throw new InputError(explainIssues(result.error.issues, data).message.replace('The workspace', 'The lesson'));
  result.data.steps.forEach((_, index) => {
    try {
      checkStep(result.data, index);
    } catch (error) {
      throw new InputError(`Step ${index + 1}: ${(error as Error).message}`);
    }
  });
  return result.data;
}
