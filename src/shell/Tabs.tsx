import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { useView } from '../state/view.ts';
import { useWorkspaceStore } from '../state/workspace.ts';
import { tabOf, TABS, VIEWS, type Tab, type ViewId } from './views.ts';

/** A tab opens on the view at which it was left. */
const leftAt = new Map<Tab, ViewId>();

export function Tabs(): ReactNode {
  const [view, setViewId] = useView('tab');
  const hasTriangle = useWorkspaceStore(({ workspace }) => !!workspace.triangle);
  const list = useRef<HTMLDivElement>(null);
  const selected = tabOf(view);
  const tabs = TABS.filter((tab) => !tab.views.includes('triangle') || hasTriangle || tab === selected);
  useEffect(() => void leftAt.set(selected, view), [selected, view]);
  // On a narrow phone the row scrolls sideways.
  useEffect(() => {
    const button = list.current?.querySelector<HTMLElement>('[aria-selected="true"]');
    if (button) list.current?.scrollTo({ left: button.offsetLeft - list.current.clientWidth / 2 });
  }, [selected]);
  const open = (tab: Tab): void => setViewId(leftAt.get(tab) ?? tab.views[0]);
  const step = ({ key, currentTarget }: KeyboardEvent): void => {
    const direction = { ArrowLeft: tabs.length - 1, ArrowRight: 1 }[key];
    if (!direction) return;
    const next = (tabs.indexOf(selected) + direction) % tabs.length;
    open(tabs[next]);
    currentTarget.querySelectorAll('button')[next].focus();
  };
  return (
    <div ref={list} className="tabs" role="tablist" aria-label="Views" onKeyDown={step}>
      {tabs.map((tab) => (
        <button
          key={tab.title}
          type="button"
          role="tab"
          title={tab.question}
          aria-selected={tab === selected}
          tabIndex={tab === selected ? 0 : -1}
          onClick={() => open(tab)}
        >
          {tab.title}
        </button>
      ))}
    </div>
  );
}

/** The open tab's views, where it has more than one. */
export function ViewsOfTab(): ReactNode {
  const [view, setViewId] = useView('tab');
  const { title, views } = tabOf(view);
  if (views.length < 2) return null;
  return (
    <nav className="views" aria-label={title}>
      {views.map((id) => (
        <button key={id} type="button" aria-current={id === view} onClick={() => setViewId(id)}>
          {VIEWS[id].title}
        </button>
      ))}
    </nav>
  );
}
