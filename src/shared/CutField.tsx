import type { ReactNode } from 'react';
import type { Path } from '../../src-worker/format/errors.ts';
import { spellTimeOfDay, timeOfDayLabel } from '../../src-worker/format/time-of-day.ts';
import { Field } from '../parts/controls/Field.tsx';
import { setValue } from '../state/workspace.ts';

/** `usual` is the cut that holds while it is empty. */
export function CutField({ path, usual }: { path: Path; usual: string }): ReactNode {
  return (
    <Field
      label="Cut"
      unit="NY, TOK, 3pm London"
      term="cut"
      kind="text"
      path={path}
      placeholder={timeOfDayLabel(usual)}
      store={(text) => setValue(path, text && spellTimeOfDay(String(text)))}
    />
  );
}
