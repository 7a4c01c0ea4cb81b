// A lesson is data: each step sets the workspace and the view, says what to look at, and hands over one control.
import * as z from 'zod';
import { InputError } from '../../../src-worker/format/errors.ts';
import { ENGINE_IDS } from '../../../src-worker/workspace/model-schema.ts';
import {
  explainIssues,
  parseJson,
  parseWorkspace,
  pathOf,
  valueAt,
  withValueAt,
} from '../../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { ALL_MODELS } from '../../state/models.ts';
import { PRESETS, type PresetId } from '../../state/presets/index.ts';
import { viewSchema, type View } from '../../state/view.ts';

const words = z.string().min(1, 'must not be empty').max(3000, 'must be at most 3000 characters');
const model = z.enum(ALL_MODELS);
/** An expiry as the grid labels it. */
const expiry = z.string();
const shown = { digits: z.number().int().min(0).max(8).optional(), scale: z.number().optional() };

/** A number in a step's text, computed from the workspace as it stands. */
const figure = z.discriminatedUnion('of', [
  z.strictObject({ of: z.literal('value'), path: z.string(), ...shown }),
  z.strictObject({ of: z.literal('pillar'), expiry, label: z.string(), field: z.enum(['vol', 'strike']), ...shown }),
  z.strictObject({ of: z.literal('arbitrages'), ...shown }),
  z.strictObject({
    of: z.literal('fit'),
    model,
    field: z.enum(['rmsBp', 'maxBp', 'averagePriceError', 'iterations', 'quotes']),
    ...shown,
  }),
  z.strictObject({ of: z.literal('parameter'), model, path: z.string(), ...shown }),
  z.strictObject({
    of: z.literal('surface'),
    kind: z.enum(['implied', 'local', 'leverage']),
    model,
    expiry,
    field: z.enum(['atm', 'skew', 'butterfly']),
    ...shown,
  }),
  z.strictObject({
    of: z.literal('price'),
    trade: z.string(),
    model,
    engine: z.enum(ENGINE_IDS).optional(),
    field: z.enum(['pv', 'error']).optional(),
    ...shown,
  }),
  z.strictObject({ of: z.literal('forwardSmile'), model, expiry, field: z.enum(['butterfly', 'today']), ...shown }),
  z.strictObject({ of: z.literal('ratesShare'), expiry, ...shown }),
]);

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

const setting = {
  preset: z.enum(Object.keys(PRESETS) as PresetId[]).optional(),
  workspace: z.unknown().optional(),
  /** Values by their dotted path; null removes one. */
  set: z.record(z.string(), z.unknown()).optional(),
  view: z.record(z.string(), z.unknown()).optional(),
  figures: z.record(z.string(), figure).optional(),
};

const stepSchema = z.strictObject({
  title: words,
  text: words,
  /** The title of a panel to scroll into sight. */
  show: words.optional(),
  control,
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
export type LessonFigure = z.infer<typeof figure>;
export type Control = z.infer<typeof control>;

/** A step's own settings over the lesson's. */
export function stageOf(
  lesson: Lesson,
  index: number,
): { workspace: Workspace; view: View; figures: Record<string, LessonFigure | undefined> } {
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
    figures: { ...lesson.figures, ...step.figures },
  };
}

function checkStep(lesson: Lesson, index: number): void {
  const { text, control: stepControl, view: wanted } = lesson.steps[index];
  const { workspace, view, figures } = stageOf(lesson, index);
  for (const [key, value] of Object.entries({ ...lesson.view, ...wanted })) {
    if (JSON.stringify(valueAt(view, [key])) !== JSON.stringify(value))
      throw new InputError(`view.${key} cannot be ${JSON.stringify(value)}.`);
  }
  for (const [, name] of text.matchAll(/\{\{(\w+)\}\}/g))
    if (!Object.hasOwn(figures, name))
      throw new InputError(`The text uses {{${name}}}, which is not among its figures.`);
  if (valueAt({ ...workspace, view }, pathOf(stepControl.path)) === undefined)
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
