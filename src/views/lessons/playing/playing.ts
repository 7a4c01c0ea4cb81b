import { create } from 'zustand';
import type { Lesson } from '../format.ts';

/** The lesson under way, if any, and whether one is being recorded. */
export const usePlaying = create<{ lesson?: Lesson; step: number; presenting: boolean; isRecording: boolean }>(() => ({
  step: 0,
  presenting: false,
  isRecording: false,
}));

/** What a reload returns to. `link` is the part of a step's link after the "#". */
export interface Place {
  link?: string;
  isRecording?: boolean;
}
