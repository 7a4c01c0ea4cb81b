import { decodeText } from '../../../src-worker/import/text.ts';
import { checkFileSize } from '../../../src-worker/workspace/parse.ts';
import { download, fileName } from '../../state/export.ts';
import { notify } from '../../state/notices.ts';
import { doubtsOf } from './doubts.ts';
import { parseLesson, type Lesson } from './format.ts';
import { playStep } from './playing/player.ts';

export async function playFile(file: File): Promise<void> {
  try {
    checkFileSize(file.size);
    const lesson = parseLesson(decodeText(new Uint8Array(await file.arrayBuffer())).text);
    playStep(lesson, 0);
    const details = doubtsOf(lesson);
    if (details.length) notify('The lesson is loaded, but its file may have slips.', 'info', { details });
  } catch (error) {
    notify(`The lesson was not loaded. ${(error as Error).message}`, 'error');
  }
}

export const downloadLesson = (lesson: Lesson): void =>
  download(`${fileName(lesson.title)}.json`, JSON.stringify(lesson, null, 2), 'application/json');
