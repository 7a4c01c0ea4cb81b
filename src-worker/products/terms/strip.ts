// A strip pays at each fixing by one rule, and remembers only the gains that it has room for. So a grid can price it.
import type { PathDependent, Strip } from './terms.ts';

/** The terms of a strip, whose paths follow the same rule as its grid. */
export const stripTerms = (fixings: PathDependent['fixings'], strip: Strip): PathDependent => ({
  kind: 'path',
  fixings,
  strip,
  cashflows(spots, pay) {
    for (let i = 0, room = strip.room; i < fixings.length && room > 0; i++) {
      pay(i, strip.paid(spots[i], room));
      room = strip.roomAfter(spots[i], room);
    }
  },
});
