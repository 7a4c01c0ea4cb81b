// Controls that edit one value of the workspace.
import { useEffect, useEffectEvent, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import type { Path } from '../../../src-worker/format/errors.ts';
import type { When } from '../../../src-worker/format/when.ts';
import { valueAt } from '../../../src-worker/workspace/parse.ts';
import { notify } from '../../state/notices.ts';
import { inFocus } from '../../state/pairs.ts';
import { setFaults, setValue, usePair, useWorkspaceStore } from '../../state/workspace.ts';
import { withThousands } from '../../text/format.ts';
import type { TermId } from '../../text/glossary.ts';
import { cellReason, cellText, parseCells, type CellFormat } from './cell-values.ts';
import { Labelled, Select, Toggle, type Options } from './controls.tsx';

interface Bound {
  label: string;
  term?: TermId;
  path: Path;
}

export function useValue(path: Path): unknown {
  const pair = usePair();
  return useWorkspaceStore(({ workspace }) => valueAt(inFocus(workspace, pair), path));
}

interface FieldProps extends Bound, Partial<CellFormat> {
  /** What holds while it is empty. */
  placeholder?: string;
  /** Stores the value in some other way than at `path`; gives the reason if it cannot. */
  store?(value: When | undefined): string | undefined;
  /** Shown in place of the value at `path`. */
  shown?: string;
}

export function Field({
  label,
  term,
  path,
  unit,
  placeholder,
  store,
  shown,
  kind = 'number',
  scale,
  words,
  isLevel,
  pip,
}: FieldProps): ReactNode {
  const format = { kind, scale, words, unit, isLevel, pip };
  const faultId = path.join('.');
  const value = useValue(path);
  const fault = useWorkspaceStore(({ faults }) => faults[faultId]);
  const [draft, setDraft] = useState<string>();
  useEffect(() => () => setFaults({ [faultId]: undefined }), [faultId]);
  // Thousands are grouped for reading, and plain for editing, where a comma may be a decimal point.
  const [isFocused, setFocused] = useState(false);
  const input = useRef<HTMLInputElement>(null);
  const text = shown ?? cellText(value, format);
  const grouped = kind === 'number' ? withThousands(text) : text;
  const wasGrouped = useEffectEvent(() => grouped !== text);
  useLayoutEffect(() => void (isFocused && wasGrouped() && input.current?.select()), [isFocused]);
  const finish = (): void => {
    if (draft === undefined) return;
    setDraft(undefined);
    parseCells([{ text: draft, format }], ([parsed]) => {
      const save = store ?? ((typed?: When) => setValue(path, typed));
      const objection = parsed.reason ? undefined : save(parsed.value);
      const reason = parsed.reason ?? (objection && cellReason(objection, format));
      setFaults({ [faultId]: reason ? { text: draft, reason } : undefined });
    });
  };
  return (
    <Labelled label={label} term={term} unit={unit}>
      {(id) => (
        <>
          <input
            id={id}
            className={kind === 'text' ? undefined : 'figure'}
            ref={input}
            value={draft ?? fault?.text ?? (isFocused ? text : grouped)}
            placeholder={placeholder}
            spellCheck={false}
            autoComplete="off"
            aria-invalid={!!fault}
            aria-describedby={fault && `${id}-reason`}
            onChange={({ target }) => setDraft(target.value)}
            onFocus={() => setFocused(true)}
            onBlur={() => {
              setFocused(false);
              finish();
            }}
            onKeyDown={({ key }) => {
              if (key === 'Enter') finish();
              if (key !== 'Escape') return;
              setDraft(undefined);
              setFaults({ [faultId]: undefined });
            }}
          />
          {fault && (
            <span id={`${id}-reason`} className="reason" role="alert">
              {fault.reason}
            </span>
          )}
        </>
      )}
    </Labelled>
  );
}

export function report(objection: string | undefined): void {
  if (objection) notify(objection, 'error');
}

export function ChoiceField<Value extends string>({
  path,
  fallback,
  ...rest
}: Bound & { options: Options<Value>; fallback?: Value }): ReactNode {
  const value = (useValue(path) ?? fallback ?? rest.options[0][0]) as Value;
  return <Select {...rest} value={value} onChange={(chosen) => report(setValue(path, chosen))} />;
}

export function ToggleField({ path, fallback, ...rest }: Bound & { fallback: boolean }): ReactNode {
  return (
    <Toggle
      {...rest}
      checked={(useValue(path) ?? fallback) as boolean}
      onChange={(checked) => report(setValue(path, checked))}
    />
  );
}
