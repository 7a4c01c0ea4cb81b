// Whether a hand is on a slider or a quote. Charts then hold their axes still, or the change could not be seen.
import { useViewStore } from '../view.ts';

/** It lasts a little after the hand lets go, so that the settled picture lands on the same axes. */
const LINGER_MILLISECONDS = 2500;

let heldUntil = 0;

export const isHolding = (): boolean => performance.now() < heldUntil;

export function hold(milliseconds = LINGER_MILLISECONDS): void {
  heldUntil = performance.now() + milliseconds;
}

useViewStore.subscribe(() => hold(0));
