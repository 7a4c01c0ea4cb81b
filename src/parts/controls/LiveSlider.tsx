import { useRef, useState, type ComponentProps, type PointerEvent, type ReactNode } from 'react';
import { beginDrag, dragTo, isDragging } from '../../state/drag/drag.ts';
import { LONGEST_WAIT, paced } from '../../state/drag/paced.ts';
import { Slider } from './controls.tsx';

type Props = Omit<ComponentProps<typeof Slider>, 'text' | 'onChange'> & {
  text(value: number): string;
  onChange(value: number, gesture: string): void;
  /** It sets a value of the market or the models outright, so a drag of it can be previewed. */
  previews?: boolean;
};

/** A pause this long ends one step of the history. */
const PAUSE_MILLISECONDS = 2000;

/** A slider that edits the workspace. Its thumb follows the hand, and the workspace follows as fast as it calibrates. */
export function LiveSlider({ value, text, onChange, previews, ...rest }: Props): ReactNode {
  const [held, setHeld] = useState<number>();
  const gesture = useRef({ name: '', at: -Infinity });
  const move = (next: number): void => {
    const now = performance.now();
    const name = now - gesture.current.at > PAUSE_MILLISECONDS ? `${rest.label} ${now}` : gesture.current.name;
    gesture.current = { name, at: now };
    setHeld(next);
    if (isDragging()) return dragTo(() => onChange(next, name));
    // A slider is there to be watched, so it waits for the pictures as long as for the prices.
    paced(() => {
      onChange(next, name);
      setHeld(undefined);
    }, LONGEST_WAIT);
  };
  const grab = (event: PointerEvent): void => beginDrag(event, { done: () => setHeld(undefined) });
  return (
    <Slider
      {...rest}
      onPointerDown={previews ? grab : undefined}
      value={held ?? value}
      text={text(held ?? value)}
      onChange={move}
    />
  );
}
