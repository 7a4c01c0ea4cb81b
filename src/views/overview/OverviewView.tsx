import type { ReactNode } from 'react';
import { FitSummary } from './FitSummary.tsx';
import { GapPanel } from './GapPanel.tsx';
import { SurfacePanel } from './SurfacePanel.tsx';
import { TradeSummary } from './TradeSummary.tsx';

export default function OverviewView(): ReactNode {
  return (
    <div className="overview">
      <SurfacePanel />
      <GapPanel />
      <FitSummary />
      <TradeSummary />
    </div>
  );
}
