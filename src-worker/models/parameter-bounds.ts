import { figure, type Warning } from '../format/errors.ts';

export interface Fitted {
  name: string;
  value: number;
  bounds: [low: number, high: number];
  /** The period that it holds for, if there are several. */
  period?: string;
}

const isOn = (value: number, bound: number): boolean =>
  Number.isFinite(bound) && Math.abs(value - bound) <= 1e-6 * Math.abs(bound);

/** One warning for all of a model's fitted parameters that ended on a bound. */
export function boundWarnings(model: string, parameters: Fitted[]): Warning[] {
  const periodsOf = new Map<string, string[]>();
  for (const { name, value, bounds, period } of parameters) {
    const side = bounds.findIndex((bound) => isOn(value, bound));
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
