// Slips in a lesson file that do not stop it playing. They are said, never refused, so that every saved file still opens.
import { checkChange, stageOf, textsOf, type Lesson, type Step } from './format.ts';
import { partsOf } from './text-parts.ts';

type Stage = ReturnType<typeof stageOf>;

function textDoubts(step: Step): string[] {
  const parts = textsOf(step).flatMap(partsOf);
  return parts.flatMap((part) => {
    // JSON reads \frac, \times, \rho and \beta as a control character and the rest of the word.
    if ('tex' in part && /[\f\t\r\b][a-z]/.test(part.tex))
      return 'A formula has lost a backslash. In the file, write each one twice.';
    const stray = 'words' in part && /\{\{[^{}]*\}\}/.exec(part.words);
    return stray ? `${stray[0]} is shown as typed. A figure’s name has only letters and digits.` : [];
  });
}

function controlDoubts({ control }: Step, { workspace, view }: Stage): string[] {
  if (!control) return [];
  const values = 'options' in control ? control.options.map(([value]) => value) : [control.min, control.max];
  return values.flatMap((value) => {
    try {
      checkChange({ ...workspace, view }, control.path, value);
      return [];
    } catch (error) {
      return `The control cannot reach ${JSON.stringify(value)}. ${(error as Error).message}`;
    }
  });
}

function viewDoubts({ workspace, view }: Stage): string[] {
  const rows = workspace.market.quotes.length;
  return !view.pair && (view.expiry ?? 0) >= rows
    ? [`view.expiry is ${view.expiry}, but the last is ${rows - 1}.`]
    : [];
}

export const doubtsOf = (lesson: Lesson): string[] =>
  lesson.steps.flatMap((step, index) => {
    const stage = stageOf(lesson, index);
    const doubts = new Set([...textDoubts(step), ...controlDoubts(step, stage), ...viewDoubts(stage)]);
    return [...doubts].map((doubt) => `Step ${index + 1}: ${doubt}`);
  });
