import type { Contract } from '../contracts/contract.ts';
import { Unsupported } from '../engines/valuation.ts';
import { figure, type Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { MODELS, type ModelId } from '../models/registry.ts';
import { largest, last, minimumBy, sum } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import { legsOf, productOf, type Trade } from '../products/registry.ts';
import { isEuropean } from '../products/terms/terms.ts';
import type { EngineId } from '../workspace/model-schema.ts';
import { preparePricing, type Pricing } from './engine-choice.ts';
import { type Assessor, sharingPaths } from './shared-paths.ts';
import { assess, warnedAbove, type Assessed } from './uncertainty.ts';

export interface PriceResult {
  /** The trade's id. */
  trade: string;
  model: ModelId;
  engine: EngineId;
  /** Present value in the domestic currency, for the trade's notional. Absent when `error` says why. */
  pv?: number;
  /** A bound on the whole numerical error of `pv`, good 19 times in 20: grid, calibration, sampling and steps. */
  uncertainty?: number;
  /** Of a Monte Carlo price. */
  standardError?: number;
  /** How many paths a Monte Carlo price took. For a structure, the most that a leg took. */
  paths?: number;
  /** Of a grid price, estimated from a second grid. */
  gridError?: number;
  error?: string;
}

export interface Priced {
  result: PriceResult;
  valuation?: Assessed;
  warnings: Warning[];
}

const BY_ENGINE = { analytic: 'by formula', pde: 'by PDE', lattice: 'on the lattice', mc: 'by Monte Carlo' };
const FIXED_RATE_YEARS = 5.05;

/** Where a model does not suit a trade, or the trade lies outside the market. */
function suitability(
  { market }: Context,
  trade: Trade,
  model: ModelId,
  { maturity, terms, carry }: Contract,
): Warning[] {
  const name = `Trade ${JSON.stringify(trade.id)}`;
  const end = last(market.expiries);
  const meetsDividend = !isEuropean(terms) && carry.drops.some(({ clock }) => clock <= maturity.clock);
  const notes = [
    meetsDividend &&
      MODELS[model].dividends === 'spread' && {
        code: 'model-unsuited',
        message: `${name} depends on when dividends are paid, which ${MODELS[model].name} spreads evenly; prefer local vol.`,
      },
    meetsDividend &&
      MODELS[model].dividends === 'proportional' &&
      market.curves.dividends.some(({ cash }) => cash > 0) && {
        code: 'dividends-proportional',
        message: `${name}: ${MODELS[model].name} takes cash dividends as proportional ones with the same forwards; local vol takes them as cash.`,
      },
    maturity.time > end.time * 1.001 && {
      code: 'extrapolated',
      message: `${name} expires after the last quote (${end.label}), so its vols are extrapolated.`,
    },
    !!productOf(trade).needsForwardSmile &&
      MODELS[model].local === 'vol' && {
        code: 'model-unsuited',
        message: `${name} depends on the forward smile, which local vol flattens; prefer a stochastic-local model.`,
      },
    maturity.time > FIXED_RATE_YEARS &&
      !isEuropean(terms) &&
      !MODELS[model].randomRates && {
        code: 'model-unsuited',
        message: `${name} runs beyond five years, where a model with fixed rates misprices it; compare ${MODELS['lv-hw'].name}.`,
      },
  ];
  return notes.filter((note) => note !== false);
}

/** An option whose two parts cancel can come out below zero by rounding. */
function withoutNoise(trade: Trade, { value, uncertainty }: Assessed): number {
  return productOf(trade).isAsset?.(trade) && value < 0 && -value < Math.max(uncertainty, 1e-9) ? 0 : value;
}

/** The warnings of a trade's own that need no price. */
export const tradeWarnings = ({ context, model, contract }: Pricing, trade: Trade): Warning[] => [
  ...contract.warnings,
  ...suitability(context, trade, model, contract),
];

/** Warns of a simulation that has run all its paths, and is still further out than the settings' tolerance. */
export function toleranceWarnings(
  { context, model, contract }: Pricing,
  { id }: Trade,
  uncertainty = 0,
  paths = 0,
): Warning[] {
  const { tolerance } = context.settings.mc;
  if (!tolerance || !paths || uncertainty <= tolerance * contract.unit) return [];
  const inBp = (share: number): string => `${figure(1e4 * share, 3)} bp`;
  const message = `Trade ${JSON.stringify(id)}: after ${paths} paths, the most allowed, its price under ${MODELS[model].name} is uncertain by ${inBp(uncertainty / contract.unit)}, against a tolerance of ${inBp(tolerance)}. Allow more paths (settings.mc.paths), or loosen the tolerance.`;
  return [{ code: 'tolerance-missed', message }];
}

export function* priceContract(pricing: Pricing, trade: Trade, assessor: Assessor = assess): Task<Priced> {
  const { model, engine, contract } = pricing;
  const base = { trade: trade.id, model, engine };
  const notional = trade.notional ?? 1;
  const name = `Trade ${JSON.stringify(trade.id)}`;
  try {
    const valuation = yield* assessor(pricing);
    const { uncertainty, standardError, gridError } = valuation;
    const { paths } = valuation.refinement;
    const scaled = (error?: number): number | undefined =>
      error === undefined ? undefined : error * Math.abs(notional);
    const value = withoutNoise(trade, valuation);
    const pricingWarnings = (valuation.warnings ?? []).map((warning) => ({
      ...warning,
      message: `${name}: ${warning.message}`,
    }));
    if (gridError !== undefined && uncertainty > warnedAbove(pricing, value)) {
      const message = `${name}: its price under ${MODELS[model].name} is uncertain by about ${figure(uncertainty, 2)} a unit; choose a finer grid.`;
      pricingWarnings.push({ code: 'grid-error', message });
    }
    return {
      result: {
        ...base,
        pv: notional * value + 0,
        uncertainty: scaled(uncertainty),
        standardError: scaled(standardError),
        paths,
        gridError: scaled(gridError),
      },
      valuation,
      warnings: [
        ...tradeWarnings(pricing, trade),
        ...pricingWarnings,
        ...toleranceWarnings(pricing, trade, uncertainty, paths),
      ],
    };
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    return {
      result: {
        ...base,
        error: `${MODELS[model].name} ${BY_ENGINE[engine]} cannot price this trade: ${error.message}.`,
      },
      warnings: contract.warnings,
    };
  }
}

const BY_WEIGHT: EngineId[] = ['mc', 'lattice', 'pde', 'analytic'];

/** A trade's price from its legs' own. They share their draws and their calibration, so their errors add. */
export function netPrice({ id }: Trade, legs: PriceResult[]): PriceResult {
  if (legs.length === 1) return { ...legs[0], trade: id };
  const engine = minimumBy(legs, (leg) => BY_WEIGHT.indexOf(leg.engine)).engine;
  const base = { trade: id, model: legs[0].model, engine };
  const error = legs.find((leg) => leg.error)?.error;
  if (error) return { ...base, error };
  const total = (key: 'pv' | 'uncertainty' | 'standardError' | 'gridError'): number | undefined =>
    legs.some((leg) => leg[key] !== undefined) ? sum(legs.map((leg) => leg[key] ?? 0)) : undefined;
  return {
    ...base,
    pv: total('pv'),
    uncertainty: total('uncertainty'),
    standardError: total('standardError'),
    paths: largest(legs.map(({ paths = 0 }) => paths)) || undefined,
    gridError: total('gridError'),
  };
}

export function* priceTrade(
  context: Context,
  model: ModelId,
  trade: Trade,
  engine?: EngineId,
): Task<PriceResult & { warnings: Warning[] }> {
  const parts = legsOf(trade);
  const pricings: Pricing[] = [];
  for (const leg of parts) pricings.push(yield* preparePricing(context, model, leg, engine));
  const assessor = sharingPaths(pricings);
  const legs: Priced[] = [];
  for (const [n, leg] of parts.entries()) legs.push(yield* priceContract(pricings[n], leg, assessor));
  return {
    ...netPrice(
      trade,
      legs.map(({ result }) => result),
    ),
    warnings: legs.flatMap(({ warnings }) => warnings),
  };
}
