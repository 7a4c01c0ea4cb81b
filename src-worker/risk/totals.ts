// A book's risk, from its trades' own.
import { sum } from '../numerics/arrays.ts';
import type { GreekName } from './greeks.ts';
import type { TradeRisk } from './reports.ts';

export interface Figure {
  value: number;
  uncertainty: number;
}

export type DeltaType = 'spot' | 'forward' | 'spot-adjusted' | 'forward-adjusted';

/** A premium paid in the foreign currency is itself a holding of it, so it comes off the hedge. */
export function riskFigure(risk: TradeRisk, key: GreekName | 'pv', deltaType: DeltaType, spot: number): Figure {
  const uncertainty = risk.uncertainty[key];
  if (key !== 'delta') return { value: risk[key], uncertainty };
  const premium = deltaType.endsWith('adjusted') ? risk.pv / spot : 0;
  const discount = deltaType.startsWith('forward') ? risk.foreignDiscount : 1;
  return { value: (risk.delta - premium) / discount, uncertainty };
}

/** None if a trade's is missing, as that would be a wrong number. Errors from one grid do not cancel, so they add. */
export function totalOf(figures: (Figure | undefined)[]): Figure | undefined {
  if (!figures.every((figure) => figure !== undefined)) return undefined;
  return {
    value: sum(figures.map(({ value }) => value)),
    uncertainty: sum(figures.map(({ uncertainty }) => uncertainty)),
  };
}
