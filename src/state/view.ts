// What is on screen, apart from the workspace. Links and lessons carry it, so each field falls back to its default.
import * as z from 'zod';
import { create } from 'zustand';
import { ALL_MODELS } from './models.ts';

export const TABS = [
  'overview',
  'calibration',
  'surfaces',
  'densities',
  'pricing',
  'dynamics',
  'risk',
  'triangle',
  'validation',
  'lessons',
] as const;

const choice = <const Values extends readonly [string, ...string[]]>(values: Values) => z.enum(values).catch(values[0]);
const model = z.enum(ALL_MODELS);
const index = z.number().int().min(0);

export const viewSchema = z.object({
  tab: z.enum(TABS).catch('calibration'),
  /** The market pane is folded away. */
  folded: z.boolean().catch(false),
  /** The models that are compared. */
  models: z.array(model).min(1).catch(['bs', 'lv', 'heston', 'slv']),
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
  densityAxis: choice(['vol', 'domestic', 'foreign']),
  pricing: choice(['barriers', 'trade', 'engines', 'compare']),
  pathModel: model.catch('lv'),
  trade: index.catch(0),
  premium: choice(['percent', 'domesticPercent', 'pips', 'amount', 'foreignAmount']),
  showErrors: z.boolean().catch(false),
  ladder: choice(['one-touch', 'double-no-touch', 'call', 'put']),
  dynamics: choice(['smile', 'rates']),
  forwardMonths: choice(['3', '1', '6', '12']),
  /** In standard deviations to the expiry in focus. */
  spotMove: z.number().min(-1).max(1).catch(0.4),
  risk: choice(['greeks', 'buckets', 'scenarios', 'hedging', 'map', 'explain']),
  wholeBook: z.boolean().catch(false),
  riskModel: model.catch('slv'),
  greek: choice(['delta', 'pv', 'gamma', 'vega', 'vanna', 'volga', 'theta', 'rhoDomestic', 'rhoForeign']),
  deltaType: choice(['spot', 'forward', 'spot-adjusted', 'forward-adjusted']),
});

export type View = z.infer<typeof viewSchema>;

/** Where a new visitor starts. The schema's own defaults stay as they are, for the links and lessons that lean on them. */
const FIRST_VIEW: Partial<View> = { tab: 'overview', surface: 'all', pricing: 'compare' };

export const useViewStore = create<View>(() => viewSchema.parse(FIRST_VIEW));

export const setView = (change: Partial<View>): void => useViewStore.setState(change);

export function useView<Key extends keyof View>(key: Key): [View[Key], (value: View[Key]) => void] {
  return [useViewStore((view) => view[key]), (value) => setView({ [key]: value })];
}
