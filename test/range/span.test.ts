import { describe, expect, it } from 'vitest';
import { type Member, settingsOf } from '../../src-worker/range/family.ts';
import { bookPrice, liesIn, rangeFrom, reserveOf, traitEffects } from '../../src-worker/range/span.ts';
import { membersInWords, rangeWarnings } from '../../src-worker/range/words.ts';

const FAMILY = ['a', 'b'].flatMap((factor) =>
  [0, 0.5, 1].map((mixing): Member => {
    return { name: `${factor} ${mixing}`, model: 'slv', group: factor, traits: { factor, mixing }, settings: {} };
  }),
);
const PRICES = [10, 14, 20, 11, 16, 23].map((pv) => ({ pv, uncertainty: 0.1 }));
const NO_EVIDENCE = FAMILY.map(() => ({}));
// The best three miss by 30 on average, so 60 is allowed.
const EVIDENCE = [200, 20, 61, 40, 30, 59].map((exoticMissBp) => ({ exoticMissBp }));

describe('a range', () => {
  it('spans every member where there is no evidence', () => {
    const range = rangeFrom(FAMILY, PRICES, NO_EVIDENCE);
    expect(range).toMatchObject({ low: 10, high: 23, before: { low: 10, high: 23 } });
    expect(traitEffects(FAMILY, range)).toEqual([
      { trait: 'mixing', effect: 12 },
      { trait: 'factor', effect: 3 },
    ]);
  });

  it('drops those that miss the exotics, but none until all are weighed', () => {
    const range = rangeFrom(FAMILY, PRICES, EVIDENCE);
    expect(range.members.map(({ kept }) => kept)).toEqual([false, true, false, true, true, true]);
    expect(range).toMatchObject({ low: 11, high: 23, before: { low: 10, high: 23 } });
    expect(rangeFrom(FAMILY, PRICES, [...EVIDENCE.slice(0, 5), undefined]).low).toBe(10);
  });

  it('lists a member that misses the vanillas, and lets it neither widen the range nor set the bar', () => {
    const prices = PRICES.map((price, m) => (m === 1 ? { pv: 99, miss: 'It misses 1Y.' } : price));
    const range = rangeFrom(FAMILY, prices, EVIDENCE);
    expect(range.members[1]).toMatchObject({ kept: false, leftOut: 'vanillas' });
    expect(range.members[2].kept).toBe(true);
    expect(range.before?.high).toBe(23);
    expect(membersInWords(range)).toBe('Of 6 models, 4 are kept: the exotic quotes drop 1, and 1 misses the vanillas.');
    expect(rangeWarnings('It', range).map(({ code }) => code)).toEqual(['members-left-out']);
  });

  it('leaves out a member that cannot price the exotics where the others can', () => {
    const { members } = rangeFrom(FAMILY, PRICES, [{}, ...EVIDENCE.slice(1)]);
    expect(members[0]).toMatchObject({ kept: false, why: 'It cannot price the exotic quotes.' });
  });

  it('is marked by a history, and not narrowed', () => {
    const marks = FAMILY.map(({ traits }) => ({ contradicted: traits.mixing === 0 }));
    expect(rangeFrom(FAMILY, PRICES, marks)).toMatchObject({ low: 10, withHistory: { low: 14, high: 23 } });
  });

  it('is absent, with the cause, if no member has a price', () => {
    const refused = FAMILY.map(() => bookPrice([{ pv: 1 }, { error: 'Too many nodes.' }]));
    const range = rangeFrom(FAMILY, refused, NO_EVIDENCE);
    expect([range.low, liesIn(range, 1), reserveOf(range, 1)]).toEqual([undefined, undefined, undefined]);
    expect(rangeWarnings('It', range)).toEqual([{ code: 'no-range', message: 'It has no range. Too many nodes.' }]);
  });

  it('gives the reserve to its low end, and holds a price to within its error', () => {
    const range = rangeFrom(FAMILY, PRICES, NO_EVIDENCE);
    expect([15, 9].map((pv) => reserveOf(range, pv))).toEqual([5, 0]);
    expect([9.95, 9.8].map((pv) => liesIn(range, pv))).toEqual([true, false]);
  });

  it('does not lend one end the error of the other', () => {
    const prices = FAMILY.map((_, m) => ({ pv: m, uncertainty: m ? 1 : 0.01 }));
    const range = rangeFrom(FAMILY, prices, NO_EVIDENCE);
    expect([-0.5, FAMILY.length - 0.5].map((pv) => liesIn(range, pv))).toEqual([false, true]);
  });
});

it('a member keeps what the user holds, but not their mixing', () => {
  const held = { slv: { mixing: 'fit', correlationShift: 0.1 }, 'slv-chain': { volOfVol: 1, states: 5 } } as const;
  const member = { ...FAMILY[0], settings: { 'slv-chain': { mixing: 0.7 } }, freed: ['volOfVol'] };
  expect(settingsOf(member, held)).toEqual({ 'slv-chain': { states: 5, mixing: 0.7 } });
});
