import { create } from 'zustand';
import type { Lesson } from './format.ts';

/** The lesson under way, if any. */
export const usePlaying = create<{ lesson?: Lesson; step: number; presenting: boolean }>(() => ({
  step: 0,
  presenting: false,
}));
