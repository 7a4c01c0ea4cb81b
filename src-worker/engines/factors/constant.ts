// No factor: u is 1, and spot's vol is L alone.
import { type FactorBehaviour, type FactorPaths, stillGrid } from './kind.ts';

export interface ConstantFactor {
  kind: 'none';
}

export const NO_FACTOR: ConstantFactor = { kind: 'none' };

const CONSTANT_PATHS: FactorPaths = {
  needs: 'nothing',
  start: () => undefined,
  step: (from, to) => ({ correlation: 0, advance: ({ variance }) => variance.fill(to - from) }),
};

export const constant = (factor: ConstantFactor): FactorBehaviour<ConstantFactor> => ({
  nature: 'constant',
  knots: () => [],
  before: () => factor,
  grid: () => stillGrid(0),
  paths: () => CONSTANT_PATHS,
});
