import { figure, type Warning } from '../format/errors.ts';
import { INSTANT, sum } from '../numerics/arrays.ts';

export interface Fitted {
  name: string;
  value: number;
  bounds: [low: number, high: number];
  /** The period that it holds for, if there are several. */
  period?: string;
  /** When it acts, on the model's clock, if not always. */
  span?: [from: number, to: number];
}

const isOn = (value: number, bound: number): boolean =>
  Number.isFinite(bound) && Math.abs(value - bound) <= 1e-6 * Math.abs(bound);

const sideOf = ({ value, bounds }: Fitted): number => bounds.findIndex((bound) => isOn(value, bound));

/**
 * Bounds that hold for less than this share of a trade's life are not told. Doubling them then moved a touch by under
 * 20 bp of payout on five rough markets, where it moved one of two weeks by up to 200.
 */
const TOLD_SHARE = 0.05;

/** The parameters on a bound that bear on a trade that lives until `expiry`. */
export function boundDuring(parameters: Fitted[], expiry: number): Fitted[] {
  const acting = parameters.filter(
    (parameter) => sideOf(parameter) >= 0 && (parameter.span?.[0] ?? 0) < expiry - INSTANT,
  );
  const spans = new Map(acting.map(({ span = [0, Infinity] }) => span));
  const covered = sum([...spans].map(([from, to]) => Math.min(to, expiry) - from));
  return covered >= TOLD_SHARE * expiry ? acting : [];
}

/** One warning for all of a model's fitted parameters that ended on a bound. */
export function boundWarnings(model: string, parameters: Fitted[]): Warning[] {
  const periodsOf = new Map<string, string[]>();
  for (const parameter of parameters) {
    const { name, bounds, period } = parameter;
    const side = sideOf(parameter);
    if (side < 0) continue;
    const fact = `${name} on its ${side ? 'upper' : 'lower'} bound of ${figure(bounds[side], 3)}`;
    periodsOf.set(fact, [...(periodsOf.get(fact) ?? []), ...(period ? [period] : [])]);
  }
  if (!periodsOf.size) return [];
  const facts = [...periodsOf].map(([fact, periods]) =>
    periods.length ? `${fact} (up to ${periods.join(', ')})` : fact,
  );
  const message = `${model} ends with ${facts.join(' and ')}. The quotes ask for more than it can give, so exotic prices depend on that bound.`;
  return [{ code: 'parameter-bound', message }];
}
