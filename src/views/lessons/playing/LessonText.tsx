// A lesson's words, with their formulas and their live numbers.
import katex from 'katex';
import 'katex/dist/katex.min.css';
import { useEffect, useRef, type ReactNode } from 'react';
import { fixed } from '../../../text/format.ts';
import type { Readings } from '../figures/Readings.tsx';
import type { LessonFigure } from '../figures/schema.ts';
import { partsOf } from '../text-parts.ts';

/** KaTeX builds the nodes itself and trusts nothing, so a lesson file can hold no markup or link. */
function Formula({ tex }: { tex: string }): ReactNode {
  const element = useRef<HTMLSpanElement>(null);
  useEffect(() => {
    if (element.current)
      katex.render(tex, element.current, { throwOnError: false, trust: false, maxSize: 4, strict: false });
  }, [tex]);
  return <span ref={element} className="formula" />;
}

const COUNTS = ['arbitrages', 'iterations', 'quotes', 'setAside'];

const digitsOf = (figure: LessonFigure): number =>
  figure.digits ?? (COUNTS.includes(figure.of === 'fit' ? figure.field : figure.of) ? 0 : 2);

export interface Numbers {
  figures: Record<string, LessonFigure>;
  readings: Readings;
  /** As they were when the learner answered. */
  before?: Readings;
}

export function LessonText({ text, figures, readings, before = readings }: Numbers & { text: string }): ReactNode {
  return partsOf(text).map((part, n) => {
    if ('words' in part) return part.words;
    if ('tex' in part) return <Formula key={n} tex={part.tex} />;
    const { figure: name, isBefore, source } = part;
    if (!Object.hasOwn(figures, name)) return source;
    const { value, isBusy, fault } = (isBefore ? before : readings)[name];
    const gap = isBusy ? '…' : 'none';
    return (
      <b key={n} className="live" aria-busy={isBusy} title={fault}>
        {value === undefined ? gap : fixed(value, digitsOf(figures[name]))}
      </b>
    );
  });
}
