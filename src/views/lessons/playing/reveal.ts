// Brings the panel that a step is about before the reader.
import { useSpotlight } from '../../../state/spotlight.ts';
import { findPanel } from './find-panel.ts';

const TAKING_OVER = ['wheel', 'pointerdown', 'keydown'];

const panelsIn = (main: Element): HTMLElement[] => [...main.querySelectorAll<HTMLElement>('.view section.panel')];

function panelNamed(main: Element, name?: string): HTMLElement | undefined {
  const panels = panelsIn(main).map((element) => ({ element, id: element.dataset.panel, title: element.ariaLabel }));
  return name === undefined ? undefined : findPanel(panels, name)?.element;
}

function makeSubject(panel?: HTMLElement): void {
  const id = panel?.dataset.panel;
  if (id !== useSpotlight.getState().id) useSpotlight.setState({ id });
}

/** Runs `look` now and whenever the view changes, since it grows as its results arrive. Gives a function that stops. */
function keepLooking(main: Element, look: () => void): () => void {
  const observer = new MutationObserver(look);
  observer.observe(main, { childList: true, characterData: true, subtree: true });
  look();
  return () => observer.disconnect();
}

const ZOOMS = [1, 0.9, 0.8, 0.7, 0.6, 0.5];

/** No one scrolls a slide, so long words and wide tables shrink until they fit. */
function shrinkToFit(main: Element): void {
  for (const box of main.querySelectorAll<HTMLElement>('.words, .lit .scroll')) {
    const isCut = (): boolean =>
      box.matches('.words') ? box.scrollHeight > box.clientHeight + 1 : box.scrollWidth > box.clientWidth + 1;
    for (const zoom of ZOOMS) {
      box.style.setProperty('--fit', String(zoom));
      if (!isCut()) break;
    }
  }
}

/** Shows the named panel alone, or else the first. */
export function spotlight(name?: string): () => void {
  const main = document.querySelector('main') as HTMLElement;
  main.querySelector('.view')?.scrollTo(0, 0);
  const refit = (): void => shrinkToFit(main);
  addEventListener('resize', refit);
  const stopLooking = keepLooking(main, () => {
    makeSubject(panelNamed(main, name) ?? panelsIn(main).at(0));
    refit();
  });
  return () => {
    stopLooking();
    makeSubject();
    removeEventListener('resize', refit);
  };
}

/** Scrolls to the named panel, or else to the top, and keeps it in sight until the user takes over. */
export function reveal(name?: string): () => void {
  const main = document.querySelector('main') as HTMLElement;
  main.querySelector('.view')?.scrollTo(0, 0);
  // On a phone the whole page scrolls, so the panel moves up to the step's words.
  if (document.documentElement.scrollHeight > innerHeight) {
    main.scrollIntoView();
    const stopMoving = keepLooking(main, () => makeSubject(panelNamed(main, name)));
    return () => {
      stopMoving();
      makeSubject();
    };
  }
  const stopLooking = keepLooking(main, () => panelNamed(main, name)?.scrollIntoView({ block: 'nearest' }));
  const stop = (): void => {
    stopLooking();
    for (const type of TAKING_OVER) removeEventListener(type, stop, true);
  };
  for (const type of TAKING_OVER) addEventListener(type, stop, true);
  return stop;
}
