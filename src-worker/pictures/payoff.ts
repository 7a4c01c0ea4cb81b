// What a trade pays, against spot.
import { buildContract } from '../contracts/build.ts';
import type { Contract } from '../contracts/contract.ts';
import { atmVariance } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { distinctTimes, linspace } from '../numerics/arrays.ts';
import type { Trade } from '../products/registry.ts';
import { breaksOf, payoffAt } from '../products/terms/payoff.ts';
import { totalPaid } from '../products/terms/terms.ts';

export interface PayoffPicture {
  spots: number[];
  curves: { name: string; values: (number | null)[] }[];
  barriers: number[];
  forward: number;
  expiryDate?: string;
  deliveryDate?: string;
  strike?: number;
}

function payoffCurves({ terms, carry }: Contract, spots: number[]): PayoffPicture['curves'] {
  if (terms.kind === 'terminal')
    return [{ name: 'At expiry', values: spots.map((spot) => payoffAt(terms.payoff, spot)) }];
  if (terms.kind === 'barrier') {
    const { lower, upper } = terms.barrier;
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

/** What the trades pay together against spot at expiry, for their notionals. The first is the ticket's own. */
export function picturePayoff({ market }: Context, { trades }: { trades: Trade[] }): PayoffPicture {
  const contracts = trades.map((trade) => buildContract(trade, market, ['trade']));
  const [{ maturity, terms, strike }] = contracts;
  const { spot } = market.curves;
  const reach = 2.5 * Math.max(Math.sqrt(atmVariance(market, Math.max(0, maturity.clock))), 0.002);
  const barriers =
    terms.kind === 'barrier'
      ? [terms.barrier.lower, terms.barrier.upper].filter((level) => level > 0 && level < Infinity)
      : [];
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
      values: values.map((value) => (value === null ? null : value * (trades[n].notional ?? 1))),
    })),
  );
  const together = {
    name: 'All legs',
    values: spots.map((_, i) => scaled.reduce((total, [curve]) => total + (curve.values[i] ?? 0), 0)),
  };
  return {
    spots,
    curves: trades.length > 1 ? [...scaled[0], together] : scaled[0],
    barriers,
    strike,
    forward: maturity.forward,
    expiryDate: maturity.expiryDate,
    deliveryDate: maturity.deliveryDate,
  };
}
