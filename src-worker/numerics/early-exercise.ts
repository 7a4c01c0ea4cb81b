// What the right to exercise early adds to an option, at one vol, on a binomial tree.
import { blackPrice } from './black.ts';

/** An underlying up to one expiry, as functions of the share of the time that has passed. */
export interface Carry {
  /** Years. */
  time: number;
  forward(share: number): number;
  discount(share: number): number;
}

/** With its half, this gives a premium well inside a cent on a spot of 100, and thousands of them in a second. */
const STEPS = 96;

/**
 * American less European on one tree, so that the tree's own error cancels. Each step moves the forward up or down
 * with even odds, and the last is Black's formula (Broadie and Detemple, 1996). Values are discounted to today.
 */
function premiumOnTree(sign: number, strike: number, vol: number, carry: Carry, steps: number): number {
  const move = vol * Math.sqrt(carry.time / steps);
  const down = Math.exp(-move) / Math.cosh(move);
  const spacing = Math.exp(2 * move);
  const european = new Float64Array(steps);
  const atExpiry = { forward: carry.forward(1), discount: carry.discount(1) };
  for (let node = 0, forward = atExpiry.forward * down ** (steps - 1); node < steps; node++, forward *= spacing)
    european[node] = atExpiry.discount * forward * blackPrice(sign, Math.log(strike / forward), move);
  const american = european.slice();
  for (let step = steps - 1; step >= 0; step--) {
    const discount = carry.discount(step / steps);
    let spot = carry.forward(step / steps) * down ** step;
    for (let node = 0; node <= step; node++, spot *= spacing) {
      if (step < steps - 1) {
        european[node] = 0.5 * (european[node] + european[node + 1]);
        american[node] = 0.5 * (american[node] + american[node + 1]);
      }
      const exercised = discount * sign * (spot - strike);
      if (exercised > american[node]) american[node] = exercised;
    }
  }
  return american[0] - european[0];
}

/** `sign` is 1 for a call and −1 for a put. The error falls as 1/steps, so two trees extrapolate it away. */
export function earlyExercisePremium(sign: number, strike: number, vol: number, carry: Carry): number {
  const fine = premiumOnTree(sign, strike, vol, carry, STEPS);
  return fine > 0 ? Math.max(0, 2 * fine - premiumOnTree(sign, strike, vol, carry, STEPS / 2)) : 0;
}
