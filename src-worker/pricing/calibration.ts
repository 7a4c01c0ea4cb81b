import type { Contract } from '../contracts/contract.ts';
import type { Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { hestonBoundWarnings, type HestonFit } from '../models/heston/calibrate.ts';
import type { Calibration } from '../models/model.ts';
import { boundDuring } from '../models/parameter-bounds.ts';
import { type ModelId, MODELS } from '../models/registry.ts';
import { last } from '../numerics/arrays.ts';
import type { Task } from '../numerics/task.ts';
import { isEuropean } from '../products/terms/terms.ts';
import { arbitrageWarnings } from '../smile/arbitrage.ts';
import { exoticBoundWarnings } from './exotic-bounds.ts';

/** A model over the whole market, and on to `horizon` if that is later. */
export const calibrateWhole = (context: Context, model: ModelId, horizon = 0): Task<Calibration> =>
  MODELS[model].calibrate(context, Math.max(horizon, last(context.market.expiries).clock));

export const marketWarnings = ({ quoted, cleaning }: Context): Warning[] => [
  ...quoted.warnings,
  ...exoticBoundWarnings(quoted),
  ...(cleaning?.warnings ?? []),
  ...arbitrageWarnings(quoted.expiries),
];

export const stageWarnings = ({ stages }: Calibration): Warning[] => stages.flatMap((stage) => stage.warnings);

/** Leverage keeps every European's price whatever the factor, and no mixing leaves no factor. */
export function feelsFactor(model: ModelId, { parameters }: Calibration, { terms, maturity }: Contract): boolean {
  const { local, mixing } = MODELS[model];
  if (maturity.clock <= 0 || (mixing && parameters[mixing]?.mixing === 0)) return false;
  return !local || !isEuropean(terms);
}

/** A calibration's warnings, less those of bounds that none of these contracts can feel. */
export function warningsFor(model: ModelId, calibration: Calibration, contracts: Contract[]): Warning[] {
  const feeling = contracts.filter((contract) => feelsFactor(model, calibration, contract));
  return calibration.stages.flatMap(({ name, value, warnings }) =>
    warnings.flatMap((warning) => {
      if (warning.code !== 'parameter-bound') return [warning];
      if (name !== 'heston') return feeling.length ? [warning] : [];
      const { fitted } = value as HestonFit;
      const felt = new Set(feeling.flatMap(({ maturity }) => boundDuring(fitted, maturity.clock)));
      return hestonBoundWarnings(fitted.filter((parameter) => felt.has(parameter)));
    }),
  );
}
