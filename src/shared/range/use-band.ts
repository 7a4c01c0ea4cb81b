// The model range along a barrier ladder, as a band behind a chart's lines.
import { largest, smallest } from '../../../src-worker/numerics/arrays.ts';
import type { Ladder } from '../../../src-worker/pricing/ladder.ts';
import type { Rungs } from '../../../src-worker/range/member-ladder.ts';
import { meetsExotics, mostMissBp } from '../../../src-worker/range/span.ts';
import type { Series } from '../../parts/charts/figure.ts';
import { useJobs } from '../../state/jobs/use-job.ts';
import { useView } from '../../state/view.ts';
import { FAMILY, fresh, useEvidence } from './use-range.ts';
import { useRested } from './use-rested.ts';

/** In percent of the payout or of the foreign notional, at each of a ladder's levels. */
export interface Band {
  low: number[];
  high: number[];
}

/** One band for each of `rungs`, once every member that is kept has finished. A part of them would look too narrow. */
export function useBands(rungs: Rungs[]): Band[] | undefined {
  const [isShown] = useView('showRange');
  const isWanted = useRested(rungs) && isShown && rungs.length > 0;
  const { evidence } = useEvidence(isWanted);
  const mostBp = mostMissBp(evidence);
  const isWeighed = isWanted && !evidence.includes(undefined);
  const kept = isWeighed ? FAMILY.filter((_, m) => meetsExotics(evidence[m] ?? {}, mostBp)) : [];
  const results = useJobs(
    'memberLadders',
    kept.map(({ name }) => ({ member: name, rungs })),
  ).map(fresh);
  const members = results.flatMap((ladders) => (ladders?.length ? [ladders] : []));
  if (results.includes(undefined) || !members.length) return undefined;
  return rungs.map((_, r) => {
    const byLevel = members[0][r].prices.map((__, k) => members.map((ladders) => 100 * ladders[r].prices[k]));
    return { low: byLevel.map(smallest), high: byLevel.map(largest) };
  });
}

/** The band less another model's prices at the same levels. */
export function bandAbove({ low, high }: Band, { prices }: Ladder): Band {
  const less = (edge: number[]): number[] => edge.map((value, k) => value - 100 * prices[k]);
  return { low: less(low), high: less(high) };
}

/** To go first in a figure. Where it has several bands, only one is `listed` in the legend. */
export const bandSeries = (x: number[], { low, high }: Band, listed = true): Series[] => [
  { name: 'Model range, low', x, y: low, style: 'edge', colour: 'quiet', unlisted: true },
  {
    name: 'Model range',
    x,
    y: high,
    style: 'edge',
    colour: 'quiet',
    shaded: true,
    unlisted: !listed,
    data: { name: 'Model range, high' },
  },
];
