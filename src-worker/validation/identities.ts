// Pairs of trades that must be worth the same.
import { figure } from '../format/errors.ts';
import { atmDeviation } from '../market/market.ts';
import { hasGrid } from '../models/model.ts';
import { MODELS } from '../models/registry.ts';
import { largest, minimumBy } from '../numerics/arrays.ts';
import type { Trade } from '../products/registry.ts';
import { type Check, judge, NO_GRID } from './check.ts';
import { standardTrades, subjectOf, valueInBp } from './subjects.ts';

const QUARTER = 0.25;

const lateDelivery: Check = {
  id: 'late-delivery',
  title: 'Late cash is only discounted',
  *run(context, model) {
    const { curves, timeline } = context.market;
    const [call, range] = standardTrades(context);
    const digital: Trade = { ...call, id: 'Standard digital', type: 'digital', option: 'call', strike: curves.spot };
    const { settlement } = subjectOf(context, call).contract.maturity;
    const delivery = settlement + QUARTER;
    const delay = curves.discount(timeline.curveTime(delivery, 'The check', [])) / curves.discount(settlement);
    const gaps: number[] = [];
    for (const trade of [range, digital]) {
      const onTime = yield* valueInBp(context, model, subjectOf(context, trade));
      const late = yield* valueInBp(context, model, subjectOf(context, { ...trade, delivery }));
      gaps.push(Math.abs(late.value - delay * onTime.value));
    }
    const detail = 'A range and a digital paid three months late, against the same paid on time and discounted.';
    return judge(largest(gaps), 1, 'bp of payout', detail, {
      x: 'Trade',
      y: 'Gap (bp)',
      series: [{ name: 'Gap', x: [range.id, digital.id], y: gaps }],
    });
  },
};

/** Beyond four standard errors, as a percentage of the price: basis points of notional would hide any error on a peg. */
const oneFixing: Check = {
  id: 'one-fixing',
  title: 'An Asian of one fixing is the vanilla',
  *run(context, model) {
    if (!hasGrid(MODELS[model])) return NO_GRID;
    const { expiries, spec } = context.market;
    const chosen = [...new Set([expiries[0], minimumBy(expiries, ({ time }) => Math.abs(Math.log(time / 5)))])];
    const gaps: number[] = [];
    for (const quoted of chosen) {
      const { expiry } = spec.quotes[quoted.row];
      const strike = quoted.forward * Math.exp(0.2 * atmDeviation(quoted));
      const terms = { id: quoted.label, option: 'call', expiry, strike } as const;
      const vanilla = yield* valueInBp(context, model, subjectOf(context, { ...terms, type: 'vanilla' }));
      const asian = yield* valueInBp(
        context,
        model,
        subjectOf(context, { ...terms, type: 'asian', fixings: [expiry] }),
      );
      gaps.push((100 * Math.max(0, Math.abs(asian.value - vanilla.value) - 4 * asian.error)) / vanilla.value);
    }
    const detail = `Monte Carlo near the money at ${chosen.map(({ label }) => label).join(' and ')}. The largest gap beyond four standard errors is ${figure(largest(gaps), 2)}%.`;
    return judge(largest(gaps), 1, '% of the price', detail, {
      x: 'Expiry',
      y: 'Gap (%)',
      series: [{ name: 'Gap', x: chosen.map(({ label }) => label), y: gaps }],
    });
  },
};

export const IDENTITY_CHECKS: Check[] = [lateDelivery, oneFixing];
