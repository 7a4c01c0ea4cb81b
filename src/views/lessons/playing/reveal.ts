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

/** Shows the panel with this title alone, or else the first. */
export function spotlight(title?: string): () => void {
  const main = document.querySelector('main') as HTMLElement;
  main.querySelector('.view')?.scrollTo(0, 0);
  const refit = (): void => shrinkToFit(main);
  addEventListener('resize', refit);
  const stopLooking = keepLooking(main, () => {
    const label = (panelTitled(main, title) ?? panelsIn(main).at(0))?.ariaLabel ?? undefined;
    if (label !== useSpotlight.getState().title) useSpotlight.setState({ title: label });
    refit();
  });
  return () => {
    stopLooking();
    removeEventListener('resize', refit);
  };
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
