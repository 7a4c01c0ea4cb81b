import type { KeyboardEvent, ReactNode } from 'react';
import { TABS, useView } from '../state/view.ts';
import { useWorkspaceStore } from '../state/workspace.ts';
import { VIEWS } from './views.ts';

export function Tabs(): ReactNode {
  const [tab, setTab] = useView('tab');
  const hasTriangle = useWorkspaceStore(({ workspace }) => !!workspace.triangle);
  const tabs = TABS.filter((id) => id !== 'triangle' || hasTriangle || id === tab);
  const step = ({ key, currentTarget }: KeyboardEvent): void => {
    const direction = { ArrowLeft: tabs.length - 1, ArrowRight: 1 }[key];
    if (!direction) return;
    const next = (tabs.indexOf(tab) + direction) % tabs.length;
    setTab(tabs[next]);
    currentTarget.querySelectorAll('button')[next].focus();
  };
  return (
    <div className="tabs" role="tablist" aria-label="Views" onKeyDown={step}>
      {tabs.map((id) => (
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
