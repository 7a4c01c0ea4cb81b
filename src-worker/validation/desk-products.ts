// The products that a desk's book adds, each priced in two ways that share no code but the model.
import type { When } from '../format/when.ts';
import { hasGrid } from '../models/model.ts';
import { MODELS } from '../models/registry.ts';
import { largest } from '../numerics/arrays.ts';
import { quietly } from '../numerics/task.ts';
import { priceTrade } from '../pricing/price.ts';
import type { Trade, TradeOf } from '../products/registry.ts';
import { judge, skip, type Check } from './check.ts';
import { standardTrades, subjectOf } from './subjects.ts';

/** A trade for Monte Carlo, and one of the same value for the PDE. */
export function deskTwins(
  expiry: When,
  time: number,
  { spot, lower, upper }: Record<'spot' | 'lower' | 'upper', number>,
): [paths: Trade, grid: Trade][] {
  const range = { type: 'touch', kind: 'no-touch', expiry } as const;
  const onFixings: Trade = {
    ...range,
    id: 'Range on fixings',
    lower,
    upper,
    monitoring: [time / 3, (2 * time) / 3, expiry],
  };
  const stepped: Trade = {
    ...range,
    id: 'Stepped range',
    windows: [
      { to: time / 2, lower },
      { from: time / 2, upper },
    ],
  };
  const tarf: Trade = {
    id: 'TARF',
    type: 'tarf',
    expiry,
    fixings: [time / 3, (2 * time) / 3, expiry],
    option: 'call',
    strike: (lower + spot) / 2,
    knockIn: lower,
    pivot: spot,
    secondStrike: (upper + spot) / 2,
    target: (upper - lower) / 4,
    gearing: 2,
    lastPayment: 'full',
  };
  const once = { expiry, fixings: [expiry] };
  const paying = (payoff: string): Trade => ({ id: 'Its payoff', type: 'custom', expiry, payoff });
  const swap = { ...once, strike: 0, annualisation: 1 };
  return [
    [onFixings, onFixings],
    [stepped, stepped],
    [
      { ...once, id: 'Accumulator', type: 'accumulator', option: 'call', strike: spot, upper, gearing: 2 },
      paying(`S >= ${upper} ? 0 : S - ${spot} + min(S - ${spot}, 0)`),
    ],
    [{ ...swap, id: 'Variance swap', type: 'variance-swap' }, paying(`log(S / ${spot})^2`)],
    [{ ...swap, id: 'Volatility swap', type: 'volatility-swap' }, paying(`abs(log(S / ${spot}))`)],
    [tarf, tarf],
  ];
}

const MOST_PATHS = 16_384;

export const DESK_CHECK: Check = {
  id: 'desk-products',
  title: 'Fixings, steps, accumulators and swaps agree on two engines',
  *run(given, model) {
    if (!hasGrid(MODELS[model])) return skip('It has no grid to compare paths with.');
    const { settings, market } = given;
    const context = {
      ...given,
      settings: { ...settings, mc: { ...settings.mc, paths: Math.min(settings.mc.paths, MOST_PATHS) } },
    };
    const range = standardTrades(context)[1] as TradeOf<'touch'>;
    const { lower = 0, upper = 0, expiry } = range;
    const twins = deskTwins(expiry, subjectOf(context, range).contract.maturity.time, {
      spot: market.curves.spot,
      lower,
      upper,
    });
    const gaps: number[] = [];
    for (const [onPaths, onGrid] of twins) {
      const paths = yield* quietly(priceTrade(context, model, onPaths, 'mc'));
      const grid = yield* quietly(priceTrade(context, model, onGrid, 'pde'));
      gaps.push(Math.abs((paths.pv ?? NaN) - (grid.pv ?? NaN)) / ((paths.uncertainty ?? 0) + (grid.uncertainty ?? 0)));
    }
    const detail =
      'A range on three fixings, one that steps and a pivot TARF with a knock-in, by PDE and Monte Carlo; an accumulator and the two swaps on one fixing, against their payoffs.';
    return judge(largest(gaps), 2, 'times the uncertainty', detail, {
      x: 'Trade',
      y: 'Gap over uncertainty',
      series: [{ name: 'Gap', x: twins.map(([{ id }]) => id), y: gaps }],
    });
  },
};
