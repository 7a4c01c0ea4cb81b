// Brings the panel that a step is about before the reader.
import { useSpotlight } from '../../../state/spotlight.ts';

const TAKING_OVER = ['wheel', 'pointerdown', 'keydown'];

const panelsIn = (main: Element): Element[] => [...main.querySelectorAll('.view section.panel')];

/** Without WebGL a surface is drawn only as its heat map. */
function panelTitled(main: Element, title?: string): Element | undefined {
  const withLabel = (label?: string): Element | undefined => panelsIn(main).find((panel) => panel.ariaLabel === label);
  return withLabel(title) ?? withLabel(`${title}, heat map`);
}

/** Runs `look` now and whenever the view changes, since it grows as its results arrive. Gives a function that stops. */
function keepLooking(main: Element, look: () => void): () => void {
  const observer = new MutationObserver(look);
  observer.observe(main, { childList: true, subtree: true });
  look();
  return () => observer.disconnect();
}

/** Shows the panel with this title alone, or else the first. */
export function spotlight(title?: string): () => void {
  const main = document.querySelector('main') as HTMLElement;
  main.querySelector('.view')?.scrollTo(0, 0);
  return keepLooking(main, () => {
    const label = (panelTitled(main, title) ?? panelsIn(main).at(0))?.ariaLabel ?? undefined;
    if (label !== useSpotlight.getState().title) useSpotlight.setState({ title: label });
  });
}

/** Scrolls to the panel with this title, or else to the top, and keeps it in sight until the user takes over. */
export function reveal(title?: string): () => void {
  const main = document.querySelector('main') as HTMLElement;
  main.querySelector('.view')?.scrollTo(0, 0);
  // On a phone the whole page scrolls, and the step's words come first.
  if (document.documentElement.scrollHeight > innerHeight) {
    main.scrollIntoView();
    return () => undefined;
  }
  const stopLooking = keepLooking(main, () => title && panelTitled(main, title)?.scrollIntoView({ block: 'nearest' }));
  const stop = (): void => {
    stopLooking();
    for (const type of TAKING_OVER) removeEventListener(type, stop, true);
  };
  for (const type of TAKING_OVER) addEventListener(type, stop, true);
  return stop;
}
