import { create } from 'zustand';

/** While a lesson is presented, the panel with this title is drawn large, and no other is drawn at all. */
export const useSpotlight = create<{ isOn: boolean; title?: string }>(() => ({ isOn: false }));
