import { create } from 'zustand';

/** The panel that a lesson's step is about. While it `isOn`, that panel is drawn large, and no other is drawn at all. */
export const useSpotlight = create<{ isOn: boolean; id?: string }>(() => ({ isOn: false }));
