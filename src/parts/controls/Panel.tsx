import { Component, useEffect, useRef, useState, type ReactNode } from 'react';
import { groupWarnings, type Note } from '../../../src-worker/format/warning-groups.ts';
import { useShownJobs } from '../../state/drag/in-view.ts';
import type { Job } from '../../state/jobs/use-job.ts';
import { allSaved } from '../../state/keeping/autosave.ts';
import { useSpotlight } from '../../state/spotlight.ts';
import { useHasFaults } from '../../state/workspace.ts';
import type { TermId } from '../../text/glossary.ts';
import { IconButton } from './Icon.tsx';
import { withTerm } from './Term.tsx';
import { useLasting } from './use-lasting.ts';

/** How Chrome, Firefox, Safari and Vite say that a part of the page did not arrive. */
const FAILED_TO_LOAD = /dynamically imported module|importing a module script|unable to preload/i;

/** A browser remembers a module that failed, and the host may have a new release, so only a reload fetches it again. */
const reloadOnceSaved = (): void => void allSaved().then(() => location.reload());

/** Keeps a failure inside one part of the page. */
export class Boundary extends Component<{ name: string; children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError = (error: Error): { error: Error } => ({ error });

  override render(): ReactNode {
    const { error } = this.state;
    if (!error) return this.props.children;
    const isMissing = FAILED_TO_LOAD.test(error.message);
    return (
      <p className="message error" role="alert">
        {this.props.name} could not be shown: {isMissing ? 'it did not load' : error.message}. Your workspace is
        unharmed.{' '}
        <button type="button" onClick={isMissing ? reloadOnceSaved : () => this.setState({ error: undefined })}>
          Try again
        </button>
      </p>
    );
  }
}

export interface PanelProps {
  /** What lessons know it by. It never changes, whatever becomes of the title. */
  id: string;
  title: string;
  term?: TermId;
  note?: ReactNode;
  /** The jobs whose results it shows: it dims while they are out of date, and says why they failed. */
  jobs?: Job<unknown>[];
  /** It shows only current results, as they come, so it does not dim while the rest do. */
  fillsIn?: boolean;
  tools?: ReactNode;
  wide?: boolean;
  children?: ReactNode;
}

/** Whether a panel fills the window. Escape puts it back. */
function useFilling(): [boolean, () => void] {
  const [isFilling, setFilling] = useState(false);
  useEffect(() => {
    if (!isFilling) return;
    const leave = ({ key, defaultPrevented }: KeyboardEvent): void => setFilling(key !== 'Escape' || defaultPrevented);
    addEventListener('keydown', leave);
    return () => removeEventListener('keydown', leave);
  }, [isFilling]);
  return [isFilling, () => setFilling(!isFilling)];
}

export function Panel({ id, title, term, note, jobs = [], fillsIn, tools, wide, children }: PanelProps): ReactNode {
  const hasFaults = useHasFaults();
  const spotlight = useSpotlight();
  const element = useRef<HTMLElement>(null);
  const [isFilling, toggleFilling] = useFilling();
  useShownJobs(element, jobs);
  const isPreview = jobs.some((job) => job.isPreview);
  const isLagging = jobs.some((job) => job.isLagging);
  const running = jobs.filter((job) => job.running);
  const waiting = useLasting(running.length > 0);
  const delay = (waiting && !isPreview && !fillsIn) || isLagging ? 'waiting' : undefined;
  const faults = [
    ...new Set(jobs.flatMap(({ fault }) => (fault && fault.path?.[0] !== 'market' ? [fault.message] : []))),
  ];
  const outdated = jobs.length > 0 && (hasFaults || jobs.some(({ fault, data }) => fault && data !== undefined));
  const done =
    (jobs.length - running.length + running.reduce((total, { progress }) => total + (progress?.fraction ?? 0), 0)) /
    jobs.length;
  const isSubject = spotlight.id === id;
  if (spotlight.isOn && !isSubject) return <section className="panel" data-panel={id} aria-label={title} hidden />;
  const classes = ['panel', wide && 'wide', isFilling && 'filling', isSubject && 'subject', spotlight.isOn && 'lit'];
  return (
    <section
      ref={element}
      className={classes.filter(Boolean).join(' ')}
      data-panel={id}
      aria-label={title}
      aria-busy={running.length > 0}
      data-stale={outdated ? 'outdated' : delay}
    >
      <header>
        <h2>{withTerm(title, term)}</h2>
        {outdated && <span className="badge warn">out of date</span>}
        {!outdated && (isPreview || isLagging) && (
          <span className="badge preview">{isPreview ? 'preview' : 'on release'}</span>
        )}
        <div className="tools">
          {tools}
          <IconButton
            icon={isFilling ? 'shrink' : 'grow'}
            label={isFilling ? `Put ${title} back` : `Fill the window with ${title}`}
            onClick={toggleFilling}
          />
        </div>
        {waiting && <div className="progress" style={{ width: `${Math.max(4, 100 * done)}%` }} />}
      </header>
      {note && <p className="note">{note}</p>}
      {faults.slice(0, 3).map((message) => (
        <p key={message} className="message error" role="alert">
          {message}
        </p>
      ))}
      <div className="body">
        <Boundary name={title}>{children}</Boundary>
      </div>
    </section>
  );
}

/** Advanced settings, folded away; their contents are made only once opened. */
export function Fold({
  title,
  summary,
  held,
  children,
}: {
  title: string;
  summary?: string;
  /** Whether it is open, where that is part of the view. */
  held?: [boolean, (open: boolean) => void];
  children: ReactNode;
}): ReactNode {
  const local = useState(false);
  const [open, setOpen] = held ?? local;
  return (
    <details className="fold" open={held?.[0]} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <strong>{title}</strong> {summary && <span>{summary}</span>}
      </summary>
      {open && <div className="body">{children}</div>}
    </details>
  );
}

const SHOWN_CAUSES = 4;

/** One line for each cause, which opens to all of its warnings. */
export function Warnings({ warnings }: { warnings: Note[] }): ReactNode {
  const lines = groupWarnings(warnings).map(({ summary, details }) =>
    details.length ? (
      <details key={summary} className="message warn">
        <summary>{summary}</summary>
        <ul tabIndex={0} aria-label={summary}>
          {details.map((message) => (
            <li key={message}>{message}</li>
          ))}
        </ul>
      </details>
    ) : (
      <p key={summary} className="message warn">
        {summary}
      </p>
    ),
  );
  if (!lines.length) return null;
  const shown = lines.length > SHOWN_CAUSES + 1 ? SHOWN_CAUSES : lines.length;
  return (
    <div className="warnings">
      {lines.slice(0, shown)}
      {shown < lines.length && (
        <details>
          <summary>{lines.length - shown} more warnings</summary>
          {lines.slice(shown)}
        </details>
      )}
    </div>
  );
}
