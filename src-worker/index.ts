// The library's public face. Every function takes a workspace, as an object or as JSON text, checks it, and throws an
// InputError that names the place and the cause if it cannot be used.
import { bookTrade } from './contracts/booking.ts';
import { distinctWarnings, InputError, type Warning } from './format/errors.ts';
import type { ImportOptions } from './import/options.ts';
import type { TradeImportOptions } from './import/trades/read.ts';
import { contextAsQuoted } from './models/context.ts';
import { PRICING_MODELS, type ModelId, type PricingModel } from './models/registry.ts';
import { StageCache } from './models/stages.ts';
import { finish } from './numerics/task.ts';
import { solveFor, type Solved } from './pricing/solve.ts';
import type { Trade } from './products/registry.ts';
import { proposeRepair, type Repair, type RepairMethod } from './repair/repair.ts';
import {
  tradeNamed,
  withModelWarnings,
  type BucketReport,
  type HedgeOptions,
  type HedgeSummary,
  type ScenarioReport,
} from './reports/desk.ts';
import { reportCalibration, type CalibrationReport } from './reports/fit.ts';
import { pillarTable, type PillarTable } from './reports/pillar-table.ts';
import type { PriceOptions, PriceReport } from './reports/prices.ts';
import { checkModels, checkName, leftOutWarnings, openWhole, openWorkspace, published } from './reports/publishing.ts';
import { reportQuote, type QuoteOptions, type QuoteReport } from './reports/quote.ts';
import { checkHasTrades, type RangeReport, wholeRange } from './reports/range.ts';
import { rankModel, type ModelRank } from './reports/ranking.ts';
import { withSampling } from './reports/sampling.ts';
import { priceAll, reportTriangle, type TriangleReport } from './reports/triangle.ts';
import { readVol, type VolReading } from './reports/vol.ts';
import type { Explanation } from './risk/explain/explain.ts';
import { arbitrageWarnings } from './smile/arbitrage.ts';
import { resolveMarket } from './smile/resolve.ts';
import { bookJointTrade } from './triangle/booking.ts';
import { openTriangle } from './triangle/triangle.ts';
import { validationHtml } from './validation/saved-report.ts';
import { runChecks, type ValidationReport } from './validation/validate.ts';
import { ENGINE_IDS } from './workspace/model-schema.ts';
import { parseWorkspace } from './workspace/parse.ts';
import type { Workspace } from './workspace/schema.ts';
import { isJoint, JOINT_MODELS, type JointModel } from './workspace/triangle.ts';

export { InputError, parseWorkspace };
export type {
  BucketReport,
  Explanation,
  ScenarioReport,
  CalibrationReport,
  ImportOptions,
  PillarTable,
  PriceOptions,
  PriceReport,
  RangeReport,
  ValidationReport,
  Warning,
  Workspace,
};
export { buckets, explain, hedge, riskMap, scenarios, vegaMap, type VegaMapReport } from './reports/public-risk.ts';
export { history, type HistoryOptions } from './reports/history.ts';
export type { HistoryReport } from './history/mixing.ts';
export type { ReportedPrice as PriceResult } from './reports/prices.ts';
export type { ModelId } from './models/registry.ts';
export type { EngineId } from './workspace/model-schema.ts';
export type { Trade } from './products/registry.ts';
export type { HedgeOptions, HedgeSummary as HedgeReport, ModelRank, RepairMethod, TriangleReport, VolReading };
export type { PricingModel as PricingModelId, JointModel as TriangleModelId };
export type { Path as WorkspacePath } from './format/errors.ts';
export type { WarningCode } from './format/warning-codes.ts';
export type { QuoteOptions, QuoteReport };
export type { QuoteChange } from './repair/repair.ts';
export type { QuoteFit } from './reports/fit.ts';
export type { Hedge as VanillaHedge } from './risk/buckets/hedges.ts';
export type { Explained as TradeExplanation } from './risk/explain/explain.ts';
export type { Greeks } from './risk/greeks.ts';
export type { JointGreeks } from './triangle/greeks.ts';
export type { CheckResult } from './validation/check.ts';
export type { ModelSettings } from './workspace/model-schema.ts';

/** A new workspace, and what was assumed or left out in making it. */
export interface WorkspaceReport {
  workspace: Workspace;
  warnings: Warning[];
}

export interface VolOptions {
  /** A tenor, a date or a number of years. */
  expiry: string | number;
  /** A level, or a label such as "25C". */
  strike: number | string;
}

export interface SolveOptions {
  /** The trade's id. */
  trade: string;
  /** Leads into the trade, as "legs.1.strike" does. Several such paths, with commas between, move together. */
  for: string;
  /** The present value wanted, in the domestic currency, for the trade's notional. */
  target: number;
  model: ModelId;
}

export interface RankReport {
  /** Nearest first. */
  results: ModelRank[];
  warnings: Warning[];
}

export type SolveReport = Omit<Solved, 'trade'>;
export type RepairReport = Omit<Repair, 'quotes'> & WorkspaceReport;
export type ImportTradesOptions = TradeImportOptions & { into: Workspace | string };

/** The dates, forward, strikes and premiums of every quote. */
export const pillars = (workspace: Workspace | string): PillarTable =>
  published(pillarTable(contextAsQuoted(parseWorkspace(workspace), new StageCache())));

/** Calibrates a model, and measures how well it reprices the quotes. */
export function calibrate(workspace: Workspace | string, options: { model: ModelId }): CalibrationReport {
  const [model] = checkModels([options.model]);
  return published(finish(reportCalibration(openWorkspace(workspace), model)).report);
}

