// Checks of sense on any market that was read.
import { largest, median, smallest } from '../../numerics/arrays.ts';
import { figure } from '../../format/errors.ts';
import { type When, whenLabel } from '../../format/when.ts';
import { Question } from '../options.ts';
import type { Reading } from '../reading.ts';
import { roughYears } from './quote-rows.ts';

/** How far a high carry may take the forward from spot, in log. */
const DRIFT = { aYear: 0.2, mostYears: 10 };
/** Strikes that all lie past this ratio from spot suggest a wrong spot. */
const ONE_SIDED = 1.25;
/** Gaps in log that earn a note. The one from spot allows for a stale spot, and grows to allow for carry. */
const PARITY_GAP = { fromStated: 0.01, fromSpot: 0.05, aYear: 0.3 };

/**
 * The expiries whose strikes come near spot: within a factor of two, and more for a long expiry, whose forward may be
 * far away. If none does, the spot or the table is another market's.
 */
export function nearSpot<Expiry extends { when: When; strikes: number[] }>(
  expiries: Expiry[],
  spot: number,
  reading: Reading,
): Expiry[] {
  const distance = ({ strikes }: Expiry): number =>
    smallest(strikes.map((strike) => Math.abs(Math.log(strike / spot))));
  const reach = ({ when }: Expiry): number =>
    Math.LN2 + DRIFT.aYear * Math.min(DRIFT.mostYears, Math.max(0, roughYears(when, reading.neededDate())));
  const far = expiries.filter((expiry) => spot && expiry.strikes.length && distance(expiry) > reach(expiry));
  const around = (strikes: number[]): string => `are around ${figure(median(strikes))}`;
  if (far.length && far.length === expiries.length)
    throw new Question(
      `The strikes ${around(far.flatMap(({ strikes }) => strikes))}, out of scale with the spot of ${spot}: state the right one (--spot).`,
      'spot',
    );
  for (const { when, strikes } of far)
    reading.doubt(
      `The strikes at ${whenLabel(when)} ${around(strikes)}, far from the spot of ${spot}, and are left out.`,
    );
  const near = expiries.filter((expiry) => !far.includes(expiry));
  const all = near.flatMap(({ strikes }) => strikes);
  if (all.length && (smallest(all) > ONE_SIDED * spot || largest(all) < spot / ONE_SIDED))
    reading.doubt(`Every strike is well to one side of the spot of ${spot}: check it (--spot).`);
  return near;
}

/** Parity's forward against spot, and against the file's own forward where it has one. */
export function checkParity(
  parity: number,
  { when, time, spot, stated }: { when: When; time: number; spot: number; stated?: number },
  reading: Reading,
): void {
  const finding = `Put-call parity gives a forward of ${figure(parity)} at ${whenLabel(when)}`;
  if (stated && Math.abs(Math.log(parity / stated)) > PARITY_GAP.fromStated)
    reading.doubt(`${finding}, and the file says ${figure(stated)}; the file's is used.`);
  if (!stated && Math.abs(Math.log(parity / spot)) > PARITY_GAP.fromSpot + PARITY_GAP.aYear * time)
    reading.doubt(`${finding}, far from the spot of ${spot}: check it (--spot).`);
}
