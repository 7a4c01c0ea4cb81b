import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { useIsDark } from '../../../state/theme.ts';
import type { Figure } from '../figure.ts';
import { paintCells, paintFlat, paintLines, type Area } from './paint.ts';
import { themeOf } from '../palette.ts';

/** `area` is that of plotly's own axes, beneath. A surface brings its own, and covers plotly's altogether. */
export function Overlay({ figure, area }: { figure: Figure; area?: Area }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useRef<{ width: number; height: number; area?: Area }>(undefined);
  const theme = themeOf(useIsDark());
  useLayoutEffect(() => {
    const pen = canvas.current?.getContext('2d');
    if (!pen) return;
    // Asking for the size lays the page out, which is too slow for every frame.
    if (!size.current || size.current.area !== area) {
      size.current = { width: pen.canvas.clientWidth, height: pen.canvas.clientHeight, area };
      pen.canvas.width = size.current.width * devicePixelRatio;
      pen.canvas.height = size.current.height * devicePixelRatio;
    }
    pen.reset();
    pen.scale(devicePixelRatio, devicePixelRatio);
    if (figure.kind === 'surface') return paintFlat(pen, figure, size.current, theme);
    if (!area) return;
    pen.rect(area.left, area.top, area.width, area.height);
    pen.clip();
    if (figure.kind === 'lines') paintLines(pen, figure, area, theme);
    else paintCells(pen, figure, area, theme);
  });
  return <canvas ref={canvas} className="overlay" />;
}
