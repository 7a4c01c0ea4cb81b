import { type CSSProperties, type ReactNode, type SyntheticEvent, useId, useState } from 'react';
import { GLOSSARY, type TermId } from '../../text/glossary.ts';

const WIDTH = 280;

/** A term of art, explained on hover, focus or touch. */
export function Term({ id, children }: { id: TermId; children: ReactNode }): ReactNode {
  const tip = useId();
  const [place, setPlace] = useState<CSSProperties>();
  const show = ({ currentTarget }: SyntheticEvent): void => {
    const { left, top, bottom } = currentTarget.getBoundingClientRect();
    const side = bottom > innerHeight - 110 ? { bottom: innerHeight - top + 4 } : { top: bottom + 4 };
    setPlace({ ...side, left: Math.max(4, Math.min(left, innerWidth - WIDTH - 8)), width: WIDTH });
  };
  const hide = (): void => setPlace(undefined);
  return (
    <span
      className="term"
      tabIndex={0}
      aria-describedby={place && tip}
      onMouseEnter={show}
      onFocus={show}
      onMouseLeave={hide}
      onBlur={hide}
      onKeyDown={({ key }) => key === 'Escape' && hide()}
    >
      {children}
      {place && (
        <span id={tip} role="tooltip" style={place}>
          {GLOSSARY[id]}
        </span>
      )}
    </span>
  );
}

export const withTerm = (label: ReactNode, term?: TermId): ReactNode => (term ? <Term id={term}>{label}</Term> : label);
