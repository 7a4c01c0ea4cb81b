// One 3D chart's view: the shared camera's direction, from the place where the box fills this chart's own frame.
import type { Camera, Layout } from 'plotly.js';
import { useMemo, useState, type DOMAttributes } from 'react';
import { useIsSolidSlow, useSolid } from '../solid.ts';
import type { Box } from './box.ts';
import { fitBox, shotOf } from './fit.ts';
import { legibleLabels, type Label } from './labels.ts';
import { aimOf, pointOf, type Shot, type Size } from './projection.ts';
import { useTurning } from './use-turning.ts';

export const withShot = (layout: Partial<Layout>, { eye, centre, sides }: Shot): Partial<Layout> => ({
  ...layout,
  scene: { ...layout.scene, aspectratio: pointOf(sides), camera: { eye: pointOf(eye), center: pointOf(centre) } },
});

interface Scene {
  layout: Partial<Layout>;
  labels?: Label[];
  handlers: DOMAttributes<HTMLElement>;
}

export function useScene(layout: Partial<Layout>, box: Box | undefined, size: Size | undefined, em: number): Scene {
  const isSlow = useIsSolidSlow();
  const shared = useSolid((state) => box && state.camera);
  const turnedFrom = useSolid((state) => box && state.turnedFrom);
  const zoom = useSolid((state) => box && state.zoom);
  // Where 3D is slow only this chart follows the hand, and the others wait for it to let go.
  const [inHand, setInHand] = useState<Partial<Camera>>();
  const camera = inHand ?? shared;
  const atRest = turnedFrom ?? shared;
  const handlers = useTurning(shared, (next, isOver) => {
    setInHand(isSlow && !isOver ? next : undefined);
    if (isOver || !isSlow) useSolid.setState({ camera: next, turnedFrom: isOver ? undefined : atRest });
  });
  const fit = useMemo(() => box && size && atRest && fitBox(box, aimOf(atRest), size, em), [box, size, atRest, em]);
  const view = useMemo(() => {
    if (!box || !size || !fit || !camera) return { layout };
    const shot = shotOf(fit, aimOf(camera), zoom);
    return { layout: withShot(layout, shot), labels: legibleLabels(box, shot, size, em) };
  }, [layout, box, size, fit, camera, zoom, em]);
  return { ...view, handlers };
}
