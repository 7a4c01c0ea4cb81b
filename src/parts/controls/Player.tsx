import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { hold } from '../../state/drag/holding.ts';
import { Slider } from './controls.tsx';

interface Props {
  label: string;
  playLabel: string;
  index: number;
  count: number;
  text: string;
  onChange(index: number): void;
}

const FRAME_MILLISECONDS = 220;

/** A scrubber with a play button. */
export function Player({ label, playLabel, index, count, text, onChange }: Props): ReactNode {
  const [playing, setPlaying] = useState(false);
  const advance = useEffectEvent(() => {
    if (index + 1 >= count) return setPlaying(false);
    onChange(index + 1);
    hold();
  });
  useEffect(() => {
    const timer = playing ? setTimeout(advance, FRAME_MILLISECONDS) : undefined;
    return () => clearTimeout(timer);
  }, [playing, index]);
  const toggle = (): void => {
    if (!playing && index + 1 >= count) onChange(0);
    setPlaying(!playing);
  };
  return (
    <div className="player">
      <button type="button" disabled={count < 2} onClick={toggle}>
        {playing ? 'Pause' : playLabel}
      </button>
      <Slider label={label} value={index} max={Math.max(0, count - 1)} text={text} onChange={onChange} />
    </div>
  );
}
