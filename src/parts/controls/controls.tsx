import { useId, type PointerEvent, type ReactNode } from 'react';
import { isDragging } from '../../state/drag/drag.ts';
import { hold } from '../../state/drag/holding.ts';
import type { TermId } from '../../text/glossary.ts';
import { withTerm } from './Term.tsx';

export type Options<Value extends string> = readonly (readonly [Value, string])[];

interface ChoiceProps<Value extends string> {
  label: string;
  value: Value;
  options: Options<Value>;
  onChange(value: Value): void;
}

export function Segmented<Value extends string>({ label, value, options, onChange }: ChoiceProps<Value>): ReactNode {
  return (
    <div className="segmented" role="group" aria-label={label}>
      {options.map(([choice, text]) => (
        <button key={choice} type="button" aria-pressed={choice === value} onClick={() => onChange(choice)}>
          {text}
        </button>
      ))}
    </div>
  );
}

/** A caption above, or beside, the control that `children` makes for the given id. */
export function Labelled({
  label,
  term,
  unit,
  children,
}: {
  label: string;
  term?: TermId;
  unit?: string;
  children(id: string): ReactNode;
}): ReactNode {
  const id = useId();
  return (
    <div className="labelled">
      <label htmlFor={id}>
        {withTerm(label, term)}
        {unit && <span className="unit"> {unit}</span>}
      </label>
      {children(id)}
    </div>
  );
}

export function Select<Value extends string>({
  label,
  term,
  value,
  options,
  onChange,
}: ChoiceProps<Value> & { term?: TermId }): ReactNode {
  return (
    <Labelled label={label} term={term}>
      {(id) => (
        <select id={id} value={value} onChange={({ target }) => onChange(target.value as Value)}>
          {options.map(([choice, text]) => (
            <option key={choice} value={choice}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Labelled>
  );
}

export function Toggle({
  label,
  term,
  checked,
  onChange,
}: {
  label: string;
  term?: TermId;
  checked: boolean;
  onChange(checked: boolean): void;
}): ReactNode {
  return (
    <label className="toggle">
      <input type="checkbox" checked={checked} onChange={({ target }) => onChange(target.checked)} />{' '}
      {withTerm(label, term)}
    </label>
  );
}

interface SliderProps {
  label: string;
  term?: TermId;
  value: number;
  min?: number;
  max: number;
  step?: number;
  text: string;
  onChange(value: number): void;
  onPointerDown?(event: PointerEvent): void;
}

export function Slider({
  label,
  term,
  value,
  min = 0,
  max,
  step = 1,
  text,
  onChange,
  onPointerDown,
}: SliderProps): ReactNode {
  const id = useId();
  return (
    <div className="slider">
      <label htmlFor={id}>{withTerm(label, term)}</label>
      <input
        id={id}
        type="range"
        min={min}
        max={max}
        step={step}
        value={value}
        aria-valuetext={text}
        onPointerDown={onPointerDown}
        onChange={({ target }) => {
          onChange(Number(target.value));
          hold(isDragging() ? Infinity : undefined);
        }}
      />
      <span className="reading">{text}</span>
    </div>
  );
}
