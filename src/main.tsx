import { createRoot } from 'react-dom/client';
import { listenForImports } from './market/import/importing.ts';
import { startAutosave } from './state/keeping/documents.ts';
import { openLink } from './state/keeping/open-link.ts';
import { App } from './shell/App.tsx';
import { redo, undo } from './state/workspace.ts';
import './styles/base.css';
import './styles/layout.css';
import './styles/lessons.css';
import './styles/parts.css';
import './styles/controls.css';
import './styles/shell.css';
import './styles/tables.css';
import './styles/phone.css';
import { usePlaying, type Place } from './views/lessons/playing/playing.ts';

// A text field keeps its own undo.
document.addEventListener('keydown', (event) => {
  const key = event.key.toLowerCase();
  const inField =
    event.target instanceof HTMLTextAreaElement ||
    (event.target instanceof HTMLInputElement && event.target.type === 'text');
  if (
    !(event.ctrlKey || event.metaKey) ||
    (key !== 'z' && key !== 'y') ||
    inField ||
    document.querySelector('dialog[open]')
  )
    return;
  event.preventDefault();
  (key === 'y' || event.shiftKey ? redo : undo)();
});

async function followLink(link = location.hash.slice(1)): Promise<void> {
  if (link.startsWith('lesson=')) (await import('./views/lessons/links.ts')).openLessonLink(link);
  else await openLink();
}

async function start(): Promise<void> {
  await startAutosave();
  const { link, isRecording = false } = (history.state ?? {}) as Place;
  usePlaying.setState({ isRecording });
  await followLink(location.hash ? undefined : link);
  addEventListener('hashchange', () => void followLink());
  listenForImports();
  createRoot(document.getElementById('root') as HTMLElement).render(<App />);
  // Where service workers are denied the page still works, though not offline.
  if (import.meta.env.PROD && 'serviceWorker' in navigator)
    await navigator.serviceWorker.register('./service-worker.js').catch(() => undefined);
}

void start();
