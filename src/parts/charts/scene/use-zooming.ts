// Ctrl with the wheel zooms a surface. A pinch on a trackpad arrives as the same event, and the bare wheel scrolls the page.
import { useEffect, type RefObject } from 'react';
import { clamp } from '../../../../src-worker/numerics/arrays.ts';
import { useSolid } from '../solid.ts';

/** Any nearer, and the corner of the widest box would reach the camera. */
const MOST_ZOOM = 1.7;
/** A pinch reports −100 times the logarithm of its scale. */
const WHEEL_PER_FOLD = 100;
/** A mouse reports 100 or more for one notch, which would cross the whole range. */
const LONGEST_STEP = 12;

function zoomBy(event: WheelEvent): void {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  const scale = Math.exp(-clamp(event.deltaY, -LONGEST_STEP, LONGEST_STEP) / WHEEL_PER_FOLD);
  useSolid.setState(({ zoom }) => ({ zoom: clamp(scale * zoom, 1, MOST_ZOOM) }));
}

/** React's own wheel handlers are passive, and could not keep the browser from zooming the page. */
export function useZooming(frame: RefObject<HTMLElement | null>, isSolid: boolean): void {
  useEffect(() => {
    if (!isSolid) return;
    const element = frame.current;
    element?.addEventListener('wheel', zoomBy, { capture: true, passive: false });
    return () => element?.removeEventListener('wheel', zoomBy, { capture: true });
  }, [frame, isSolid]);
}
