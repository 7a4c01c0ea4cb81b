// Controls that set one value of the view.
import type { ReactNode } from 'react';
import { Segmented, Slider } from '../../parts/controls/controls.tsx';
import { setView, useViewStore, type View } from '../../state/view.ts';

type NumberKey = { [Key in keyof View]-?: View[Key] extends number ? Key : never }[keyof View];

interface SliderProps {
  label: string;
  name: NumberKey;
  min: number;
  max: number;
  step?: number;
  text?(value: number): string;
}

export function ViewSlider({ name, text = String, ...rest }: SliderProps): ReactNode {
  const value = Math.min(
    rest.max,
    useViewStore((view) => view[name]),
  );
  return <Slider {...rest} value={value} text={text(value)} onChange={(next) => setView({ [name]: next })} />;
}

export function ViewChoice<Key extends keyof View>({
  label,
  name,
  options,
}: {
  label: string;
  name: Key;
  options: [View[Key], string][];
}): ReactNode {
  const value = useViewStore((view) => view[name]);
  return (
    <Segmented
      label={label}
      value={String(options.findIndex(([choice]) => choice === value))}
      options={options.map(([, text], n) => [String(n), text] as const)}
      onChange={(n) => setView({ [name]: options[Number(n)][0] })}
    />
  );
}

export const asPercent = (share: number): string => `${Math.round(100 * share)}%`;
