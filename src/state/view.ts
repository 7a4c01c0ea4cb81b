// What is on screen, apart from the workspace. Links and lessons carry it, so each field falls back to its default.
import * as z from 'zod';
import { create } from 'zustand';
import { MOST_SPREAD, PAYMENTS, USUAL_CHOICES } from '../../src-worker/quote/choices.ts';
import { LIMITS } from '../../src-worker/format/limits.ts';
import { SMILE_METHODS } from '../../src-worker/workspace/market-schema.ts';
import { ALL_MODELS, USUAL_MODELS } from './models.ts';

const VIEW_IDS = [
  'overview',
  'calibration',
  'surfaces',
  'densities',
  'pricing',
  'range',
  'history',
  'dynamics',
  'risk',
  'triangle',
  'methods',
  'validation',
  'lessons',
] as const;

const choice = <const Values extends readonly [string, ...string[]]>(values: Values) => z.enum(values).catch(values[0]);
const model = z.enum(ALL_MODELS);
const index = z.number().int().min(0);
const within = (low: number, high: number, usual: number) => z.number().min(low).max(high).catch(usual);
const whole = (low: number, high: number, usual: number) => z.number().int().min(low).max(high).catch(usual);

export const viewSchema = z.object({
  /** The open view. A tab may hold several. */
  tab: z.enum(VIEW_IDS).catch('calibration'),
  /** The market pane is folded away. */
  folded: z.boolean().catch(false),
  /** The models that are compared. */
  models: z.array(model).min(1).catch(USUAL_MODELS),
  /** The expiry in focus, by its place in time; the one nearest a year when absent. */
  expiry: index.optional().catch(undefined),
  /** Of a triangle's three, the pair in the market pane. */
  pair: index.max(2).catch(0),
  jointTrade: index.catch(0),
  /** Among the cross's expiries; the one nearest a year when absent. */
  crossExpiry: index.optional().catch(undefined),
  quoteForm: choice(['strategies', 'pillars', 'strikes']),
  /** How forwards are shown. The workspace holds outrights either way. */
  forwardForm: choice(['forward', 'points']),
  overview: choice(['implied', 'local', 'leverage', 'density']),
  calibration: choice(['fit', 'smiles', 'parameters', 'mixing']),
  surface: choice(['implied', 'local', 'leverage', 'all']),
  axis: choice(['delta', 'strike', 'moneyness']),
  localModel: model.catch('lv'),
  leveredModel: model.catch('slv'),
  /** A second surface to draw beside the first. */
  versus: model.optional().catch(undefined),
  particles: z.boolean().catch(false),
  densityModel: model.catch('slv'),
  /** The frame that the densities are drawn at; the last when absent. */
  densityFrame: index.optional().catch(undefined),
  densityAxis: choice(['vol', 'domestic', 'foreign']),
  pricing: choice(['barriers', 'trade', 'engines', 'compare']),
  pathModel: model.catch('lv'),
  /** `widest` gives way, when a trade is first shown, to the one on which local vol and SLV differ most. */
  trade: index.or(z.literal('widest')).catch(0),
  premium: choice(['percent', 'domesticPercent', 'pips', 'amount', 'foreignAmount']),
  /** The quote is unfolded. Its choices are those of `QuoteChoices`. */
  quote: z.boolean().catch(false),
  quoteModel: model.catch('slv'),
  quoteShare: within(0, 1, USUAL_CHOICES.share),
  quoteShift: z.number().min(0).catch(0),
  quotePayment: choice(PAYMENTS),
  quoteSpread: z.number().min(0).max(MOST_SPREAD).optional().catch(undefined),
  /** The model range is worked out beside prices, and behind the barrier charts. */
  showRange: z.boolean().catch(true),
  showErrors: z.boolean().catch(false),
  ladder: choice(['one-touch', 'double-no-touch', 'call', 'put']),
  dynamics: choice(['smile', 'trades', 'rates']),
  /** The Schöbel-Zhu mimic is unfolded. */
  mimic: z.boolean().catch(false),
  /** The history's tenor in focus, by its label. */
  historyTenor: z.string().max(20).catch('3M'),
  forwardMonths: choice(['3', '1', '6', '12']),
  /** In standard deviations to the expiry in focus. */
  spotMove: z.number().min(-1).max(1).catch(0.4),
  risk: choice(['greeks', 'buckets', 'scenarios', 'hedging', 'map', 'explain', 'life']),
  /** The days that pass in the grid of scenarios. */
  scenarioDays: whole(0, 365 * LIMITS.years, 0),
  lifeFigure: choice(['delta', 'gamma', 'pv']),
  wholeBook: z.boolean().catch(false),
  riskModel: model.catch('slv'),
  greek: choice(['delta', 'pv', 'gamma', 'vega', 'vanna', 'volga', 'theta', 'rhoDomestic', 'rhoForeign']),
  deltaType: choice(['spot', 'forward', 'spot-adjusted', 'forward-adjusted']),
  /** The smile methods that are drawn. */
  smiles: z.array(z.enum([...SMILE_METHODS, 'lv'])).catch(['spline', 'polynomial', 'svi', 'vanna-volga', 'sabr', 'lv']),
  method: choice(['dupire', 'lattice', 'forward', 'descent', 'paths', 'backward']),
  /** The lattice's nodes each side of its centre, and the one that branches, from −1 to 1. */
  halfWidth: whole(3, 80, 8),
  node: within(-1, 1, 0),
  /** The share of the way to expiry that the density has gone, and of the way back that the value has. */
  elapsed: within(0.05, 1, 1),
  back: within(0, 1, 0.5),
  sweep: choice(['variance', 'spot', 'mixed', 'whole']),
  start: choice(['far', 'high', 'near']),
  /** log₁₀ of the first damping. */
  damping: within(-6, 2, -3),
  trial: whole(0, 40, 40),
  /** Points to a side of the square, and the first of the two coordinates. */
  side: z.literal([4, 8, 16, 32]).catch(16),
  coordinate: whole(1, 95, 1),
  halvings: whole(0, 6, 2),
  mostPaths: z.literal([256, 1024, 4096, 16_384, 65_536]).catch(16_384),
  knockOut: choice(['range', 'call']),
  /** Of the barrier, in standard deviations. */
  distance: within(0.3, 2, 1),
});

export type View = z.infer<typeof viewSchema>;

/** Where a new visitor starts. The schema's own defaults stay as they are, for the links and lessons that lean on them. */
const FIRST_VIEW: Partial<View> = { tab: 'overview', surface: 'all', pricing: 'compare', trade: 'widest' };

export const useViewStore = create<View>(() => viewSchema.parse(FIRST_VIEW));

export const setView = (change: Partial<View>): void => useViewStore.setState(change);

export function useView<Key extends keyof View>(key: Key): [View[Key], (value: View[Key]) => void] {
  return [useViewStore((view) => view[key]), (value) => setView({ [key]: value })];
}
