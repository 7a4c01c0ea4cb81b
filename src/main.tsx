import { createRoot } from 'react-dom/client';
import { listenForImports } from './import/importing.ts';
import { App } from './shell/App.tsx';
import { redo, undo } from './store/workspace.ts';
import './styles/base.css';
import './styles/layout.css';
import './styles/parts.css';
import './styles/tables.css';

// A text field keeps its own undo.
document.addEventListener('keydown', (event) => {
  const key = event.key.toLowerCase();
  const inField = event.target instanceof HTMLInputElement && event.target.type === 'text';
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

listenForImports();
createRoot(document.getElementById('root') as HTMLElement).render(<App />);
