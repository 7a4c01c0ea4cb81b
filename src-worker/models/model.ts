import type { Dynamics } from '../engines/dynamics.ts';
import type { Valuation } from '../engines/valuation.ts';
import type { Task } from '../numerics/task.ts';
import type { Contract } from '../products/contract.ts';
import type { Warning } from '../workspace/errors.ts';
import type { ModelSettings } from '../workspace/model-schema.ts';
import type { Context } from './context.ts';
import type { Stage } from './stages.ts';

/** A calibrated model: plain data. */
export interface Calibration {
  dynamics: Dynamics;
  /** Every parameter in force, held or fitted, in the workspace's own shape. */
  parameters: ModelSettings;
  stages: Stage<unknown>[];
  /** The average price error on the solver that it was fitted with, for a model that is defined by that. */
  ownPriceError?: number;
}

export interface ClosedForm {
  /** A bound on its numerical error, as a share of the payout or of spot. */
  accuracy: number;
  covers(contract: Contract): boolean;
  value(context: Context, calibration: Calibration, contract: Contract): Valuation & { warnings?: Warning[] };
}

export interface Model {
  /** Calibrates at least as far as `horizon`, on the model's clock. */
  calibrate(context: Context, horizon: number): Task<Calibration>;
  /** What makes it reprice every quote: a local vol alone, or a leverage on a random vol. Without either it is not meant to. */
  local?: 'vol' | 'leverage';
  randomRates?: boolean;
  /** For a model that is flat for each trade: that trade's own dynamics and carry. */
  specialise?(context: Context, contract: Contract): { dynamics: Dynamics; contract: Contract };
  closedForm?: ClosedForm;
  /** The model is its closed form, and has no dynamics for the other engines to run. */
  closedFormOnly?: boolean;
  /** How it departs from dividends that drop spot by their cash amount on their dates. */
  dividends?: 'spread' | 'proportional';
  /** It has too many factors for a grid. */
  pathsOnly?: boolean;
}
