import type { Context } from '../models/context.ts';
import { createContext } from '../models/open.ts';
import type { ModelId } from '../models/registry.ts';
import type { Task } from '../numerics/task.ts';
import type { Workspace } from '../workspace/schema.ts';

export interface CheckChart {
  x: string;
  y: string;
  /** Both axes are logarithmic. */
  log?: boolean;
  /** Text on x makes bars. */
  series: { name: string; x: (number | string)[]; y: number[] }[];
}

export interface Outcome {
  /** "arbitrage": a shock made a market that no model could fit, which is no fault of this one. */
  status: 'pass' | 'fail' | 'arbitrage' | 'skipped';
  /** In `unit`. It passes when at most the tolerance. */
  measured?: number;
  tolerance?: number;
  unit?: string;
  detail: string;
  chart?: CheckChart;
}

export interface Check {
  id: string;
  title: string;
  run(context: Context, model: ModelId): Task<Outcome>;
}

export interface CheckResult extends Outcome {
  check: string;
  title: string;
  model: ModelId;
}

/** A figure that is not a number fails. */
export const judge = (
  measured: number,
  tolerance: number,
  unit: string,
  detail: string,
  chart?: CheckChart,
): Outcome => ({
  status: measured <= tolerance ? 'pass' : 'fail',
  measured: Number.isFinite(measured) ? measured : undefined,
  tolerance,
  unit,
  detail,
  chart,
});

export const skip = (detail: string): Outcome => ({ status: 'skipped', detail });

export const NO_GRID = skip('This model has no grid.');

/** The context with part of its workspace changed. */
export const varied = ({ workspace, cache }: Context, change: Partial<Workspace>): Context =>
  createContext({ ...workspace, ...change }, cache.branch());
