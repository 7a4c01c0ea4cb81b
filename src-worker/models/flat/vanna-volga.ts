// `vv` (Xiong, 2024, §4.1): Black-Scholes, plus the smile's cost of the three vanillas that match a trade's vega, vanna
// and volga. Desks weight the cost of a part that can knock out by the chance that it does not.
import type { Contract } from '../../contracts/contract.ts';
import {
  blackScholesValue,
  diffusionOf,
  hasClosedForm,
  survivalProbability,
} from '../../engines/analytic/black-scholes.ts';
import { figure, type Warning } from '../../format/errors.ts';
import { flatCarry } from '../../market/carry.ts';
import { atmVariance, type Market } from '../../market/market.ts';
import { dot, largest } from '../../numerics/arrays.ts';
import { solveDense } from '../../numerics/linear-algebra.ts';
import { difference, payoffAt, type Piece, vanillaPayoff } from '../../products/terms/payoff.ts';
import type { Terms } from '../../products/terms/terms.ts';
import { logStrikeOnSmile } from '../../smile/pillars.ts';
import { splineSurfaceOf } from '../../smile/surface.ts';
import type { Model } from '../model.ts';
import { blackScholes } from './black-scholes.ts';

const european = (payoff: Piece[]): Terms => ({ kind: 'terminal', payoff });

/** Values a set of terms at this expiry: Black-Scholes, and the smile's correction in full. */
function hedger(market: Market, contract: Contract): (terms: Terms) => { flat: number; cost: number } {
  const { maturity } = contract;
  const carry = flatCarry(contract.carry, maturity.clock);
  const variance = atmVariance(market, maturity.clock);
  const deviation = Math.sqrt(variance);
  const value = (terms: Terms, totalVariance: number, move = 0): number =>
    blackScholesValue(
      {
        ...contract,
        terms,
        carry: { ...carry, spot: carry.spot * Math.exp(move), forward: (time) => carry.forward(time) * Math.exp(move) },
      },
      totalVariance,
    );
  const risks = (terms: Terms): number[] => {
    const room =
      terms.kind === 'barrier'
        ? Math.min(Math.log(carry.spot / terms.barriers[0].lower), Math.log(terms.barriers[0].upper / carry.spot))
        : Infinity;
    const step = 1e-3;
    const move = Math.min(1e-3 * deviation, room / 2);
    const at = (vol: number, spot = 0): number => value(terms, variance * (1 + vol * step) ** 2, spot * move);
    return [
      (at(1) - at(-1)) / (2 * step),
      ((at(1, 1) - at(-1, 1) - at(1, -1) + at(-1, -1)) * deviation) / (4 * step * move),
      (at(1) - 2 * at(0) + at(-1)) / step ** 2,
    ];
  };
  const smile = splineSurfaceOf(market).varianceAt(maturity.clock);
  const hedges = ['25P', 'ATM', '25C'].map((label, n) => {
    const x =
      logStrikeOnSmile(maturity, label, (at) => Math.sqrt(smile(at) / maturity.time)) ?? 0.6745 * (n - 1) * deviation;
    const terms = european(vanillaPayoff(1, maturity.forward * Math.exp(x)));
    return { risks: risks(terms), cost: value(terms, smile(x)) - value(terms, variance) };
  });
  // The market's price of a unit of each risk.
  const prices = solveDense(
    hedges.map((hedge) => hedge.risks),
    hedges.map((hedge) => hedge.cost),
  );
  return (terms) => ({ flat: value(terms, variance), cost: dot(prices, risks(terms)) });
}

function valueOf(
  market: Market,
  contract: Contract,
  weighting: 'survival' | 'none',
): { value: number; warnings: Warning[] } {
  const { terms, carry, maturity } = contract;
  const hedge = hedger(market, contract);
  const whole = (payoff: Piece[]): number => Object.values(hedge(european(payoff))).reduce((a, b) => a + b);
  const forwardValue = (pieces: Piece[]): number =>
    maturity.discount *
    largest([0, ...pieces.map(({ cash, asset }) => Math.max(0, cash) + Math.max(0, asset) * maturity.forward)]);
  let value = 0;
  let least = 0;
  let most = 0;
  if (terms.kind === 'barrier') {
    const { flat, cost } = hedge({ ...terms, ifClear: difference(terms.ifClear, terms.ifTouched), ifTouched: [] });
    const diffusion = diffusionOf(carry, maturity.clock, atmVariance(market, maturity.clock));
    // The mean of the chances under the two currencies' measures, which keeps foreign-domestic symmetry.
    const survival =
      (survivalProbability(diffusion, terms.barriers[0]) +
        survivalProbability({ ...diffusion, drift: diffusion.drift + diffusion.deviation ** 2 }, terms.barriers[0])) /
      2;
    value = whole(terms.ifTouched) + flat + (weighting === 'survival' ? survival : 1) * cost;
    const hit = largest([
      0,
      ...[terms.barriers[0].lower, terms.barriers[0].upper]
        .filter(Number.isFinite)
        .map((level) => payoffAt(terms.atHit, level)),
    ]);
    // A rebate may be one that the holder pays.
    least = Math.min(
      0,
      ...[terms.ifClear, terms.ifTouched].flat().map(({ cash, asset }) => (asset ? 0 : cash * maturity.discount)),
    );
    most =
      Math.abs(whole(terms.ifClear)) +
      Math.abs(whole(terms.ifTouched)) +
      hit * Math.max(carry.discount(0), maturity.discount);
  } else if (terms.kind === 'terminal') {
    value = whole(terms.payoff as Piece[]);
    most = forwardValue(terms.payoff as Piece[]);
  }
  const tolerance = 1e-9 * Math.max(most, 1e-6);
  const message = `its vanna-volga price of ${figure(value)} a unit is outside the no-arbitrage bounds of ${figure(least)} and ${figure(most)}; do not use it.`;
  return {
    value,
    warnings: value < least - tolerance || value > most + tolerance ? [{ code: 'outside-bounds', message }] : [],
  };
}

export const vannaVolga: Model = {
  name: 'Vanna-volga',
  about: 'Black-Scholes plus the market cost of hedging vanna and volga.',
  colours: ['#8c7a00', '#d9c64a'],
  settings: ['vv'],
  dividends: 'spread',
  *calibrate(context, horizon) {
    const parameters = { vv: { weighting: context.workspace.models?.vv?.weighting ?? 'survival' } };
    return { ...(yield* blackScholes.calibrate(context, horizon)), parameters };
  },
  closedFormOnly: true,
  closedForm: {
    accuracy: 1e-6,
    covers: hasClosedForm,
    value: ({ market }, { parameters }, contract) => valueOf(market, contract, parameters.vv?.weighting ?? 'survival'),
  },
};
