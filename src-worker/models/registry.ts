import type { Contract } from '../contracts/contract.ts';
import type { Dynamics } from '../engines/dynamics.ts';
import { isJointModel, JOINT_MODEL_INFO, JOINT_MODELS, type JointModel } from '../workspace/triangle.ts';
import type { Context } from './context.ts';
import { blackScholes } from './flat/black-scholes.ts';
import { termStructure } from './flat/term-structure.ts';
import { vannaVolga } from './flat/vanna-volga.ts';
import { gridVol } from './grid-vol/model.ts';
import { heston } from './heston/model.ts';
import { hestonSlvWithRates, localVolWithRates, mixedSlvWithRates } from './hybrids/models.ts';
import type { ModelId } from './ids.ts';
import { localVol } from './local-vol/bootstrap.ts';
import { dupireLocalVol } from './local-vol/dupire.ts';
import type { Calibration, Model } from './model.ts';
import { chainSlv } from './slv/chain.ts';
import { hestonSlv } from './slv/heston.ts';
import { lognormalSlv } from './slv/lognormal.ts';
import { mixedSlv } from './slv/mixed.ts';

export type { ModelId };

export const MODELS: Record<ModelId, Model> = {
  bs: blackScholes,
  ts: termStructure,
  vv: vannaVolga,
  lv: localVol,
  'lv-dupire': dupireLocalVol,
  'lv-grid': gridVol,
  heston,
  slv: hestonSlv,
  'slv-ou': lognormalSlv,
  'slv-chain': chainSlv,
  'slv-mixed': mixedSlv,
  'lv-hw': localVolWithRates,
  'slv-mixed-hw': mixedSlvWithRates,
  'slv-hw': hestonSlvWithRates,
};

export const MODEL_IDS = Object.keys(MODELS) as ModelId[];

/** Every model that prices: a trade on one pair, on three, or both. */
export type PricingModel = ModelId | JointModel;
export const PRICING_MODELS: PricingModel[] = [...new Set([...MODEL_IDS, ...JOINT_MODELS])];

/** What a trade on one pair is priced with under this model. */
export const onePairModel = (model: PricingModel): ModelId =>
  isJointModel(model) ? JOINT_MODEL_INFO[model].alone : model;

export const needsThreePairs = (model: PricingModel): boolean => onePairModel(model) !== model;

/** What an engine runs for one contract: the calibrated dynamics, or the trade's own under a model that is flat for each. */
export const dynamicsFor = (
  context: Context,
  model: ModelId,
  { dynamics }: Calibration,
  contract: Contract,
): { dynamics: Dynamics; contract: Contract } =>
  MODELS[model].specialise?.(context, contract) ?? { dynamics, contract };
