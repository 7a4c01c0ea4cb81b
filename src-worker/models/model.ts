import type { Contract } from '../contracts/contract.ts';
import type { Dynamics } from '../engines/dynamics.ts';
import type { Valuation } from '../engines/valuation.ts';
import type { Warning } from '../format/errors.ts';
import type { Task } from '../numerics/task.ts';
import type { MixingKey, ModelSettings } from '../workspace/model-schema.ts';
import type { Context } from './context.ts';
import type { ModelId } from './ids.ts';
import type { MemberSpec } from './member.ts';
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

/** The plain data of a model. The build copies it to the page. */
export interface ModelInfo {
  name: string;
  about: string;
  /** In light and in dark. One colour for each model, wherever it appears. */
  colours: [string, string];
  /** The keys of `models` that it reads. The page sends no others with its jobs. */
  settings?: (keyof ModelSettings)[];
  /** The models whose calibrations it starts from. */
  standsOn?: ModelId[];
  /** Its step in the pipeline strip; none for a model with nothing to calibrate. */
  step?: string;
  /** It takes about a second to calibrate, so a drag does not wait for it. */
  slow?: boolean;
  /** What makes it reprice every quote: a local vol alone, or a leverage on a random vol. Without either it is not meant to. */
  local?: 'vol' | 'leverage';
  randomVol?: boolean;
  randomRates?: boolean;
  /** The key of `models` that holds its mixing. */
  mixing?: MixingKey;
  /** Its mixing is one number for all times. */
  constantMixing?: boolean;
  /** The model is its closed form, and has no dynamics for the other engines to run. */
  closedFormOnly?: boolean;
  /** It has too many factors for a grid. */
  pathsOnly?: boolean;
  /** It is no bootstrap, so any quote may move any price. */
  fitsAllAtOnce?: boolean;
  /** How it departs from dividends that drop spot by their cash amount on their dates. */
  dividends?: 'spread' | 'proportional';
  /** Its members of the model range. Each is meant to reprice every quote. */
  members?: MemberSpec[];
  /** Where validation holds it to less than the usual. */
  tolerances?: {
    /** In bp of vol, for the worst quote. */
    repricing?: number;
    /** In bp of payout or notional, from the simpler model that it must become. */
    limit?: number;
    /** In percent of the Greek. */
    greeks?: number;
  };
}

export interface Model extends ModelInfo {
  /** Calibrates at least as far as `horizon`, on the model's clock. */
  calibrate(context: Context, horizon: number): Task<Calibration>;
  /** For a model whose grids may be too large: its dynamics with the local vol in place of L, which is enough to size them. */
  outline?: (context: Context, horizon: number) => Task<Dynamics>;
  /** The vol factor's parameters alone, as `calibrate` would find them. The mixing stays as it is `inForce`. */
  fitFactor?: (context: Context, inForce: ModelSettings) => Task<ModelSettings>;
  /** For a model that is flat for each trade: that trade's own dynamics and carry. */
  specialise?(context: Context, contract: Contract): { dynamics: Dynamics; contract: Contract };
  closedForm?: ClosedForm;
  /** For a model whose own parameters carry the level of vol, and not the quotes. */
  ownVols?: {
    shifted(parameters: ModelSettings, shift: number): ModelSettings;
    /** One variance, with a vol of vol that is `trace` times its root. */
    flat(variance: number, trace: number): ModelSettings;
  };
}

export const hasGrid = ({ closedFormOnly, pathsOnly }: ModelInfo): boolean => !closedFormOnly && !pathsOnly;
