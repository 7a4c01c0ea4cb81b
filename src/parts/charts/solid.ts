// Whether this browser draws in 3D, how quickly, and from where.
import type { Camera } from 'plotly.js';
import { create } from 'zustand';

/** A graphics card takes less than this over a first drawing, shaders and all, and over each one after. */
const QUICK_MILLISECONDS = { first: 700, later: 80 };

const OPENING_CAMERA: Partial<Camera> = { eye: { x: 1.25, y: -1.65, z: 0.75 }, center: { x: 0, y: 0, z: -0.12 } };

interface Solid {
  isSlow: boolean;
  /** One for every 3D chart, so that surfaces side by side turn together. */
  camera: Partial<Camera>;
  /** How many times nearer the camera is than where a box just fills its frame. */
  zoom: number;
  /** While a hand turns the camera: where it was. Boxes are fitted to their frames again once the hand lets go. */
  turnedFrom?: Partial<Camera>;
}

export const useSolid = create<Solid>(() => ({ isSlow: false, camera: OPENING_CAMERA, zoom: 1 }));

export const useIsTurned = (): boolean => useSolid(({ camera, zoom }) => camera !== OPENING_CAMERA || zoom !== 1);

export const resetCamera = (): void => useSolid.setState({ camera: OPENING_CAMERA, zoom: 1, turnedFrom: undefined });

let renderer: string | null | undefined;

function findRenderer(): string | null {
  const context = document.createElement('canvas').getContext('webgl');
  if (!context) return null;
  const info = context.getExtension('WEBGL_debug_renderer_info');
  const name = String(context.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? context.RENDERER));
  context.getExtension('WEBGL_lose_context')?.loseContext();
  return name;
}

/** Without WebGL plotly draws a grey box and raises no error, so the page asks for itself. */
export function hasWebGl(): boolean {
  if (renderer === undefined) renderer = findRenderer();
  return renderer !== null;
}

/** 3D is drawn in software, by the browser's own word or by the clock. */
export const useIsSolidSlow = (): boolean =>
  useSolid(({ isSlow }) => isSlow || /swiftshader|llvmpipe|software|basic render/i.test(renderer ?? ''));

export function timeSolid(milliseconds: number, kind: keyof typeof QUICK_MILLISECONDS): void {
  if (milliseconds > QUICK_MILLISECONDS[kind]) useSolid.setState({ isSlow: true });
}
