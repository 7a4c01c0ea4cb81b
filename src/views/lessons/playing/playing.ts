import { create } from 'zustand';
import type { Lesson } from '../format.ts';

/** The lesson under way, if any, and whether one is being recorded. */
export const usePlaying = create<{ lesson?: Lesson; step: number; presenting: boolean; isRecording: boolean }>(() => ({
  step: 0,
  presenting: false,
  isRecording: false,
}));
