import * as z from 'zod';
import { between, correlation, count, list, steps, vol, when } from '../format/fields.ts';
import { LIMITS } from '../format/limits.ts';

/** The keys of `models` that hold a mixing. */
export const MIXING_KEYS = ['slv', 'slv-ou', 'slv-chain', 'slv-mixed'] as const;
export type MixingKey = (typeof MIXING_KEYS)[number];

export const ENGINE_IDS = ['analytic', 'pde', 'lattice', 'mc'] as const;
export type EngineId = (typeof ENGINE_IDS)[number];

const variance = z
  .number()
  .gt(0, 'must be above zero')
  .max(LIMITS.vol ** 2, `is past the vol limit of ${100 * LIMITS.vol}%`);
const share = between(0, 1);
const mixing = z
  .union(
    [share, steps(share), z.enum(['fit', 'fit-one'])],
    'must be a number from 0 to 1, a list of {until, value}, "fit" or "fit-one"',
  )
  .optional();
/** A note of the quotes or the history that a held mixing was found from. No price depends on it. */
const fittedTo = z.string().max(100).optional();
const states = count(2, LIMITS.states).optional();
const reverting = { mixing, fittedTo, meanReversion: between(0, 50).optional(), volOfVol: between(0, 10).optional() };
const rateVol = between(0, 0.2, ', as a decimal (60 bp is 0.006)');

const hullWhite = z.strictObject({
  meanReversion: between(0, 5).optional(),
  vol: z.union([rateVol, steps(rateVol)]).optional(),
  swaptions: list(
    z.strictObject({ expiry: when, tenor: when, normalVol: rateVol.optional(), lognormalVol: vol.optional() }),
    LIMITS.expiries,
    'swaptions',
  )
    .min(1, 'must not be empty')
    .optional(),
});

const hestonPeriod = z.strictObject({
  until: when.optional(),
  kappa: between(0, 100).optional(),
  theta: variance.optional(),
  xi: between(0, 20).optional(),
  rho: correlation.optional(),
});

export const modelsSchema = z.strictObject({
  vv: z.strictObject({ weighting: z.enum(['survival', 'none']).optional() }).optional(),
  'lv-grid': z
    .strictObject({
      timeNodes: count(2, 40).optional(),
      stateNodes: count(3, 21).optional(),
      fitOn: z.enum(['lattice', 'mc']).optional(),
    })
    .optional(),
  heston: z
    .strictObject({
      v0: variance.optional(),
      periods: list(hestonPeriod, LIMITS.expiries, 'periods').min(1, 'must not be empty').optional(),
      termStructure: z.boolean().optional(),
    })
    .optional(),
  slv: z
    .strictObject({
      mixing,
      fittedTo,
      mixCorrelation: z.boolean().optional(),
      correlationShift: correlation.optional(),
    })
    .optional(),
  'slv-ou': z.strictObject({ ...reverting, correlation: correlation.optional() }).optional(),
  'slv-chain': z.strictObject({ ...reverting, states }).optional(),
  'slv-mixed': z.strictObject({ mixing, fittedTo, dispersion: between(0, 2).optional(), states }).optional(),
  'schobel-zhu': z
    .strictObject({
      vol: vol.optional(),
      meanReversion: between(0, 50).optional(),
      longRunVol: between(0, LIMITS.vol).optional(),
      volOfVol: between(0, 5).optional(),
      spotCorrelation: correlation.optional(),
      domesticCorrelation: correlation.optional(),
    })
    .optional(),
  rates: z
    .strictObject({
      domestic: hullWhite.optional(),
      foreign: hullWhite.optional(),
      correlation: z
        .strictObject({
          spotDomestic: correlation.optional(),
          spotForeign: correlation.optional(),
          domesticForeign: correlation.optional(),
        })
        .optional(),
    })
    .optional(),
});

export type ModelSettings = z.infer<typeof modelsSchema>;
export type MixingSpec = z.infer<typeof mixing>;
export type HestonPeriodSpec = z.infer<typeof hestonPeriod>;
export type HullWhiteSpec = z.infer<typeof hullWhite>;

export const isFittedMixing = (spec: MixingSpec): spec is 'fit' | 'fit-one' => typeof spec === 'string';

export const DEFAULT_MIXING = 0.6;

/** Illustrative, and low enough to leave a local vol on most long-dated surfaces. */
export const DEFAULT_RATES = {
  domestic: { meanReversion: 0.05, vol: 0.006 },
  foreign: { meanReversion: 0.05, vol: 0.005 },
  correlation: { spotDomestic: 0, spotForeign: 0, domesticForeign: 0.4 },
};

/** The example on Deelstra and Rayée's slides. */
export const DEFAULT_SCHOBEL_ZHU = {
  vol: 0.1,
  meanReversion: 0.5,
  longRunVol: 0.2,
  volOfVol: 0.2,
  spotCorrelation: 0,
  domesticCorrelation: 0.01,
};
