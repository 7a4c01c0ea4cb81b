// An export waits until everything in it is current, so that it never mixes old results with new.
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import type { Job } from '../../state/jobs/use-job.ts';
import { notify } from '../../state/notices.ts';
import { useHasFaults } from '../../state/workspace.ts';
import { counted } from '../../text/format.ts';

export interface Export<Contents> {
  text: string;
  label: string;
  save(contents: Contents): void;
}

/** Is on the page while an export is wanted, and ends it with the contents, or with none. */
export type Gather<Contents> = (finish: (contents?: Contents) => void) => ReactNode;

export function Exports<Contents>({
  kinds,
  gather,
}: {
  kinds: Export<Contents>[];
  gather: Gather<Contents>;
}): ReactNode {
  const [wanted, setWanted] = useState<string>();
  const finish = (contents?: Contents): void => {
    setWanted(undefined);
    if (contents !== undefined) kinds.find(({ text }) => text === wanted)?.save(contents);
  };
  return (
    <>
      {wanted && gather(finish)}
      <span className="exports">
        {kinds.map(({ text, label }) => (
          <button key={text} type="button" className="quiet" aria-label={label} onClick={() => setWanted(text)}>
            {text}
          </button>
        ))}
      </span>
    </>
  );
}

interface WhenCurrentProps<Contents> {
  jobs?: Job<unknown>[];
  /** The contents say which jobs failed, so only a fault of the market stops them. */
  namesErrors?: boolean;
  contents(): Contents;
  finish(contents?: Contents): void;
}

export function WhenCurrent<Contents>({
  jobs = [],
  namesErrors,
  contents,
  finish,
}: WhenCurrentProps<Contents>): ReactNode {
  const hasFaults = useHasFaults() && jobs.length > 0;
  const left = jobs.filter(({ running, isPreview, isLagging }) => running || isPreview || isLagging).length;
  const failed = jobs.find(({ fault, data }) => fault && (fault.path?.[0] === 'market' || (!namesErrors && data)));
  const end = useEffectEvent(() => {
    if (!hasFaults && !failed) return finish(contents());
    notify(
      `Nothing was exported, as these results are out of date. ${failed?.fault?.message ?? 'Mend the marked entry first.'}`,
      'error',
    );
    finish();
  });
  const isOver = left === 0 || hasFaults;
  useEffect(() => void (isOver && end()), [isOver]);
  return (
    !isOver && (
      <span className="note" role="status">
        Exporting after {counted(left, 'more result')}{' '}
        <button type="button" className="quiet" onClick={() => finish()}>
          Cancel
        </button>
      </span>
    )
  );
}
