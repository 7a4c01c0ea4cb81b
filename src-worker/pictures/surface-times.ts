// The model times at which a surface is read.
import type { Market } from '../market/market.ts';
import { bridgeTimes } from '../models/local-vol/bridge.ts';
import { distinctTimes, last, linspace, thin } from '../numerics/arrays.ts';

export interface SurfaceTimes {
  /** The times that the sheet is drawn through. */
  sheet: number[];
  /** The quoted expiries that are read too, for slices and dots. */
  quoted: number[];
}

/** More rows than these cannot be told apart in a panel, and each slows a drag. */
const MOST_EXPIRIES = 40;
const MOST_STEPS = 60;
const EVEN_ROWS = 36;

const quotedClocks = ({ expiries }: Market): number[] => expiries.map(({ clock }) => clock);

/** The first expiry, or earlier where the expiries are too close together to make a surface. */
const earliestOf = (clocks: number[]): number => Math.min(clocks[0], last(clocks) / 8);

/** For what is continuous in time: even in √t, with the quoted expiries among them. */
export function evenTimes(market: Market): SurfaceTimes {
  const quoted = thin(quotedClocks(market), MOST_EXPIRIES);
  const roots = linspace(Math.sqrt(earliestOf(quoted)), Math.sqrt(last(quoted)), EVEN_ROWS);
  const gap = (roots[1] - roots[0]) / 3;
  const apart = roots.filter((root) => quoted.every((clock) => Math.abs(Math.sqrt(clock) - root) > gap));
  return { sheet: distinctTimes([...quoted, ...apart.map((root) => root * root)]), quoted };
}

/** A density's first days are so tall that they would flatten the rest. */
export function densityTimes(market: Market): SurfaceTimes {
  const { sheet, quoted } = evenTimes(market);
  const isLate = (clock: number): boolean => clock > last(sheet) / 30;
  return { sheet: sheet.filter(isLate), quoted: quoted.filter(isLate) };
}

/** As a share of the time axis. A tooth that is narrower than this cannot be read as a trend. */
const NARROW_GAP = 0.2;

const middleOf = (from: number, to: number): number => ((Math.sqrt(from) + Math.sqrt(to)) / 2) ** 2;

/**
 * For local vol and leverage: the middles, in √t, of local vol's time steps, and the last expiry. Within a step the vol at a
 * strike is constant while a delta's strike moves outwards, so a step that was read twice would show as a tooth. Leverage also
 * drifts from one expiry to the next and then jumps back, so of a narrow gap only the central step is read.
 * The times depend on the market alone, so that two models can be compared row by row.
 */
export function stepTimes(market: Market): SurfaceTimes {
  const clocks = quotedClocks(market);
  const middles = clocks.flatMap((to, n) => {
    const from = clocks[n - 1] ?? 0;
    const ends = [...bridgeTimes(from, to), to];
    const steps = ends.map((end, k) => ({ end, middle: middleOf(ends[k - 1] ?? from, end) }));
    const shown = steps.filter(({ end }) => end >= earliestOf(clocks));
    const isNarrow = Math.sqrt(to) - Math.sqrt(from) < NARROW_GAP * Math.sqrt(last(clocks));
    const read = isNarrow ? shown.filter(({ end }) => end >= middleOf(from, to)).slice(0, 1) : shown;
    return read.map(({ middle }) => middle);
  });
  return { sheet: [...thin(middles, MOST_STEPS), last(clocks)], quoted: thin(clocks, MOST_EXPIRIES) };
}
