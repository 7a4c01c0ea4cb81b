// A history's betas, restated for today's smile, and how far a model's betas lie from them.
import { localVolDynamics, reachOf } from '../engines/dynamics.ts';
import { localVolPrices } from '../engines/pde/forward-prices.ts';
import { counted, type Warning } from '../format/errors.ts';
import { isDate, whenLabel } from '../format/when.ts';
import type { Maturity } from '../market/basis.ts';
import type { Context } from '../models/context.ts';
import { MODELS } from '../models/registry.ts';
import { dot, sum } from '../numerics/arrays.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { modelBeta } from './model-beta.ts';
import {
  criticalScore,
  FEWEST_CHANGES,
  regressionsOf,
  type Slope,
  standardErrorOf,
  type TenorRegression,
} from './regression.ts';
import { quotesOfPrices, readingStrikes } from './smile-reading.ts';

/** A model's beta is good to this share of local vol's. The grid and the size of spot's move each change it by about 1%. */
export const MODEL_ERROR = 0.02;
/** Local vol's beta × √T is about 8.9 BF25/σ, so this is a butterfly of half a basis point on a vol of 10%. */
const FLATTEST = 0.005;
/** A tenor must last this many of the history's steps, or one change is a whole new option. */
const SHORTEST_STEPS = 2;

export interface TenorEvidence extends TenorRegression {
  slope: Slope;
  maturity: Maturity;
  /** Today's BF25 / ATM, or 1 where the history's changes are not scaled. */
  convexity: number;
  /** ∂RR25/∂ln S, on today's smile. */
  beta: number;
  /** What each block of time adds to its error. */
  errors: number[];
  localVolBeta: number;
}

/** By rising tenor. With no tenors, `missing` says why. */
export interface Evidence {
  tenors: TenorEvidence[];
  missing?: string;
  warnings: Warning[];
}

/** What local vol makes of a tenor today, whether or not it is quoted. */
function* todayAt(context: Context, maturity: Maturity): Task<{ beta: number; convexity: number } | undefined> {
  const { clock } = maturity;
  const { marginal, dividends } = (yield* quietly(MODELS.lv.calibrate(context, clock))).dynamics;
  const dynamics = localVolDynamics(marginal, dividends);
  const logStrikes = readingStrikes(reachOf(marginal, clock, 3).deviation);
  const quotes = quotesOfPrices(maturity, logStrikes, localVolPrices(dynamics, [{ clock, logStrikes }])[0]);
  const beta = yield* modelBeta(context, dynamics, maturity);
  if (!quotes || beta === undefined) return undefined;
  return { beta, convexity: quotes.butterfly[context.quoted.conventions.strangle] / quotes.atm };
}

function tooFew({ changes, days, stale }: TenorRegression): string {
  if (changes.length >= FEWEST_CHANGES) return 'spot’s moves are too regular to give a slope';
  const repeats = stale ? `, of which ${stale} repeat the day before` : '';
  return `there are too few days: ${days} with both a spot and a risk reversal${repeats}, where ${counted(FEWEST_CHANGES, 'change')} are needed`;
}

/** A tenor's evidence, or the reason that it has none. */
function* tenorEvidence(context: Context, regression: TenorRegression): Task<TenorEvidence | string> {
  const { market, marketKey, cache } = context;
  const { expiry, slope, step, changes } = regression;
  if (isDate(expiry)) return 'it is one date, and a beta needs a constant tenor';
  if (!slope) return tooFew(regression);
  const maturity = market.maturity(market.timeline.resolve(expiry, 'history.tenors', ['history', 'tenors']));
  if (365 * maturity.time < SHORTEST_STEPS * step) return `it is too short for quotes ${counted(step, 'day')} apart`;
  const today = yield* cache.bootstrap('history')([marketKey, context.settings.pde, expiry], () =>
    todayAt(context, maturity),
  );
  if (!today) return 'today’s smile has no 25-delta strikes there';
  const convexity = changes[0].convexity === undefined ? 1 : today.convexity;
  if (!(today.beta * Math.sqrt(maturity.time) > FLATTEST && convexity > 0))
    return 'today’s smile is flat there, with no butterfly, so no model’s risk reversal follows spot';
  const errors = slope.errors.map((error) => error * convexity);
  return { ...regression, slope, maturity, convexity, beta: slope.value * convexity, errors, localVolBeta: today.beta };
}

function whatIsMissing({ history, market }: Context['workspace']): string | undefined {
  if (!history) return 'There is no history. One needs dates, spot and a 25-delta risk reversal.';
  const letters = (name: string): string => name.toUpperCase().replace(/[^A-Z0-9]/g, '');
  if (history.underlying && letters(history.underlying) !== letters(market.underlying))
    return `The history is of ${history.underlying}, and the market is ${market.underlying}.`;
  if (!history.spot?.some((spot) => spot !== null)) return 'The history has no spot.';
  return regressionsOf(history).length ? undefined : 'The history has no 25-delta risk reversals.';
}

export function* gatherEvidence(context: Context): Task<Evidence> {
  const { history } = context.workspace;
  const missing = whatIsMissing(context.workspace);
  if (missing || !history) return { tenors: [], missing, warnings: [] };
  const tenors: TenorEvidence[] = [];
  const reasons = new Map<string, string[]>();
  for (const regression of regressionsOf(history)) {
    const found = yield* tenorEvidence(context, regression);
    if (typeof found !== 'string') tenors.push(found);
    else reasons.set(found, [...(reasons.get(found) ?? []), whenLabel(regression.expiry)]);
  }
  const notes = [...reasons].map(([reason, labels]) => `The history tells nothing at ${labels.join(', ')}: ${reason}.`);
  if (!tenors.length) return { tenors, missing: notes.join(' '), warnings: [] };
  tenors.sort((a, b) => a.maturity.time - b.maturity.time);
  return { tenors, warnings: notes.map((message) => ({ code: 'ignored', message })) };
}

/** Several tenors as one number: the share of local vol's beta that they show. */
export interface Pooled {
  /** That share, for one beta a tenor. */
  shareOf(betas: number[]): number;
  /** The history's own. */
  share: number;
  /** A model whose share is further than this from the history's is rejected, at 19 in 20. */
  margin: number;
}

/**
 * Each tenor is weighted by its own precision, and the error of the sum takes in how the tenors err together. Weights
 * from the inverse of that covariance would set nearly equal tenors against each other, and magnify the model's faults.
 */
export function pool(tenors: Pick<TenorEvidence, 'beta' | 'errors' | 'localVolBeta'>[]): Pooled {
  const precisions = tenors.map(
    ({ errors, localVolBeta }) => 1 / ((standardErrorOf(errors) / localVolBeta) ** 2 + MODEL_ERROR ** 2),
  );
  const weights = tenors.map(({ localVolBeta }, n) => precisions[n] / sum(precisions) / localVolBeta);
  const shareOf = (betas: number[]): number => dot(weights, betas);
  const errors = tenors[0].errors.map((_, block) => shareOf(tenors.map((tenor) => tenor.errors[block])));
  const margin = criticalScore(errors) * Math.hypot(standardErrorOf(errors), MODEL_ERROR);
  return { shareOf, share: shareOf(tenors.map(({ beta }) => beta)), margin };
}
