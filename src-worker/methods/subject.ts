// What every picture of a method starts from. Each also gives `readings`: the figures that a lesson may quote.
import type { Expiry, Market } from '../market/market.ts';

export const expiryAt = ({ expiries }: Market, index: number): Expiry => expiries[Math.min(index, expiries.length - 1)];
