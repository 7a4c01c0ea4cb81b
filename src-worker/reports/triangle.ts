// A workspace with three pairs, as the library and the command line report it.
import { distinctWarnings, type Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { needsThreePairs, onePairModel, type PricingModel } from '../models/registry.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { staleWarnings } from '../products/outside.ts';
import type { Trade } from '../products/registry.ts';
import { capWarnings } from '../triangle/caps.ts';
import { triangleWarnings } from '../triangle/dynamics.ts';
import { jointGreeks, type JointGreeks } from '../triangle/greeks.ts';
import { crossExpiries, jointLaw, type JointLaw } from '../triangle/pictures.ts';
import { priceJoint } from '../triangle/price.ts';
import { type Gap, gapsOf, openTriangle, type Triangle } from '../triangle/triangle.ts';
import { isJoint, isJointModel, type JointModel, withoutJointTrades } from '../workspace/triangle.ts';
import {
  type PriceOptions,
  type PriceReport,
  priceWorkspace,
  type ReportedPrice,
  shareOf,
  WHOLE,
  withOutside,
} from './prices.ts';

type Priced = { results: ReportedPrice<PricingModel>[]; warnings: Warning[] };

function* jointPrices(
  triangle: Triangle,
  trades: Trade[],
  model: PricingModel,
  options: PriceOptions<PricingModel>,
): Task<Priced> {
  const { engine = 'mc' } = options;
  if (!isJointModel(model) || engine !== 'mc') {
    const error = 'A trade on three pairs is priced by Monte Carlo, under bs, lv or lc.';
    return { results: trades.map(({ id }) => ({ trade: id, model, engine, error })), warnings: [] };
  }
  const prices = yield* priceJoint(triangle, { trades, model });
  const halvings = prices.map((price) => price.halvings);
  const greeks: JointGreeks[] = options.greeks ? yield* jointGreeks(triangle, { trades, model, halvings }) : [];
  return {
    results: prices.map(({ pv, uncertainty, standardError, paths }, t) => ({
      trade: trades[t].id,
      model,
      engine,
      pv,
      uncertainty,
      standardError,
      paths,
      jointGreeks: greeks[t],
    })),
    warnings: prices.flatMap(({ warnings }) => warnings),
  };
}

/** Every trade under every model. */
export function* priceAll(
  context: Context,
  options: PriceOptions<PricingModel>,
  share = WHOLE,
): Task<PriceReport<PricingModel>> {
  const { workspace } = context;
  const trades = shareOf(workspace.trades ?? [], share);
  const joint = trades.filter((trade) => isJoint(trade, workspace.market));
  const models = [...new Set(options.models.map(onePairModel))];
  if (!workspace.triangle && !options.models.some(needsThreePairs))
    return yield* priceWorkspace(context, { ...options, models }, share);
  const triangle = yield* openTriangle(context);
  const onePair = { ...context, workspace: withoutJointTrades({ ...workspace, trades }) };
  const single: Priced =
    joint.length < trades.length
      ? yield* priceWorkspace(onePair, { ...options, models })
      : { results: [], warnings: [] };
  const parts = [single];
  for (const model of joint.length ? options.models : [])
    parts.push(yield* quietly(jointPrices(triangle, joint, model, options)));
  const byKey = new Map(
    parts.flatMap(({ results }) => results).map((result) => [`${result.model} ${result.trade}`, result]),
  );
  const results = trades.flatMap((trade) =>
    options.models.flatMap((model) => {
      const result = byKey.get(`${model} ${trade.id}`) ?? byKey.get(`${onePairModel(model)} ${trade.id}`);
      return result ? [withOutside({ ...result, model }, trade, workspace.market)] : [];
    }),
  );
  const shared = joint.length ? yield* triangleWarnings(triangle, options.models.filter(isJointModel)) : [];
  return {
    results,
    warnings: distinctWarnings([
      ...shared,
      ...staleWarnings(joint, workspace.market),
      ...parts.flatMap(({ warnings }) => warnings),
    ]),
  };
}

export interface TriangleSummary {
  /** The two direct pairs, which are simulated, and the one that follows from them. */
  legs: string[];
  cross: string;
  /** The cross's spot, and its forward at each of its expiries. */
  gaps: Gap[];
  warnings: Warning[];
}

export function* summariseTriangle(triangle: Triangle): Task<TriangleSummary> {
  const [first, second, cross] = triangle.roles.map((index) => triangle.pairs[index].name);
  return { legs: [first, second], cross, gaps: gapsOf(triangle), warnings: yield* triangleWarnings(triangle, ['lc']) };
}

export interface TriangleReport extends TriangleSummary {
  expiries: { expiry: string; cappedShare: number; quotes: JointLaw['smile'] }[];
}

/** How far the three pairs agree, and the cross's quotes as a model reprices them. */
export function* reportTriangle(context: Context, model: JointModel): Task<TriangleReport> {
  const triangle = yield* openTriangle(context);
  const summary = yield* summariseTriangle(triangle);
  const laws: JointLaw[] = [];
  for (const expiry of crossExpiries(triangle).keys()) laws.push(yield* jointLaw(triangle, { model, expiry }));
  return {
    ...summary,
    expiries: laws.map(({ expiry, caps, smile }) => ({ expiry, cappedShare: caps.share, quotes: smile })),
    warnings: [...summary.warnings, ...laws.flatMap(({ caps, expiry }) => capWarnings(triangle, caps, `To ${expiry}`))],
  };
}
