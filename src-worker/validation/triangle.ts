// Local correlation against the one-pair PDE, on trades that reduce to a vanilla or a digital on one of the three pairs.
import type { Warning } from '../format/errors.ts';
import type { When } from '../format/when.ts';
import { largest, minimumBy } from '../numerics/arrays.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { priceTrade } from '../pricing/price.ts';
import type { Trade, TradeOf } from '../products/registry.ts';
import { claimOf, datesOf, strikeOn } from '../triangle/claim.ts';
import { priceJoint } from '../triangle/price.ts';
import { gapWarnings, openTriangle, type Pair, type Triangle } from '../triangle/triangle.ts';
import { judge, type Check } from './check.ts';

type Twin = [joint: Trade, alone: Trade];

function twinsOn(
  triangle: Triangle,
  { name: underlying, domestic: currency }: Pair,
  other: Pair,
  expiry: When,
): Twin[] {
  const vanilla = (strike: string, option: 'call' | 'put'): TradeOf<'vanilla'> => ({
    id: `${underlying} ${strike}`,
    type: 'vanilla',
    underlying,
    expiry,
    option,
    strike,
  });
  const vanillas = [vanilla('25P', 'put'), vanilla('ATM', 'call'), vanilla('25C', 'call')];
  const call = vanillas[2];
  const strike = strikeOn(triangle, call, 0, call.strike);
  const common = { expiry, currency };
  const first = { underlying, option: 'call', strike } as const;
  // Far above its spot, a call is never in the money, and a put always gains all but a millionth.
  const far = { underlying: other.name, strike: 1e6 * other.context.market.curves.spot };
  const withFar = (option: 'call' | 'put') => ({ ...common, options: [first, { ...far, option }] });
  const capped = `min(max(S - ${strike}, 0), ${strike})`;
  return [
    ...vanillas.map((trade): Twin => [trade, trade]),
    [
      { ...withFar('put'), id: `${underlying} dual digital`, type: 'dual-digital' },
      { ...call, type: 'digital' },
    ],
    [{ ...withFar('call'), id: `${underlying} best-of`, type: 'best-of', notional: strike }, call],
    [
      { ...withFar('put'), id: `${underlying} worst-of`, type: 'worst-of', notional: strike },
      { id: 'Capped', type: 'custom', expiry, payoff: capped },
    ],
    [
      { ...common, id: `${underlying} basket`, type: 'basket', option: 'call', strike, weights: { [underlying]: 1 } },
      call,
    ],
  ];
}

/** Each twin's gap between the two engines, over the sum of their uncertainties. */
export function* twinGaps(
  triangle: Triangle,
  expiry: When,
): Task<{ ids: string[]; gaps: number[]; warnings: Warning[] }> {
  const { pairs } = triangle;
  const twins = pairs.flatMap((pair, n) =>
    twinsOn(triangle, pair, pairs[(n + 1) % 3], expiry).map(([joint, alone]) => ({ pair, joint, alone })),
  );
  const prices = yield* quietly(priceJoint(triangle, { trades: twins.map(({ joint }) => joint), model: 'lc' }));
  const gaps: number[] = [];
  for (const [n, { pair, alone }] of twins.entries()) {
    const sure = { id: 'Cash', type: 'digital', underlying: pair.name, expiry, option: 'call', strike: 1e-12 } as const;
    const exchange = claimOf(triangle, sure).value(0, 0) / datesOf(triangle, sure).maturity.discount;
    const { pv = NaN, uncertainty = 0 } = yield* quietly(priceTrade(pair.context, 'lv', alone, 'pde'));
    gaps.push(Math.abs(prices[n].pv - exchange * pv) / (prices[n].uncertainty + exchange * uncertainty));
  }
  return {
    ids: twins.map(({ joint }) => joint.id),
    gaps,
    warnings: [...gapWarnings(triangle), ...prices.flatMap(({ warnings }) => warnings)],
  };
}

export const TRIANGLE_CHECK: Check = {
  id: 'triangle',
  title: 'Local correlation reprices all three pairs',
  *run(context) {
    const triangle = yield* openTriangle(context);
    const { row } = minimumBy(context.market.expiries, ({ time }) => Math.abs(Math.log(time)));
    const { ids, gaps, warnings } = yield* twinGaps(triangle, context.market.spec.quotes[row].expiry);
    const detail =
      'Three vanillas on each pair, and a dual digital, best-of, worst-of and basket that reduce to that pair, against its own PDE.';
    const outcome = judge(largest(gaps), 2, 'times the uncertainty', detail, {
      x: 'Trade',
      y: 'Gap over uncertainty',
      series: [{ name: 'Gap', x: ids, y: gaps }],
    });
    const cause = warnings.find(({ code }) => code === 'correlation-capped' || code === 'triangle-gap');
    return outcome.status === 'fail' && cause ? { ...outcome, status: 'arbitrage', detail: cause.message } : outcome;
  },
};
