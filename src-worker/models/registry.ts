import { hasFourierPrice, hestonValue } from '../engines/analytic/heston.ts';
import { type Dynamics, type Heston, localVolDynamics, type Slice } from '../engines/dynamics.ts';
import type { Task } from '../numerics/task.ts';
import type { Contract } from '../products/contract.ts';
import type { ModelId } from '../workspace/model-schema.ts';
import type { Context } from './context.ts';
import { blackScholes, termStructure } from './flat.ts';
import { calibrateHeston } from './heston/calibrate.ts';
import { hestonDynamics } from './heston/dynamics.ts';
import { calibrateLocalVol } from './local-vol/bootstrap.ts';
import { dividendJumps } from './local-vol/jumps.ts';
import type { Calibration, Model } from './model.ts';
import { chainFamily, hestonFamily, lognormalFamily, statesFamily } from './slv/family.ts';
import { leveredModel } from './slv/model.ts';
import type { Stage } from './stages.ts';
import { gridVol } from './grid-vol/model.ts';
import { calibrateDupire } from './local-vol/dupire.ts';
import { vannaVolga } from './vanna-volga.ts';

const localVolModel = (
  calibrate: (context: Context, horizon: number) => Task<Stage<{ slices: Slice[] }>>,
  jumpsOf = dividendJumps,
): Model => ({
  local: 'vol',
  *calibrate(context, horizon) {
    const stage = yield* calibrate(context, horizon);
    return { dynamics: localVolDynamics(stage.value.slices, jumpsOf(context.market)), parameters: {}, stages: [stage] };
  },
});

const heston: Model = {
  *calibrate(context) {
    const stage = yield* calibrateHeston(context);
    return {
      dynamics: hestonDynamics(stage.value.heston),
      parameters: { heston: stage.value.parameters },
      stages: [stage],
    };
  },
  dividends: 'proportional',
  closedForm: {
    accuracy: 1e-8,
    covers: hasFourierPrice,
    value: (_, { dynamics }, contract) => ({ value: hestonValue(dynamics.factor as Heston, contract) }),
  },
};

export const MODELS: Record<ModelId, Model> = {
  bs: { ...blackScholes, dividends: 'spread' },
  ts: { ...termStructure, dividends: 'proportional' },
  vv: { ...vannaVolga, dividends: 'spread' },
  lv: localVolModel(calibrateLocalVol),
  'lv-dupire': localVolModel(calibrateDupire, () => []),
  'lv-grid': { ...gridVol, local: 'vol' },
  heston,
  slv: leveredModel({ family: hestonFamily }),
  'slv-ou': leveredModel({ family: lognormalFamily }),
  'slv-chain': leveredModel({ family: chainFamily }),
  'slv-mixed': leveredModel({ family: statesFamily }),
  'lv-hw': leveredModel({ hullWhite: true }),
  'slv-mixed-hw': leveredModel({ family: statesFamily, hullWhite: true }),
  'slv-hw': leveredModel({ family: hestonFamily, hullWhite: true, byParticles: true }),
};

/** What an engine runs for one contract: the calibrated dynamics, or the trade's own under a model that is flat for each. */
export const dynamicsFor = (
  context: Context,
  model: ModelId,
  { dynamics }: Calibration,
  contract: Contract,
): { dynamics: Dynamics; contract: Contract } =>
  MODELS[model].specialise?.(context, contract) ?? { dynamics, contract };
