// The numbers that place a claim's spot nodes. None is sharp: nodes given to one place are taken from another, and
// each note says which case loses when the number is halved or doubled.
//
// An arrow is the error of the standard grid before extrapolation, against a grid eight times as fine, in bp of the
// price's `sizeOf`. The cases are one-year trades under `lv`:
// - on EURUSD 2012: two puts; a no-touch of 1.15 to 1.40 with monthly or weekly fixings; a no-touch of 1.24 in the first
//   week; one of 1.20 in a week at mid-life; and a range that widens each quarter, which has eight levels;
// - with spot at 100, a carry of 27% and a vol of 3%: no-touches of 132 above, of 99.8 below, and of 115 in a window
//   from 0.4 to 0.5 years.

/** The forward is read at this many times, in case it turns on the way. Twice as many gained nothing. */
export const EDGE_SAMPLES = 9;
/** Against a strong carry the reach is short, and spot must still lie well inside it. Doubled: carry window 16 → 17. */
export const LEAST_REACH_SHARE = 1 / 4;
/** Of the focus on spot, in deviations. Halved: monthly range 2.5 → 2.6. Doubled: mid-life week 0.05 → 0.13. */
export const SPOT_WIDTH = 0.6;
/** Beside spot's weight of 1. Halved: 10-delta put 0.06 → 0.08. */
export const STRIKE_WEIGHT = 0.5;
/** Halved: first week 2.0 → 2.6. Doubled: monthly range 2.5 → 2.8. */
export const FIRST_DAY_WEIGHT = 0.25;
/**
 * The nodes added for the first day, as a share of all, per unit of its weight. Halved: at-the-money put 0.13 → 0.18.
 */
export const FIRST_DAY_NODES = 1.5;
/** For the first fixing, window or dividend. Halved: first week 2.0 → 2.5. Doubled: weekly range 1.7 → 2.1. */
export const FIRST_EVENT_WEIGHT = 0.6;
/** As a share of the layer in which the value falls. Halved: first week 2.0 → 2.2. Doubled: monthly range 2.5 → 3.4. */
export const BARRIER_WIDTH = 0.15;
/**
 * Of a barrier that is always watched; a brief one has up to twice this. Halved: weekly range 1.7 → 2.6. Doubled: first
 * week 2.0 → 2.6.
 */
export const BARRIER_WEIGHT = 0.35;
/**
 * More levels than this share its weight, so that spot keeps its nodes. A range of eight levels was no worse at 2 or 8.
 */
export const FULL_WEIGHT_LEVELS = 4;
/**
 * A fixing's jump spreads for a whole interval before the next, so it counts as a window of this many. Doubled: weekly
 * range 1.7 → 2.2.
 */
export const FIXING_INTERVALS = 9;
/**
 * Against a strong carry, the value falls to the barrier's within σ²/2μ; the layer is this many σ²/μ. Halved: carry
 * barrier below 7.8 → 8.4.
 */
export const CARRY_LAYER = 3;
/** The shares of the expiry at which the forward's way has a focus. They lie a fifth apart. */
export const WAY_SHARES = [0.4, 0.6, 0.8, 1];
/** So each covers a fifth of a long way. Halved: carry barrier above 13 → 15. Doubled: carry barrier below 7.8 → 11. */
export const WAY_PARTS = 5;
/** Of each, without carry. Doubled: first week 2.0 → 2.3. */
export const WAY_WEIGHT = 0.125;
/**
 * The carried deviations that add 1 to it. Halved: carry barrier below 7.8 → 16. Doubled: carry barrier above 13 → 15.
 */
export const CARRY_PER_WEIGHT = 12;
/** The share of nodes added for each level past the second. Halved: a range of eight levels 0.07 → 0.13. */
export const NODES_PER_LEVEL = 0.12;
/** And for each doubling of the fixings past a few. Halved: weekly range 1.7 → 2.4. */
export const NODES_PER_DOUBLING = 0.15;
/** Doubled: monthly range 2.5 → 3.1. */
export const FEW_FIXINGS = 4;
/** Kept past the range that matters between fixings: half of the six nodes that today's value is read from. */
export const SPARE_NODES = 3;
/**
 * Of the grid's reach, beyond a barrier that is only seen at fixings. A path is lost only if it gets that far and back
 * between two of them, so a half would serve local vol. The rest is for a vol factor that is high.
 */
export const RETURN_REACH_SHARE = 2 / 3;
