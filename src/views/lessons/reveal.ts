const TAKING_OVER = ['wheel', 'pointerdown', 'keydown'];

/**
 * Scrolls the view to the panel with this title, or else to its top. A view grows as its results arrive, so the panel
 * is kept in sight until the user takes over. Gives a function that stops.
 */
export function reveal(title?: string): () => void {
  const main = document.querySelector('main') as HTMLElement;
  main.querySelector('.view')?.scrollTo(0, 0);
  // On a phone the whole page scrolls, and the step's words come first.
  if (document.documentElement.scrollHeight > innerHeight) {
    main.scrollIntoView();
    return () => undefined;
  }
  const scroll = (): void =>
    [...main.querySelectorAll('.panel')]
      .find((panel) => panel.ariaLabel === title)
      ?.scrollIntoView({ block: 'nearest' });
  const observer = new MutationObserver(scroll);
  const stop = (): void => {
    observer.disconnect();
    for (const type of TAKING_OVER) removeEventListener(type, stop, true);
  };
  if (title) observer.observe(main, { childList: true, subtree: true });
  for (const type of TAKING_OVER) addEventListener(type, stop, true);
  scroll();
  return stop;
}
