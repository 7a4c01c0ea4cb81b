// How well a calibrated model reprices the quotes. Vol errors come from a solve other than the calibration's own.
import { hestonPrices } from '../engines/analytic/heston.ts';
import { type Dynamics, hasFourFactors } from '../engines/dynamics.ts';
import { isPureHeston } from '../engines/factors/square-root.ts';
import { vanillaPricesByPaths } from '../engines/monte-carlo/vanilla-prices.ts';
import { forwardPrices, type StrikeRequest } from '../engines/pde/forward-prices.ts';
import { distinctWarnings, figure, InputError, percent, type Warning } from '../format/errors.ts';
import { carryTo } from '../market/carry.ts';
import { atmDeviation, type Expiry } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import type { Calibration, ClosedForm } from '../models/model.ts';
import { type ModelId, MODELS } from '../models/registry.ts';
import { largest, last, linspace, median, minimumBy, rootMeanSquare } from '../numerics/arrays.ts';
import { blackVega, impliedDeviation, outOfMoneyPrice } from '../numerics/black.ts';
import type { Task } from '../numerics/task.ts';
import { calibrateWhole, marketWarnings, stageWarnings } from '../pricing/calibration.ts';
import { vanillaPayoff } from '../products/terms/payoff.ts';
import { distanceOut, informativePoints } from '../smile/pillars.ts';
import { splineSmile } from '../smile/smile.ts';
import type { ModelSettings } from '../workspace/model-schema.ts';

export interface QuoteFit {
  expiry: string;
  label: string;
  strike: number;
  marketVol: number;
  /** Null where the model's price has no implied vol. */
  modelVol: number | null;
  /** Model less market, in basis points of vol. */
  errorBp: number;
  /** Present values of the out-of-the-money option, per unit of foreign. */
  marketPrice: number;
  modelPrice: number;
  /** Ask less bid, in vol, where the quotes give it. */
  spread?: number;
  /** The smooth fit gave it no weight. */
  setAside?: boolean;
}

export interface Fit {
  rmsBp: number;
  maxBp: number;
  /** The miss of the middle quote, which stale quotes do not move. */
  medianBp: number;
  /** The root mean square of the relative price errors (Wu, Zhang and Lin, 2023, equation 47). */
  averagePriceError: number;
  quotes: QuoteFit[];
}

export interface CalibrationReport {
  model: ModelId;
  /** Every parameter in force, in the shape of the workspace's `models`. */
  parameters: ModelSettings;
  fit: Fit;
  /** The smoothing in force, given or chosen: 0 where the quotes are met exactly. */
  smoothing: number;
  /** Time spent in each stage. */
  milliseconds: Record<string, number>;
  warnings: Warning[];
}

export interface SmileCurve {
  strikes: number[];
  vols: (number | null)[];
}

/** Undiscounted out-of-the-money prices on a unit forward. */
export function* modelPrices(dynamics: Dynamics, requests: StrikeRequest[]): Task<number[][]> {
  const { factor } = dynamics;
  if (isPureHeston(factor))
    return requests.map(({ clock, logStrikes }) => hestonPrices(factor, clock, logStrikes).prices);
  if (hasFourFactors(dynamics)) return yield* vanillaPricesByPaths(dynamics, requests);
  return yield* forwardPrices(dynamics, requests);
}

export function volOf(logStrike: number, price: number, time: number): number | null {
  const deviation = impliedDeviation(logStrike, price);
  return deviation === undefined ? null : deviation / Math.sqrt(time);
}

/** The strikes that a smile is drawn over: its quotes, and `margin` deviations more. */
export function drawnLogStrikes(expiry: Expiry, margin = 0.5, count = 41): number[] {
  const points = informativePoints(expiry);
  const deviation = atmDeviation(expiry);
  const low = Math.min(points[0].logStrike, -deviation) - margin * deviation;
  const high = Math.max(last(points).logStrike, deviation) + margin * deviation;
  // A chain's puts run far out, and even steps would leave few for the money.
  const scale = 4 * deviation;
  return linspace(Math.asinh(low / scale), Math.asinh(high / scale), count).map((place) => scale * Math.sinh(place));
}

function quoteFits(expiry: Expiry, prices: number[], setAside: number[] = []): QuoteFit[] {
  const { time, forward, discount } = expiry;
  return informativePoints(expiry).map(({ label, strike, logStrike, vol, spread }, k) => {
    const s = vol * Math.sqrt(time);
    const price = outOfMoneyPrice(logStrike, s);
    const modelVol = volOf(logStrike, prices[k], time);
    const error =
      modelVol === null ? (prices[k] - price) / (blackVega(logStrike, s) * Math.sqrt(time)) : modelVol - vol;
    const scale = forward * discount;
    return {
      expiry: expiry.label,
      label,
      strike,
      marketVol: vol,
      modelVol,
      errorBp: 1e4 * error,
      marketPrice: scale * price,
      modelPrice: scale * prices[k],
      spread,
      setAside: setAside.includes(strike) || undefined,
    };
  });
}

