import { type ComponentType, type KeyboardEvent, lazy, type ReactNode, Suspense } from 'react';
import { useImport } from '../market/import/pending.ts';
import { MarketPanel } from '../market/MarketPanel.tsx';
import { TABS, useView, type View } from '../state/view.ts';
import { Boundary } from '../parts/controls/Panel.tsx';
import { Header } from './Header.tsx';
import { ModelPicker } from '../shared/ModelPicker.tsx';
import { Notices } from './Notices.tsx';
import { Pipeline } from './Pipeline.tsx';
import { usePlaying } from '../views/lessons/playing.ts';

const ImportDialog = lazy(() => import('../market/import/ImportDialog.tsx'));

const LessonBar = lazy(() => import('../views/lessons/LessonBar.tsx'));

const VIEWS: Record<View['tab'], { title: string; Content: ComponentType }> = {
  calibration: { title: 'Calibration', Content: lazy(() => import('../views/calibration/CalibrationView.tsx')) },
  surfaces: { title: 'Surfaces', Content: lazy(() => import('../views/surfaces/SurfacesView.tsx')) },
  densities: { title: 'Densities', Content: lazy(() => import('../views/densities/DensitiesView.tsx')) },
  pricing: { title: 'Pricing', Content: lazy(() => import('../views/pricing/PricingView.tsx')) },
  dynamics: { title: 'Dynamics', Content: lazy(() => import('../views/dynamics/DynamicsView.tsx')) },
  risk: { title: 'Risk', Content: lazy(() => import('../views/risk/RiskView.tsx')) },
  validation: { title: 'Validation', Content: lazy(() => import('../views/validation/ValidationView.tsx')) },
  lessons: { title: 'Lessons', Content: lazy(() => import('../views/lessons/LessonsView.tsx')) },
};

function Tabs(): ReactNode {
  const [tab, setTab] = useView('tab');
  const step = ({ key, currentTarget }: KeyboardEvent): void => {
    const direction = { ArrowLeft: TABS.length - 1, ArrowRight: 1 }[key];
    if (!direction) return;
    const next = (TABS.indexOf(tab) + direction) % TABS.length;
    setTab(TABS[next]);
    currentTarget.querySelectorAll('button')[next].focus();
  };
  return (
    <div className="tabs" role="tablist" aria-label="Views" onKeyDown={step}>
      {TABS.map((id) => (
        <button
          key={id}
          type="button"
          role="tab"
          aria-selected={id === tab}
          tabIndex={id === tab ? 0 : -1}
          onClick={() => setTab(id)}
        >
          {VIEWS[id].title}
        </button>
      ))}
    </div>
  );
}

export function App(): ReactNode {
  const [tab] = useView('tab');
  const { pending } = useImport();
  const { lesson } = usePlaying();
  const { title, Content } = VIEWS[tab];
  return (
    <>
      <Header />
      <aside className="market" aria-label="Market">
        <Boundary name="The market">
          <MarketPanel />
        </Boundary>
      </aside>
      <main>
        {lesson && (
          <Boundary name="The lesson">
            <Suspense>
              <LessonBar lesson={lesson} />
            </Suspense>
          </Boundary>
        )}
        <Boundary name="The pipeline">
          <Pipeline />
        </Boundary>
        <nav>
          <Tabs />
          <ModelPicker />
        </nav>
        <div className="view" role="tabpanel" aria-label={title} tabIndex={0} key={tab}>
          <Boundary name={`The ${title} view`}>
            <Suspense fallback={<p className="placeholder">Loading…</p>}>
              <Content />
            </Suspense>
          </Boundary>
        </div>
      </main>
      {pending && (
        <Boundary name="The import preview">
          <Suspense>
            <ImportDialog pending={pending} />
          </Suspense>
        </Boundary>
      )}
      <Notices />
    </>
  );
}
