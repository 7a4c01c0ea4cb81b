import { lazy, Suspense, type ReactNode } from 'react';
import { useImport } from '../market/import/pending.ts';
import { Boundary } from '../parts/controls/Panel.tsx';
import { ModelPicker } from '../shared/ModelPicker.tsx';
import { RefitOffer } from '../shared/mixing/FitMixing.tsx';
import { notify } from '../state/notices.ts';
import { usePinned } from '../state/pinned.ts';
import { useView } from '../state/view.ts';
import { usePair, wholeWorkspace } from '../state/workspace.ts';
import { usePlaying } from '../views/lessons/playing/playing.ts';
import { Header } from './Header.tsx';
import { MarketPane } from './MarketPane.tsx';
import { Notices } from './Notices.tsx';
import { Pipeline } from './Pipeline.tsx';
import { ViewsOfTab } from './Tabs.tsx';
import { tabOf, VIEWS } from './views.ts';

const ImportDialog = lazy(() => import('../market/import/ImportDialog.tsx'));

const LessonBar = lazy(() => import('../views/lessons/playing/LessonBar.tsx'));
const Recorder = lazy(() => import('../views/lessons/recording/Recorder.tsx'));

function PinButton(): ReactNode {
  const { pinned } = usePinned();
  const toggle = (): void => {
    usePinned.setState({ pinned: pinned ? undefined : wholeWorkspace() });
    if (!pinned) notify('Pinned. After an edit, Pricing shows each price’s change and Surfaces the difference.');
  };
  return (
    <button type="button" title="Keep these results, to compare with after an edit" onClick={toggle}>
      {pinned ? 'Unpin' : 'Pin'}
    </button>
  );
}

export function App(): ReactNode {
  const [tab] = useView('tab');
  const pair = usePair();
  const { pending } = useImport();
  const { lesson, step, isRecording } = usePlaying();
  // Each pair, and each step of a lesson, starts its view afresh: nothing of the last one's may stand in for it.
  const subject = [tab, tab === 'triangle' || pair, lesson?.title, lesson && step].join();
  const { title, Content } = VIEWS[tab];
  return (
    <>
      <Header />
      <MarketPane />
      <main>
        {(lesson || isRecording) && (
          <Boundary name="The lesson">
            <Suspense>{lesson ? <LessonBar lesson={lesson} /> : <Recorder />}</Suspense>
          </Boundary>
        )}
        <div className="status">
          <Boundary name="The pipeline">
            <Pipeline />
          </Boundary>
          <RefitOffer />
          <ModelPicker />
          <PinButton />
        </div>
        <div id="view" className="view" role="tabpanel" aria-label={title} tabIndex={0} key={tabOf(tab).title}>
          <ViewsOfTab />
          <Boundary name={`The ${title} view`} key={subject}>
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
