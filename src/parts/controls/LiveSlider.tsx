import { type ComponentProps, type ReactNode, useRef, useState } from 'react';
import { Slider } from './controls.tsx';
import { LONGEST_WAIT, paced } from '../../state/paced.ts';

type Props = Omit<ComponentProps<typeof Slider>, 'text' | 'onChange'> & {
  text(value: number): string;
  onChange(value: number, gesture: string): void;
};

/** A pause this long ends one step of the history. */
const PAUSE_MILLISECONDS = 2000;

/** A slider that edits the workspace. Its thumb follows the hand, and the workspace follows as fast as it calibrates. */
export function LiveSlider({ value, text, onChange, ...rest }: Props): ReactNode {
  const [held, setHeld] = useState<number>();
  const gesture = useRef({ name: '', at: -Infinity });
  const move = (next: number): void => {
    const now = performance.now();
    const name = now - gesture.current.at > PAUSE_MILLISECONDS ? `${rest.label} ${now}` : gesture.current.name;
    gesture.current = { name, at: now };
    setHeld(next);
    // A slider is there to be watched, so it waits for the pictures as long as for the prices.
    paced(() => {
      onChange(next, name);
      setHeld(undefined);
    }, LONGEST_WAIT);
  };
  return <Slider {...rest} value={held ?? value} text={text(held ?? value)} onChange={move} />;
}
