// A link to one step: "#lesson=NAME&step=N". Any lesson but a built-in one travels whole, in place of its name.
import { InputError } from '../../../src-worker/format/errors.ts';
import { pack, unpack } from '../../state/keeping/link.ts';
import { notify } from '../../state/notices.ts';
import { COURSE } from './course.ts';
import { parseLesson, type Lesson } from './format.ts';
import { playStep } from './playing/player.ts';
import { usePlaying, type Place } from './playing/playing.ts';

export const nameInLinks = (lesson: Lesson): string =>
  COURSE.find((entry) => entry.lesson === lesson)?.name ?? pack(lesson);

/** The part after the "#". */
export const linkTo = (name: string, step: number): string => `lesson=${name}&step=${step + 1}`;

function lessonNamed(name: string): Lesson {
  if (/^w\d+\./.test(name)) return parseLesson(unpack(name));
  const found = COURSE.find((entry) => entry.name === name);
  if (!found) throw new InputError(`There is no lesson ${JSON.stringify(name.slice(0, 60))}.`);
  return found.lesson;
}

export function openLessonLink(link: string): void {
  const keys = new URLSearchParams(link);
  try {
    const lesson = lessonNamed(keys.get('lesson') ?? '');
    const step = Number(keys.get('step') ?? 1);
    if (!Number.isInteger(step) || step < 1 || step > lesson.steps.length)
      throw new InputError(`The lesson has steps 1 to ${lesson.steps.length}.`);
    playStep(lesson, step - 1);
    usePlaying.setState({ presenting: keys.has('present') });
    history.replaceState({ link } satisfies Place, '', location.pathname + location.search);
  } catch (error) {
    notify(`No lesson was opened. ${(error as Error).message}`, 'error');
  }
}
