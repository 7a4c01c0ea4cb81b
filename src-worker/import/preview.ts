// One table → the layouts that score best → a workspace that passes the checks of sense, or a question.
import { median } from '../numerics/arrays.ts';
import { InputError } from '../format/errors.ts';
import type { Workspace } from '../workspace/schema.ts';
import { LAYOUTS, likelyLayouts } from './layouts/choose.ts';
import { withAdditions } from './market/additions.ts';
import { assemble } from './market/assemble.ts';
import type { Units } from './market/units.ts';
import { type ImportOptions, type LayoutId, Question } from './options.ts';
import { type Column, Reading } from './reading.ts';

/** What was read, assumed and ignored. It has a workspace, or else the problem that stands in its way. */
export interface ImportPreview {
  workspace?: Workspace;
  problem?: string;
  /** The option that would lift the problem. */
  question?: Pick<Question, 'option' | 'choices'>;
  /** Nothing was assumed that the user should see first. */
  certain: boolean;
  /** A chain's prices were taken as European, and may well be American. */
  lacksExercise?: boolean;
  layout: string;
  holds?: Reading['holds'];
  /** What the table itself says of its market. `strike` is a typical one. */
  says: { underlying?: string; spot?: number; strike?: number; byDelta?: boolean };
  units?: Units;
  columns: Column[];
  assumed: string[];
  ignored: string[];
  sheets: string[];
  sheet?: string;
}

export function refusal(error: unknown): Pick<ImportPreview, 'problem' | 'question'> {
  if (!(error instanceof InputError)) throw error;
  const question = error instanceof Question ? { option: error.option, choices: error.choices } : undefined;
  return { problem: error.message, question };
}

function statements({ found, entries, listed }: Reading): ImportPreview['says'] {
  const strikes =
    listed?.map(({ strike }) => strike) ?? entries.flatMap(({ key, level }) => (key === 'strike' && level) || []);
  return {
    underlying: entries.find(({ pair }) => pair)?.pair ?? found.pair ?? found.name,
    spot: entries.find(({ key }) => key === 'spot')?.value ?? found.spot,
    strike: strikes.length ? median(strikes) : undefined,
    byDelta: !listed && entries.every(({ level }) => level === undefined),
  };
}

/** What a reading comes to, once `read` has filled it. */
export function previewOf(reading: Reading, read: () => void): ImportPreview {
  let outcome: Pick<ImportPreview, 'workspace' | 'units' | 'problem' | 'question'>;
  try {
    read();
    outcome =
      reading.holds === 'curves' || reading.holds === 'exotics'
        ? { workspace: withAdditions(reading) }
        : assemble(reading);
  } catch (error) {
    outcome = refusal(error);
  }
  return {
    ...outcome,
    certain: !reading.doubtful && !outcome.problem,
    lacksExercise: reading.lacksExercise,
    layout: reading.layout,
    holds: reading.holds ?? (outcome.question && 'vols'),
    says: statements(reading),
    columns: reading.columns,
    assumed: [...reading.assumed],
    ignored: reading.ignoredNotes,
    sheets: [],
  };
}

function readAs(id: LayoutId, rows: string[][], options: ImportOptions): ImportPreview {
  const reading = new Reading(rows, options);
  reading.layout = LAYOUTS[id].name;
  return previewOf(reading, () => LAYOUTS[id].read(rows, reading));
}

/** Where scores are close, each layout reads the table. If two make sense of it and disagree, the user is asked. */
export function readTable(rows: string[][], options: ImportOptions): ImportPreview {
  const ids = likelyLayouts(rows, new Reading(rows, options), options);
  const previews = ids.map((id) => ({ id, preview: readAs(id, rows, options) }));
  const [{ preview: first }] = previews;
  const sound = previews.filter(({ preview }) => preview.workspace);
  const readings = new Set(sound.map(({ preview }) => JSON.stringify(preview.workspace?.market.quotes)));
  if (readings.size > 1) {
    const choices = sound.map(({ id }) => id);
    const names = choices.map((id) => LAYOUTS[id].name).join(' or as ');
    const problem = `The table reads as ${names}, with different quotes: say which (--layout ${choices.join(' or ')}).`;
    return { ...first, workspace: undefined, certain: false, problem, question: { option: 'layout', choices } };
  }
  if (first.workspace ?? first.question ?? !sound.length) return first;
  const { preview } = sound[0];
  const note = `It is read as ${preview.layout} (--layout). As ${first.layout} it fails: ${first.problem}`;
  return { ...preview, certain: false, assumed: [note, ...preview.assumed] };
}
