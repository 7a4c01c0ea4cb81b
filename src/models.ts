import type { MixingKey, ModelId, ModelSettings } from '../src-worker/workspace/model-schema.ts';

export interface ModelInfo {
  name: string;
  about: string;
  /** In light and in dark. One colour for each model, wherever it appears. */
  colours: [string, string];
  /** The keys of `models` that it reads. */
  settings: (keyof ModelSettings)[];
  standsOn: ModelId[];
  /** Its step in the pipeline strip; none for a model with nothing to calibrate. */
  step?: string;
  /** What its local function is called. */
  surface?: 'local' | 'leverage';
  mixing?: MixingKey;
  /** It takes about a second to calibrate, so a drag does not wait for it. */
  slow?: boolean;
}

const levered = (
  mixing: MixingKey,
  ...more: (keyof ModelSettings)[]
): Pick<ModelInfo, 'settings' | 'standsOn' | 'surface' | 'mixing'> => ({
  mixing,
  surface: 'leverage',
  settings: [mixing, ...more],
  standsOn: more.includes('heston') ? ['lv', 'heston'] : ['lv'],
});

const plain = { settings: [], standsOn: [] };

export const MODEL_INFO: Record<ModelId, ModelInfo> = {
  bs: {
    ...plain,
    name: 'Black-Scholes',
    colours: ['#5f6b7a', '#9aa7b6'],
    about: 'One vol and flat rates to the trade’s expiry: the theoretical value, or TV.',
  },
  ts: {
    ...plain,
    name: 'Term structure',
    colours: ['#8a6d3b', '#c9ab78'],
    about: 'At-the-money vol and rates that change with time, and no smile.',
  },
  vv: {
    ...plain,
    settings: ['vv'],
    name: 'Vanna-volga',
    colours: ['#8c7a00', '#d9c64a'],
    about: 'Black-Scholes plus the market cost of hedging vanna and volga.',
  },
  lv: {
    ...plain,
    name: 'Local vol',
    step: 'Local vol',
    surface: 'local',
    colours: ['#1667c7', '#5aa7ff'],
    about: 'Vol as a function of spot and time, bootstrapped to reprice every quote.',
  },
  'lv-dupire': {
    ...plain,
    name: 'Dupire',
    step: 'Dupire',
    surface: 'local',
    colours: ['#00808f', '#3fc9d9'],
    about: 'Local vol by Dupire’s formula on the interpolated smile surface.',
  },
  'lv-grid': {
    ...plain,
    settings: ['lv-grid'],
    name: 'Grid LV',
    step: 'Grid LV',
    slow: true,
    surface: 'local',
    colours: ['#4b4fc4', '#9a9dff'],
    about: 'Wu’s grid of local vols, fitted all at once by Levenberg-Marquardt.',
  },
  heston: {
    ...plain,
    settings: ['heston'],
    name: 'Heston',
    step: 'Heston',
    colours: ['#13814f', '#4cc38a'],
    about: 'Variance that is itself random and mean-reverting. It fits the smile only roughly.',
  },
  slv: {
    ...levered('slv', 'heston'),
    name: 'SLV',
    step: 'Leverage',
    colours: ['#cf4a0c', '#ff8f52'],
    about: 'Heston’s variance times a leverage function, so that every quote reprices.',
  },
  'slv-ou': {
    ...levered('slv-ou'),
    name: 'SLV OU',
    step: 'SLV OU',
    colours: ['#c2255c', '#ff7aa8'],
    about: 'A lognormal, mean-reverting vol correlated with spot, times a leverage function.',
  },
  'slv-chain': {
    ...levered('slv-chain'),
    name: 'SLV chain',
    step: 'SLV chain',
    colours: ['#9c36b5', '#db8cf0'],
    about: 'The same vol as a Markov chain that is independent of spot.',
  },
  'slv-mixed': {
    ...levered('slv-mixed'),
    name: 'SLV mixed',
    step: 'SLV mixed',
    colours: ['#a36200', '#f2b134'],
    about: 'One vol shock drawn at the start, times a leverage function.',
  },
  'lv-hw': {
    settings: ['rates', 'schobel-zhu'],
    standsOn: ['lv'],
    name: 'LV + rates',
    step: 'LV + rates',
    surface: 'local',
    colours: ['#4a2574', '#e5d4ff'],
    about: 'Local vol with a Hull-White short rate in each currency.',
  },
  'slv-mixed-hw': {
    ...levered('slv-mixed', 'rates'),
    name: 'Mixed + rates',
    step: 'Mixed + rates',
    slow: true,
    colours: ['#5c7d0d', '#a9d94b'],
    about: 'The initial vol shock under two Hull-White rates.',
  },
  'slv-hw': {
    ...levered('slv', 'heston', 'rates'),
    name: 'SLV + rates',
    step: 'SLV + rates',
    slow: true,
    colours: ['#a61e1e', '#ff8787'],
    about: 'Four factors: spot, Heston’s variance and two rates. Monte Carlo only.',
  },
};

export const ALL_MODELS = Object.keys(MODEL_INFO) as ModelId[];

export const modelsWhere = (test: (info: ModelInfo, id: ModelId) => unknown, among = ALL_MODELS): ModelId[] =>
  among.filter((id) => test(MODEL_INFO[id], id));

/** A CSS colour that follows the theme. */
export const modelColour = (id: ModelId): string => `light-dark(${MODEL_INFO[id].colours.join(', ')})`;
