import type { Contract } from '../contracts/contract.ts';
import type { Dynamics } from '../engines/dynamics.ts';
import type { Context } from './context.ts';
import { blackScholes } from './flat/black-scholes.ts';
import { termStructure } from './flat/term-structure.ts';
import { vannaVolga } from './flat/vanna-volga.ts';
import { gridVol } from './grid-vol/model.ts';
import { heston } from './heston/model.ts';
import { hestonSlvWithRates, localVolWithRates, mixedSlvWithRates } from './hybrids/models.ts';
import { localVol } from './local-vol/bootstrap.ts';
import { dupireLocalVol } from './local-vol/dupire.ts';
import type { Calibration } from './model.ts';
import { chainSlv } from './slv/chain.ts';
import { hestonSlv } from './slv/heston.ts';
import { lognormalSlv } from './slv/lognormal.ts';
import { mixedSlv } from './slv/mixed.ts';

export const MODELS = {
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

export type ModelId = keyof typeof MODELS;
export const MODEL_IDS = Object.keys(MODELS) as ModelId[];

/** What an engine runs for one contract: the calibrated dynamics, or the trade's own under a model that is flat for each. */
export const dynamicsFor = (
  context: Context,
  model: ModelId,
  { dynamics }: Calibration,
  contract: Contract,
): { dynamics: Dynamics; contract: Contract } =>
  MODELS[model].specialise?.(context, contract) ?? { dynamics, contract };
