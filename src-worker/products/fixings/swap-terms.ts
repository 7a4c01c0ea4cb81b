// What a desk says of a variance or volatility swap, in the format's terms.

/** The usual annualisation of each schedule. */
export const FIXINGS_A_YEAR: Record<string, number> = {
  day: 252,
  week: 52,
  month: 12,
  quarter: 4,
  'half-year': 2,
  year: 1,
};

interface Struck {
  type: string;
  strike: number;
}

/** What a unit of notional gains from one vol point at the strike: ∂σ²/∂σ = 2K for a variance swap. */
const gainPerPoint = ({ type, strike }: Struck): number => (type === 'variance-swap' ? 2 * strike : 1) / 100;

export const notionalOfVega = (vega: number, swap: Struck): number =>
  Number((vega / gainPerPoint(swap)).toPrecision(12));

export const vegaOfNotional = (notional: number, swap: Struck): number => notional * gainPerPoint(swap);
