// The days on which a trade changes its nature: one with a fixing, and those from its expiry to its payment.
import { buildContract } from '../contracts/build.ts';
import { atmVariance } from '../market/market.ts';
import { hasGrid } from '../models/model.ts';
import { MODELS } from '../models/registry.ts';
import { largest } from '../numerics/arrays.ts';
import { instant, quietly } from '../numerics/task.ts';
import type { Trade } from '../products/registry.ts';
import { computeGreeks } from '../risk/greeks.ts';
import { liveBarriers } from '../risk/reports.ts';
import { RiskRun } from '../risk/revaluer.ts';
import { resolveMarket } from '../smile/resolve.ts';
import { judge, NO_GRID, type Check } from './check.ts';
import { standardTrades, subjectOf } from './subjects.ts';

/** The barrier's distance from spot, in deviations to the expiry: well inside a bump. */
const NEAR = 0.005;

const FIXING_DAY: Check = {
  id: 'fixing-day',
  title: 'A fixing that spot is passing today leaves delta alone',
  *run(given, model) {
    if (!hasGrid(MODELS[model])) return NO_GRID;
    // With no valuation time, today's fixing is the present spot.
    const market = resolveMarket({ ...given.market.spec, valuationTime: undefined });
    const context = { ...given, market };
    const [call] = standardTrades(context);
    const { time, clock } = subjectOf(context, call).contract.maturity;
    const upper = market.curves.spot * Math.exp(NEAR * Math.sqrt(atmVariance(market, clock)));
    const later = [time / 2, call.expiry];
    const run = new RiskRun(context, model);
    const deltas: number[] = [];
    for (const monitoring of [later, [0, ...later]]) {
      const trade: Trade = { id: 'No-touch', type: 'touch', kind: 'no-touch', expiry: call.expiry, upper, monitoring };
      const revaluer = yield* quietly(run.revaluer(trade));
      deltas.push(
        (yield* quietly(computeGreeks(run, revaluer, liveBarriers(revaluer), ['delta']))).values.delta ?? NaN,
      );
    }
    const detail =
      'A no-touch on fixings, just inside its barrier: its delta with a fixing today, against that without.';
    return judge(100 * Math.abs(deltas[1] / deltas[0] - 1), 2, '% of delta', detail);
  },
};

/** A Tuesday, with no holiday near. The trades expire on it or the day before, and deliver in 28 days. */
const DAYS = { yesterday: '2025-03-17', today: '2025-03-18', delivery: '2025-04-15' };
const RATES = { domestic: 0.05, foreign: 0.02 };

/** Each trade with its value by hand. The spot date is in two days, and yesterday's in one. */
function unpaidTrades(spot: number): [Trade, number][] {
  const discount = (days: number): number => Math.exp((-RATES.domestic * days) / 365);
  const forward = (days: number): number => spot * Math.exp(((RATES.domestic - RATES.foreign) * (days - 2)) / 365);
  const { yesterday, today, delivery } = DAYS;
  const strike = 0.9 * spot;
  const call = { option: 'call', strike, expiry: yesterday } as const;
  const beyond = { upper: 0.95 * spot, expirySpot: spot, expiry: yesterday };
  const fixed = { ...call, delivery, fixings: [yesterday], pastFixings: [{ at: yesterday, spot }] };
  return [
    [{ id: 'Late forward', type: 'forward', strike, expiry: today, delivery }, discount(28) * (forward(28) - strike)],
    [
      { ...call, ...beyond, id: 'Knock-out', type: 'barrier', knock: 'out', monitoring: ['2025-03-10'] },
      discount(1) * (forward(1) - strike),
    ],
    [
      { ...beyond, id: 'Paid at hit', type: 'touch', kind: 'one-touch', paid: 'hit', notional: spot },
      discount(1) * spot,
    ],
    [{ ...fixed, id: 'TARF', type: 'tarf', target: spot }, discount(28) * (spot - strike)],
    [{ ...fixed, id: 'Accumulator', type: 'accumulator' }, discount(28) * (spot - strike)],
  ];
}

const UNTIL_PAID: Check = {
  id: 'until-paid',
  title: 'A trade keeps its value from its expiry until it pays',
  run: ({ market: { curves } }) =>
    instant(() => {
      const { spot } = curves;
      const quotes = [{ expiry: '1Y', atm: 0.1 }];
      const market = resolveMarket({ underlying: 'EURUSD', valuationDate: DAYS.today, spot, ...RATES, quotes });
      const cases = unpaidTrades(spot);
      const gaps = cases.map(([trade, value]) => {
        const { settled } = buildContract(trade, market, ['trade']);
        return (1e4 * Math.abs((trade.notional ?? 1) * settled - value)) / spot;
      });
      const detail =
        'On a flat, dated market at this spot, against their discounted payments: a late forward on its expiry day, and on the day after theirs a knock-out that was not watched then, a touch paid at the hit, and a late TARF and accumulator.';
      return judge(largest(gaps), 1e-6, 'bp of notional', detail);
    }),
};

export const LIFE_CHECKS = [FIXING_DAY, UNTIL_PAID];
