import type { ReactNode } from 'react';

/** On a square of 16. */
const STROKES = {
  undo: 'M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7',
  redo: 'm10 3 3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H9',
  theme: 'M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11v11M10 3v10M12 4.5v7',
  grow: 'M9.5 3H13v3.5M13 3 9.5 6.5M6.5 13H3V9.5M3 13l3.5-3.5',
  shrink: 'M13 6.5H9.5V3M9.5 6.5 13.5 2.5M3 9.5h3.5V13M6.5 9.5l-4 4',
  fold: 'M8 4 4 8l4 4M12 4 8 8l4 4',
  unfold: 'm8 4 4 4-4 4M4 4l4 4-4 4',
};

interface Props {
  icon: keyof typeof STROKES;
  label: string;
  /** Shown on hover, if not the label. */
  title?: string;
  disabled?: boolean;
  onClick(): void;
}

export const IconButton = ({ icon, label, title = label, ...rest }: Props): ReactNode => (
  <button type="button" className={`quiet icon ${icon}`} aria-label={label} title={title} {...rest}>
    <svg viewBox="0 0 16 16" aria-hidden>
      <path d={STROKES[icon]} />
    </svg>
  </button>
);
