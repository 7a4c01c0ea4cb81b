import type { CashDividend } from '../../engines/dynamics.ts';
import type { Market } from '../../market/market.ts';
import { INSTANT } from '../../numerics/arrays.ts';

/** The cash dividends. Proportional ones move spot and forward alike, so x = ln(S/F) does not see them. */
export function cashDividends({ curves }: Market): CashDividend[] {
  const shares = new Map<number, number>();
  for (const { exDate, cash } of curves.dividends.filter((dividend) => dividend.cash > 0)) {
    const paid = curves.dividends
      .filter((other) => Math.abs(other.exDate.time - exDate.time) < INSTANT)
      .reduce((total, other) => total + other.cash, 0);
    shares.set(
      exDate.clock,
      (shares.get(exDate.clock) ?? 0) + cash / (curves.forward(exDate.time, exDate.settlement) + paid),
    );
  }
  return [...shares].map(([time, share]) => ({ time, share }));
}