/** The same for a model that is only a formula: each option is priced as a trade. */
function formulaPrices(
  context: Context,
  calibration: Calibration,
  closedForm: ClosedForm,
  requests: StrikeRequest[],
): number[][] {
  const { expiries, curves, timeline } = context.market;
  return expiries.map((maturity, n) => {
    const base = {
      maturity,
      carry: carryTo(maturity, curves, timeline),
      unit: curves.spot,
      paysCash: false,
      settled: 0,
      warnings: [],
    };
    const price = (x: number): number =>
      closedForm.value(context, calibration, {
        ...base,
        terms: { kind: 'terminal', payoff: vanillaPayoff(x < 0 ? -1 : 1, maturity.forward * Math.exp(x)) },
      }).value;
    return requests[n].logStrikes.map((x) => price(x) / (maturity.forward * maturity.discount));
  });
}

/** Against the quotes as given. For the cleaned smiles instead, pass a context whose `quoted` is its `market`. */
export function* measureFit(
  context: Context,
  model: ModelId,
  calibration: Calibration,
  withSmiles = false,
): Task<{ fit: Fit; smiles: SmileCurve[] }> {
  const { quoted: market, cleaning } = context;
  const { closedForm, closedFormOnly } = MODELS[model];
  const drawn = market.expiries.map((expiry) => (withSmiles ? drawnLogStrikes(expiry) : []));
  const requests = market.expiries.map((expiry, n) => ({
    clock: expiry.clock,
    logStrikes: [...informativePoints(expiry).map((point) => point.logStrike), ...drawn[n]],
  }));
  const prices =
    closedForm && closedFormOnly
      ? formulaPrices(context, calibration, closedForm, requests)
      : yield* modelPrices(calibration.dynamics, requests);
  const quotes = market.expiries.flatMap((expiry, n) => quoteFits(expiry, prices[n], cleaning?.value.setAside[n]));
  const errors = quotes.map((quote) => quote.errorBp);
  const unmeasured = quotes.every(({ modelVol }) => modelVol === null)
    ? quotes[0]
    : quotes.find(({ errorBp }) => !Number.isFinite(errorBp));
  if (unmeasured)
    throw new InputError(
      `${unmeasured.expiry}: the fit cannot be measured, as no quote there has a model vol. At a vol of ${percent(unmeasured.marketVol)} the strike ${figure(unmeasured.strike)} has no price that can be told from its bounds; check spot, and the units of the strikes and vols.`,
      ['market', 'quotes'],
    );
  return {
    fit: {
      rmsBp: rootMeanSquare(errors),
      maxBp: largest(errors.map(Math.abs)),
      medianBp: median(errors.map(Math.abs)),
      averagePriceError:
        calibration.ownPriceError ?? rootMeanSquare(quotes.map((quote) => quote.modelPrice / quote.marketPrice - 1)),
      quotes,
    },
    smiles: market.expiries.map(({ forward, time }, n) => ({
      strikes: drawn[n].map((x) => forward * Math.exp(x)),
      vols: drawn[n].map((x, k) => volOf(x, prices[n][prices[n].length - drawn[n].length + k], time)),
    })),
  };
}

/** A model is at fault only for missing what it was given: the cleaned smile, where the quotes were cleaned. */
function missWarnings({ market, quoted, cleaning }: Context, model: ModelId, { quotes }: Fit): Warning[] {
  if (!MODELS[model].local) return [];
  const asked = quoted.expiries.flatMap((expiry, n) => {
    const smile = splineSmile(market.expiries[n]);
    return informativePoints(expiry).map(({ logStrike, vol }) => {
      const target = cleaning ? smile(logStrike) : vol;
      // Far out, the spline through the cleaned points is itself only near the smile.
      const isFirm = !cleaning || distanceOut(logStrike, target * Math.sqrt(expiry.time)) < 3;
      return isFirm ? 1e4 * (target - vol) : undefined;
    });
  });
  // To meet the quote itself is no fault either.
  const misses = quotes.map((quote, q) => {
    const fromTarget = Math.abs(quote.errorBp - (asked[q] ?? quote.errorBp));
    return { ...quote, bp: Math.min(fromTarget, Math.abs(quote.errorBp)) };
  });
  const worst = minimumBy(misses, ({ bp }) => -bp);
  if (worst.bp < (cleaning ? 15 : 5)) return [];
  return [
    {
      code: 'poor-fit',
      message: `${MODELS[model].name} misses the ${worst.expiry} ${cleaning ? 'smooth smile' : 'quote'} at strike ${figure(worst.strike)} by ${figure(worst.bp, 3)} bp of vol.`,
    },
  ];
}

export function* reportCalibration(
  context: Context,
  model: ModelId,
  withSmiles = false,
): Task<{ report: CalibrationReport; smiles: SmileCurve[] }> {
  const calibration = yield* calibrateWhole(context, model);
  const { fit, smiles } = yield* measureFit(context, model, calibration, withSmiles);
  const report = {
    model,
    parameters: calibration.parameters,
    fit,
    smoothing: context.market.spec.smoothing ?? 0,
    milliseconds: Object.fromEntries(
      [...(context.cleaning ? [context.cleaning] : []), ...calibration.stages].map(({ name, milliseconds }) => [
        name,
        milliseconds,
      ]),
    ),
    warnings: distinctWarnings([
      ...marketWarnings(context),
      ...stageWarnings(calibration),
      ...missWarnings(context, model, fit),
    ]),
  };
  return { report, smiles };
}
