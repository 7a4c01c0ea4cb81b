// One 3D chart's view: the shared camera, moved so that the box fills this chart's own frame.
import type { Camera, Layout } from 'plotly.js';
import { useMemo, useState } from 'react';
import { useIsSolidSlow, useSolid } from '../solid.ts';
import type { Box } from './box.ts';
import { fitBox, type Fit } from './fit.ts';
import { legibleLabels, type Label } from './labels.ts';
import { plus, pointOf, vectorOf, type Shot, type Size } from './projection.ts';

export const aimOf = ({ eye, center }: Partial<Camera>): Pick<Shot, 'eye' | 'centre'> => ({
  eye: vectorOf(eye),
  centre: vectorOf(center),
});

function shifted(camera: Partial<Camera>, { shift }: Fit, sign: 1 | -1): Partial<Camera> {
  const { eye, centre } = aimOf(camera);
  return { eye: pointOf(plus(eye, shift, sign)), center: pointOf(plus(centre, shift, sign)) };
}

export function withScene(layout: Partial<Layout>, camera: Partial<Camera>, fit: Fit): Partial<Layout> {
  return { ...layout, scene: { ...layout.scene, aspectratio: pointOf(fit.sides), camera: shifted(camera, fit, 1) } };
}

interface Scene {
  layout: Partial<Layout>;
  labels?: Label[];
  /** Takes plotly's camera, while the hand turns it and when the hand lets go. */
  turn(camera: Camera, isOver: boolean): void;
}

export function useScene(layout: Partial<Layout>, box: Box | undefined, size: Size | undefined, em: number): Scene {
  const isSlow = useIsSolidSlow();
  const camera = useSolid((state) => box && state.camera);
  const turnedFrom = useSolid((state) => box && state.turnedFrom);
  // Where 3D is slow the other charts wait for the hand to let go, and only this one's labels follow it.
  const [inHand, setInHand] = useState<Partial<Camera>>();
  const atRest = turnedFrom ?? camera;
  const fit = useMemo(() => box && size && atRest && fitBox(box, aimOf(atRest), size, em), [box, size, atRest, em]);
  const viewed = useMemo(() => (fit && camera ? withScene(layout, camera, fit) : layout), [layout, camera, fit]);
  if (!box || !size || !fit || !camera) return { layout, turn: () => undefined };
  const shot = { ...aimOf(shifted(inHand ?? camera, fit, 1)), sides: fit.sides };
  const turn = (own: Camera, isOver: boolean): void => {
    const shared = shifted(own, fit, -1);
    setInHand(isSlow && !isOver ? shared : undefined);
    if (isOver || !isSlow) useSolid.setState({ camera: shared, turnedFrom: isOver ? undefined : atRest });
  };
  return { layout: viewed, labels: legibleLabels(box, shot, size, em), turn };
}
