import { expect } from 'vitest';
import { price, type PriceOptions, type PriceResult, type Workspace } from '../../src-worker/index.ts';
import type { MonteCarloSettings } from '../../src-worker/workspace/settings.ts';
import { expectNear } from './assert.ts';
import { type Terms, withTrades } from './workspaces.ts';

type Model = PriceOptions['models'][number];

export const simulated = (
  workspace: Workspace,
  trades: Terms[],
  model: Model,
  mc: Partial<MonteCarloSettings> = {},
): PriceResult[] =>
  price(withTrades({ ...workspace, settings: { mc: { paths: 16_384, ...mc } } }, trades), {
    models: [model],
    engine: 'mc',
  }).results;

/**
 * Each price is within four of its standard errors, and `bias`, of the expected one. No standard error may pass
 * `mostError`, which is half as much again as these paths give, so that noisier code fails.
 */
export function expectWithinError(
  results: PriceResult[],
  expected: number[],
  { mostError, bias = 0 }: { mostError: number; bias?: number },
): void {
  expect(results.length).toBe(expected.length);
  results.forEach(({ pv, standardError = NaN, trade }, n) => {
    expect(standardError, `the standard error of ${trade}`).toBeLessThanOrEqual(mostError);
    expectNear(pv, expected[n], 4 * standardError + bias, trade);
  });
}

export const warningCodes = (workspace: Workspace, terms: Terms, model: Model): string[] =>
  price(withTrades(workspace, [terms]), { models: [model] }).warnings.map(({ code }) => code);
