import { Fragment, type ReactNode } from 'react';
import { groupBy } from '../../../src-worker/numerics/arrays.ts';
import { chooseFile } from '../../market/import/importing.ts';
import { notify } from '../../state/notices.ts';
import { setView } from '../../state/view.ts';
import { counted } from '../../text/format.ts';
import { COURSE } from './course.ts';
import { downloadLesson, playFile } from './files.ts';
import type { Lesson } from './format.ts';
import { leaveLesson, playStep } from './playing/player.ts';
import { usePlaying } from './playing/playing.ts';

function record(): void {
  leaveLesson();
  usePlaying.setState({ isRecording: true });
  setView({ tab: 'overview' });
  notify('Set the workbench as you want it seen, on any tab, and then add that view as a step.');
}

const Card = ({ lesson, number }: { lesson: Lesson; number: number }): ReactNode => (
  <article className="panel card">
    <h3>
      {number}. {lesson.title}
    </h3>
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
        onClick={() => downloadLesson(lesson)}
      >
        Download
      </button>
    </div>
  </article>
);

export default function LessonsView(): ReactNode {
  return (
    <>
      <div className="toolbar">
        <p className="note preamble">
          Every number is computed live. Your own workspace comes back when you leave a lesson.
        </p>
        <button type="button" onClick={record}>
          Record a lesson
        </button>
        <button type="button" onClick={() => chooseFile('.json', (file) => void playFile(file))}>
          Load a lesson file
        </button>
      </div>
      {[...groupBy(COURSE, ({ part }) => part)].map(([part, entries]) => (
        <Fragment key={part}>
          <h2>{part}</h2>
          <div className="panels cards">
            {entries.map((entry) => (
              <Card key={entry.name} lesson={entry.lesson} number={COURSE.indexOf(entry) + 1} />
            ))}
          </div>
        </Fragment>
      ))}
    </>
  );
}
