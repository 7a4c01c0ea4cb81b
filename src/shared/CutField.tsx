import type { ReactNode } from 'react';
import type { Path } from '../../src-worker/format/errors.ts';
import { spellTimeOfDay, timeOfDayLabel } from '../../src-worker/format/time-of-day.ts';
import { Field, useValue } from '../parts/controls/Field.tsx';
import { setValue } from '../state/workspace.ts';

/** `usual` is the cut that holds while it is empty. */
export function CutField({ path, usual }: { path: Path; usual: string }): ReactNode {
  const cut = useValue(path) as string | undefined;
  return (
    <Field
      label="Cut"
      unit="or NY, TOK"
      shown={cut && timeOfDayLabel(cut)}
      term="cut"
      kind="text"
      path={path}
      placeholder={timeOfDayLabel(usual)}
      store={(text) => setValue(path, text && spellTimeOfDay(String(text)))}
    />
  );
}
