/** One line for each term of art. */
export const GLOSSARY = {
  atm: 'At the money: the vol at the strike in the middle of the smile.',
  riskReversal: 'Risk reversal: the call’s vol less the put’s at the same delta. It measures skew.',
  butterfly: 'Butterfly: how far the wings’ average vol lies above the at-the-money vol. It measures curvature.',
  delta: 'The hedge ratio. FX strikes are quoted by it: 25P is the put whose delta is 25%.',
  premiumAdjusted: 'The premium is paid in the foreign currency, so it is taken out of the delta.',
  atmType: 'Which strike is at the money: the one whose straddle has no delta, or the forward.',
  strangle: 'A smile strangle averages two smile vols. A market (broker) strangle prices both legs at one vol.',
  cut: 'The time of day at which an option expires: 10:00 in New York (NY) or 15:00 in Tokyo (TOK), or any time and city.',
  valuationTime: 'The time of day, with its city or zone. A trade that expires later today then keeps its time value.',
  modelRange:
    'The spread of prices over models that all meet the vanillas. It is not a bound, nor a confidence interval.',
  smile: 'Implied vol against strike at one expiry.',
  impliedVol: 'The vol that makes Black-Scholes give an option’s market price.',
  localVol: 'The instantaneous vol at each spot and time that reproduces every vanilla price.',
  leverage:
    'The multiplier on the stochastic vol that makes the model reprice every quote. Near 1, the stochastic vol does the work alone.',
  mixing: 'The share of the vol of vol that is switched on: 0 is local vol, and 1 the full stochastic model.',
  moustache:
    'Each model’s price less Black-Scholes, against the Black-Scholes price. Its two branches are the barriers below and above spot.',
  bp: 'A basis point of vol is 0.01 of a vol point. The errors come from a solve other than the calibration’s own.',
  density: 'The risk-neutral probability of each level, per unit of it.',
  feller: 'The Feller ratio 2κθ/ξ². Below 1 the variance can touch zero, as it usually does in FX.',
  touch: 'A one-touch pays if spot trades at the barrier; a no-touch pays if it never does.',
  survivors:
    'The paths that never touch the barrier. Both models end in the same places, but by other routes, so they keep different shares of them.',
  forwardSmile: 'The smile that a model expects at a future date, read from options whose strike is set then.',
  damping: 'Levenberg-Marquardt’s caution: large for small steps downhill, small for Newton’s full step.',
  weights: 'How much variance a day carries, against 1 for an ordinary day.',
  sticky: 'What stays fixed when spot moves: each vol at its delta, or each vol at its strike.',
  buckets:
    'The change in value when one quote rises by a vol point and the model is calibrated again: vega for ATM, rega for a risk reversal, sega for a butterfly.',
  vegaMap:
    'Where a trade is exposed to vol, by spot and time. Under SLV the leverage moves in the same proportion as the local vol.',
  hullWhite: 'A short rate that is Gaussian and mean-reverting, fitted to today’s curve.',
  standardError: 'The standard deviation of a Monte Carlo price, from independent repeats.',
  uncertainty:
    'A bound on a price’s whole numerical error, good 19 times in 20: the grid, the calibration, the sampling and the steps. Digits beyond it are not shown.',
  smoothing:
    'Exact meets every quote, noise and all. Smooth fits the surface behind them: within bid and ask, with stale quotes set aside.',
  particles: 'A second, independent way to find the leverage: from the conditional mean over many simulated paths.',
  engine: 'The numerical method: a formula, a finite-difference grid, Krasker’s lattice, or simulated paths.',
} as const;

export type TermId = keyof typeof GLOSSARY;
