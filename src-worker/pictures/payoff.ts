// What a trade pays, against spot.
import { buildLegs } from '../contracts/build.ts';
import type { Contract } from '../contracts/contract.ts';
import { atmVariance } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { distinctTimes, largest, linspace, sum } from '../numerics/arrays.ts';
import type { Trade } from '../products/registry.ts';
import { breaksOf, payoffAt } from '../products/terms/payoff.ts';
import { distinctLevels, levelsDuring, totalPaid } from '../products/terms/terms.ts';

export interface PayoffPicture {
  spots: number[];
  curves: { name: string; values: (number | null)[] }[];
  barriers: number[];
  forward: number;
  expiryDate?: string;
  deliveryDate?: string;
  /** Of each leg, as a level. */
  strikes: (number | undefined)[];
  discount: number;
  isExpired: boolean;
}

function payoffCurves({ terms, carry }: Contract, spots: number[]): PayoffPicture['curves'] {
  if (terms.kind === 'terminal')
    return [{ name: 'At expiry', values: spots.map((spot) => payoffAt(terms.payoff, spot)) }];
  if (terms.kind === 'barrier') {
    const end = largest(terms.barriers.map(({ to }) => to));
    const { lower = 0, upper = Infinity } = levelsDuring(terms.barriers, end, end) ?? {};
    return [
      {
        name: 'Never touched',
        values: spots.map((spot) => (spot > lower && spot < upper ? payoffAt(terms.ifClear, spot) : null)),
      },
      {
        name: 'Touched',
        values: spots.map(
          (spot) => payoffAt(terms.ifTouched, spot) + payoffAt(terms.atHit, Math.min(upper, Math.max(lower, spot))),
        ),
      },
    ];
  }
  const end = terms.fixings[terms.fixings.length - 1].clock || 1;
  const straightPath = (spot: number): Float64Array =>
    Float64Array.from(terms.fixings, ({ clock }) => carry.spot + ((spot - carry.spot) * clock) / end);
  const total = (spot: number): number => totalPaid(terms, straightPath(spot));
  return [{ name: 'If spot moves there in a straight line', values: spots.map(total) }];
}

/** What a trade pays against spot at expiry, for its notional. */
export function picturePayoff({ market }: Context, { trade }: { trade: Trade }): PayoffPicture {
  const legs = buildLegs(trade, market, ['trade']);
  const contracts = legs.map(({ contract }) => contract);
  const [{ maturity }] = contracts;
  const { spot } = market.curves;
  const reach = 2.5 * Math.max(Math.sqrt(atmVariance(market, Math.max(0, maturity.clock))), 0.002);
  const barriers = distinctLevels(contracts.flatMap(({ terms }) => (terms.kind === 'barrier' ? terms.barriers : [])));
  const breaks = [
    ...barriers,
    ...contracts.flatMap(
      (contract) => contract.strike ?? (contract.terms.kind === 'terminal' ? breaksOf(contract.terms.payoff) : []),
    ),
  ];
  const ends = [
    Math.min(spot * Math.exp(-reach), ...breaks.map((level) => level * Math.exp(-reach / 6))),
    Math.max(spot * Math.exp(reach), ...breaks.map((level) => level * Math.exp(reach / 6))),
  ];
  const spots = distinctTimes([
    ...linspace(ends[0], ends[1], 121),
    ...breaks.flatMap((level) => [level * (1 - 1e-6), level * (1 + 1e-6)]),
  ]);
  const scaled = contracts.map((contract, n) =>
    payoffCurves(contract, spots).map(({ name, values }) => ({
      name,
      values: values.map((value) => (value === null ? null : value * (legs[n].leg.notional ?? 1))),
    })),
  );
  const hasBarrier = scaled.some((curves) => curves.length > 1);
  const together = (name: string, pick: number): PayoffPicture['curves'][number] => ({
    name,
    values: spots.map((_, i) => {
      const values = scaled.map((curves) => (curves[pick] ?? curves[0]).values[i]);
      return values.every((value) => value !== null) ? sum(values) : null;
    }),
  });
  const net = hasBarrier
    ? [together('No barrier touched', 0), together('Every barrier touched', 1)]
    : [together('All legs', 0)];
  return {
    spots,
    curves: legs.length > 1 ? net : scaled[0],
    barriers,
    strikes: contracts.map((contract) => contract.strike),
    discount: maturity.discount,
    isExpired: maturity.time < 0,
    forward: maturity.forward,
    expiryDate: maturity.expiryDate,
    deliveryDate: maturity.deliveryDate,
  };
}