/** Prices every trade under every model. */
export function price<Model extends PricingModel = ModelId>(
  workspace: Workspace | string,
  options: PriceOptions<Model>,
): PriceReport<Model> {
  const models = checkModels(options.models, PRICING_MODELS);
  if (options.engine !== undefined) checkName('engine', options.engine, ENGINE_IDS);
  return published(
    finish(priceAll(openWhole(withSampling(workspace, options)), { ...options, models })),
  ) as PriceReport<Model>;
}

/** How far three pairs' spots and forwards agree, and how a model (by default `lc`) reprices their cross. */
export function triangle(workspace: Workspace | string, { model = 'lc' }: { model?: JointModel } = {}): TriangleReport {
  checkName('model', model, JOINT_MODELS);
  return published(finish(reportTriangle(openWhole(workspace), model)));
}

/** Reads quotes from text, or from the bytes of a text file or an .xlsx workbook. The warnings say what was assumed or ignored. */
export async function importQuotes(input: string | Uint8Array, options: ImportOptions = {}): Promise<WorkspaceReport> {
  // Loaded on demand, so that pricing does not wait for the file readers.
  const { previewImport } = await import('./import/import.ts');
  const {
    workspace,
    problem = '',
    assumed,
    ignored,
  } = await previewImport(input, { ...options, into: options.into && parseWorkspace(options.into) });
  if (!workspace) throw new InputError(problem);
  const warnings = [
    ...assumed.map((message) => ({ code: 'assumed', message })),
    ...ignored.map((message) => ({ code: 'ignored', message })),
  ];
  return { workspace, warnings };
}

/** Runs the validation checks under each model (by default `lv` and `slv`). `html` is the whole report as one page. */
export function validate(
  workspace: Workspace | string,
  options: { models?: PricingModel[] } = {},
): ValidationReport & { html: string } {
  const { context, report } = runChecks(workspace, options.models);
  return { ...report, html: finish(validationHtml(context, report)) };
}

/** Each trade's spread of prices over a family of models, and the book's, beside its price under `model` (by default `slv`). */
export function range(workspace: Workspace | string, { model = 'slv' }: { model?: ModelId } = {}): RangeReport {
  checkModels([model]);
  return published(finish(wholeRange(checkHasTrades(openWorkspace(workspace)), model)));
}

/** The implied vol at any date and strike. */
export const vol = (workspace: Workspace | string, options: VolOptions): VolReading =>
  published(readVol(openWorkspace(workspace), options));

/** The value of one field that gives a trade the present value `target`. */
export function solve(workspace: Workspace | string, options: SolveOptions): SolveReport {
  const [model] = checkModels([options.model]);
  if (!Number.isFinite(options.target))
    throw new InputError('The target must be a number: the present value that is wanted.');
  const context = openWorkspace(workspace, options.trade);
  const paths = String(options.for)
    .split(',')
    .map((path) => path.trim());
  const { value, pv, uncertainty, warnings } = finish(
    solveFor(context, { trade: tradeNamed(context, options.trade), model, paths, target: options.target }),
  );
  return published({ value, pv, uncertainty, warnings: finish(withModelWarnings(context, model, warnings)) });
}

/** One trade's bid and offer, its premium, and the spot to deal now and at its barriers. */
export const quote = (workspace: Workspace | string, options: QuoteOptions): QuoteReport =>
  published(finish(reportQuote(openWorkspace(workspace, options.trade), options)));

/** The models by their distance from the quoted exotics, nearest first. */
export function rank(workspace: Workspace | string, options: { models: ModelId[] }): RankReport {
  const context = openWorkspace(workspace);
  const results = checkModels(options.models).map((model) => finish(rankModel(context, { model })));
  const warnings = results.flatMap(({ model, error }) => (error ? [] : finish(withModelWarnings(context, model, []))));
  return published({
    results: results.sort((a, b) => (a.rmsBp ?? Number.MAX_VALUE) - (b.rmsBp ?? Number.MAX_VALUE)),
    warnings: distinctWarnings(warnings),
  });
}

/** The workspace with its arbitrage removed: by the fewest quotes, or with `method` "least" by the smallest change. */
export function repair(workspace: Workspace | string, options: { method?: RepairMethod } = {}): RepairReport {
  checkName('method', options.method ?? 'fewest', ['fewest', 'least']);
  const given = parseWorkspace(workspace);
  const { quotes, changes, remaining } = finish(
    proposeRepair(contextAsQuoted(given, new StageCache()), options.method),
  );
  const market = { ...given.market, quotes };
  return published({
    workspace: { ...given, market },
    changes,
    remaining,
    warnings: [...arbitrageWarnings(resolveMarket(market).expiries), ...leftOutWarnings(given)],
  });
}

/** The workspace with every trade's levels and dates written out as they stand today, at unchanged prices. */
export function book(workspace: Workspace | string): WorkspaceReport {
  const context = openWhole(workspace);
  const { workspace: given, market } = context;
  const booked = (trade: Trade): Trade =>
    isJoint(trade, given.market) ? bookJointTrade(finish(openTriangle(context)), trade) : bookTrade(trade, market);
  const undated = {
    code: 'no-calendar',
    message: 'Without market.valuationDate there are no dates to write, so only the levels are fixed.',
  };
  return published({
    workspace: { ...given, trades: given.trades?.map(booked) },
    warnings: given.market.valuationDate ? [] : [undated],
  });
}

/** Adds a list of trades, from text or the bytes of a file, to a workspace. A line that cannot be read is a warning. */
export async function importTrades(input: string | Uint8Array, options: ImportTradesOptions): Promise<WorkspaceReport> {
  const into = parseWorkspace(options.into);
  const { trades, warnings } = await (await import('./reports/trade-import.ts')).importTradeList(input, into, options);
  return { workspace: parseWorkspace({ ...into, trades: [...(into.trades ?? []), ...trades] }), warnings };
}
