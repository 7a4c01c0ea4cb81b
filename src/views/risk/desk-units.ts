// Plain derivatives as a desk reads them.
import type { MarketSpec } from '../../../src-worker/workspace/market-schema.ts';
import { currencyNames } from '../../shared/use-expiry.tsx';
import type { View } from '../../state/view.ts';

export type GreekKey = View['greek'];

export interface DeskGreek {
  name: string;
  unit: string;
  /** From the plain derivative, at a spot. */
  scale(spot: number): number;
}

export function deskGreeks(market: MarketSpec): Record<GreekKey, DeskGreek> {
  const { foreign, domestic } = currencyNames(market);
  const greek = (name: string, unit: string, scale: number): DeskGreek => ({ name, unit, scale: () => scale });
  return {
    pv: greek('Value', domestic, 1),
    delta: greek('Delta', foreign, 1),
    gamma: { name: 'Gamma', unit: `${foreign} per 1% spot`, scale: (spot) => spot / 100 },
    vega: greek('Vega', `${domestic} per vol point`, 0.01),
    vanna: greek('Vanna', `${foreign} per vol point`, 0.01),
    volga: greek('Volga', 'vega per vol point', 1e-4),
    theta: greek('Theta', `${domestic} a day`, 1 / 365),
    rhoDomestic: greek(market.assetClass === 'equity' ? 'Rho' : `Rho ${domestic}`, `${domestic} per bp`, 1e-4),
    rhoForeign: greek(market.assetClass === 'equity' ? 'Yield rho' : `Rho ${foreign}`, `${domestic} per bp`, 1e-4),
  };
}

export const DELTA_TYPES = [
  ['spot', 'Spot'],
  ['forward', 'Forward'],
  ['spot-adjusted', 'Spot, premium-adjusted'],
  ['forward-adjusted', 'Forward, premium-adjusted'],
] as const;
