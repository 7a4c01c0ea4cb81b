import { useLayoutEffect, useState, type RefObject } from 'react';
import type { Size } from '../scene/projection.ts';

/** A window that is being resized is drawn again only when it pauses for this long. */
const PAUSE_MILLISECONDS = 100;

/** A chart that starts hidden is drawn at this size, since a slow surface waits for all the others. */
const UNSEEN: Size = { width: 400, height: 300 };

/** An element's size in pixels. While it is hidden, it keeps the last size that it had. */
export function useSize(element: RefObject<HTMLElement | null>): Size | undefined {
  const [size, setSize] = useState<Size>();
  useLayoutEffect(() => {
    const { current: target } = element;
    if (!target) return;
    const measure = (): void => {
      const { clientWidth: width, clientHeight: height } = target;
      if (!width || !height) return setSize((old) => old ?? UNSEEN);
      setSize((old) => (old?.width === width && old.height === height ? old : { width, height }));
    };
    let timer: ReturnType<typeof setTimeout> | undefined;
    const observer = new ResizeObserver(() => {
      clearTimeout(timer);
      timer = setTimeout(measure, PAUSE_MILLISECONDS);
    });
    measure();
    observer.observe(target);
    return () => {
      observer.disconnect();
      clearTimeout(timer);
    };
  }, [element]);
  return size;
}
