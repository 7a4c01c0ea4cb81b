import type { ReactNode } from 'react';
import { decodeText } from '../../../src-worker/import/text.ts';
import { checkFileSize } from '../../../src-worker/workspace/parse.ts';
import { chooseFile } from '../../market/import/importing.ts';
import { notify } from '../../state/notices.ts';
import { download, fileName } from '../../state/export.ts';
import { counted } from '../../text/format.ts';
import { type Lesson, parseLesson } from './format.ts';
import { playStep } from './player.ts';

const LESSONS = Object.values(import.meta.glob<Lesson>('./data/*.json', { eager: true, import: 'default' }));

async function playFile(file: File): Promise<void> {
  try {
    checkFileSize(file.size);
    playStep(parseLesson(decodeText(new Uint8Array(await file.arrayBuffer())).text), 0);
  } catch (error) {
    notify(`The lesson was not loaded. ${(error as Error).message}`, 'error');
  }
}

export default function LessonsView(): ReactNode {
  return (
    <>
      <div className="toolbar">
        <p className="spacer">
          Each lesson drives the real workbench, with every number computed live. Your own workspace comes back when you
          leave.
        </p>
        <button type="button" onClick={() => chooseFile('.json', (file) => void playFile(file))}>
          Load a lesson file
        </button>
      </div>
      <div className="panels thirds">
        {LESSONS.map((lesson, n) => (
          <article key={lesson.title} className="panel card">
            <h2>
              {n + 1}. {lesson.title}
            </h2>
            <p>{lesson.summary}</p>
            <div className="toolbar">
              <button
                type="button"
                className="primary"
                aria-label={`Start ${lesson.title}`}
                onClick={() => playStep(lesson, 0)}
              >
                Start
              </button>
              <span className="note spacer">{counted(lesson.steps.length, 'step')}</span>
              <button
                type="button"
                className="quiet"
                title="Its file, to edit into a lesson of your own"
                aria-label={`Download ${lesson.title}`}
                onClick={() =>
                  download(`${fileName(lesson.title)}.json`, JSON.stringify(lesson, null, 2), 'application/json')
                }
              >
                Download
              </button>
            </div>
          </article>
        ))}
      </div>
    </>
  );
}
