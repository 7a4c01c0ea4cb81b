import * as z from 'zod';
import { between, count } from '../format/fields.ts';
import { LIMITS } from '../format/limits.ts';

const pde = z.strictObject({
  preset: z.enum(['fast', 'standard', 'fine']),
  spotNodes: count(8, LIMITS.spotNodes),
  factorNodes: count(6, LIMITS.factorNodes),
  rateNodes: count(5, LIMITS.rateNodes),
  timeSteps: count(2, LIMITS.timeSteps),
  /** The grid's reach, in standard deviations. */
  width: between(1, 12),
  rannacherSteps: count(0, 20),
  smoothing: z.boolean(),
  /** Richardson extrapolation from a grid half as fine. */
  extrapolation: z.boolean(),
});

const lattice = z.strictObject({ halfWidth: count(10, LIMITS.latticeHalfWidth), stepDays: between(0.05, 30) });

const mc = z.strictObject({
  paths: count(64, LIMITS.paths),
  /**
   * Stop once a price's uncertainty is this share of its payout, or of its notional at spot: 0.001 is 10 bp. `paths` is
   * then the most that may be run.
   */
  tolerance: between(1e-7, 0.1).optional(),
  generator: z.enum(['sobol', 'mersenne']),
  seed: count(0, 2 ** 31 - 1),
  brownianBridge: z.boolean(),
  antithetic: z.boolean(),
  forwardMatching: z.boolean(),
  barrierCorrection: z.boolean(),
  /** Steps are a day long for this many days, then a week long. */
  dailySteps: count(0, 730),
});

const risk = z.strictObject({
  /** What each vol stays with as spot moves: its delta or strike as quoted, or one of the two for all. */
  sticky: z.enum(['quoted', 'delta', 'strike']),
  /** As a share of spot's standard deviation at the trade's expiry. */
  spotBump: between(0.001, 1),
  /** As a share of the lowest quoted vol. */
  volBump: between(0.001, 0.5),
  rateBump: between(1e-6, 0.01),
});

export const settingsSchema = z.strictObject({
  pde: pde.partial().optional(),
  lattice: lattice.partial().optional(),
  mc: mc.partial().optional(),
  risk: risk.partial().optional(),
  /** What prices TARFs and accumulators, where no engine is named. */
  stripEngine: z.enum(['mc', 'pde']).optional(),
});

export type PdeSettings = z.infer<typeof pde>;
export type LatticeSettings = z.infer<typeof lattice>;
export type MonteCarloSettings = z.infer<typeof mc>;
export type RiskSettings = z.infer<typeof risk>;

export interface Settings {
  pde: PdeSettings;
  lattice: LatticeSettings;
  mc: MonteCarloSettings;
  risk: RiskSettings;
  stripEngine: 'mc' | 'pde';
}

const GRID_PRESETS = {
  fast: { spotNodes: 80, factorNodes: 20, rateNodes: 9, timeSteps: 32 },
  standard: { spotNodes: 160, factorNodes: 32, rateNodes: 13, timeSteps: 64 },
  fine: { spotNodes: 320, factorNodes: 56, rateNodes: 17, timeSteps: 160 },
};

/** The given settings over the defaults. */
export function resolveSettings(given: z.infer<typeof settingsSchema> = {}): Settings {
  const preset = given.pde?.preset ?? 'standard';
  return {
    pde: {
      preset,
      ...GRID_PRESETS[preset],
      width: 5.5,
      rannacherSteps: 2,
      smoothing: true,
      extrapolation: true,
      ...given.pde,
    },
    lattice: { halfWidth: 100, stepDays: 3, ...given.lattice },
    mc: {
      paths: 65_536,
      generator: 'sobol',
      seed: 1,
      brownianBridge: true,
      antithetic: false,
      forwardMatching: false,
      barrierCorrection: true,
      dailySteps: 30,
      ...given.mc,
    },
    risk: { sticky: 'quoted', spotBump: 0.025, volBump: 0.02, rateBump: 0.0001, ...given.risk },
    stripEngine: given.stripEngine ?? 'mc',
  };
}

/** The grid's spot nodes over the standard grid's. Calibrations follow it, so that a finer run is finer throughout. */
export const fineness = ({ spotNodes }: PdeSettings): number => spotNodes / GRID_PRESETS.standard.spotNodes;

/** The same settings with every axis of the grid `scale` times as fine. */
export function scaledGrid(pde: PdeSettings, scale: number): PdeSettings {
  const scaled = (intervals: number, least: number): number => Math.max(least, Math.round(scale * intervals));
  return {
    ...pde,
    spotNodes: scaled(pde.spotNodes, 8),
    timeSteps: scaled(pde.timeSteps, 2),
    factorNodes: scaled(pde.factorNodes - 1, 5) + 1,
    rateNodes: scaled(pde.rateNodes - 1, 4) + 1,
  };
}

/** The user has chosen a grid, or asked for speed, so it is not to be refined unasked. */
export function isGridChosen({ pde = {} }: z.infer<typeof settingsSchema> = {}): boolean {
  return pde.preset === 'fast' || (pde.spotNodes ?? pde.timeSteps ?? pde.factorNodes ?? pde.rateNodes) !== undefined;
}
