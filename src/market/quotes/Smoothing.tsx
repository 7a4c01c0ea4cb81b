import type { ReactNode } from 'react';
import { useMarket } from '../../state/jobs/use-job.ts';
import { setValue, useWorkspace } from '../../state/workspace.ts';
import { Toggle } from '../../parts/controls/controls.tsx';
import { LiveSlider } from '../../parts/controls/LiveSlider.tsx';

const PATH = ['market', 'smoothing'];

function wordFor(smoothing: number): string {
  if (smoothing === 0) return 'exact';
  if (smoothing < 0.4) return 'close';
  return smoothing <= 0.6 ? 'smooth' : 'smoother';
}

/** The one control between meeting every quote and fitting the surface behind them. Until it is moved, the quotes set it. */
export function Smoothing(): ReactNode {
  const given = useWorkspace().market.smoothing;
  const chosen = useMarket().data?.smoothing ?? 0;
  return (
    <div className="toolbar smoothing">
      <LiveSlider
        label="Fit"
        term="smoothing"
        value={given ?? chosen}
        max={1}
        step={0.05}
        text={wordFor}
        onChange={(value, gesture) => setValue(PATH, value, gesture)}
      />
      <Toggle
        label="Automatic"
        checked={given === undefined}
        onChange={(on) => setValue(PATH, on ? undefined : chosen)}
      />
    </div>
  );
}
