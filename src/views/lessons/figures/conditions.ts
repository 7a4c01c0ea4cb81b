// In a lesson's text or a condition, {{name}} is a figure now, and {{name:before}} what it was when the learner answered.
import { compileFormula } from '../../../../src-worker/numerics/formula.ts';

const MENTION = /\{\{(\w+)(:before)?\}\}/g;

export const figureNames = (texts: string[]): string[] => [
  ...new Set(texts.flatMap((text) => [...text.matchAll(MENTION)].map(([, name]) => name))),
];

/** Throws an Error that says what is wrong with a condition that cannot be read. */
export function holds(condition: string, valueOf: (name: string, isBefore: boolean) => number): boolean {
  const formula = condition.replace(
    MENTION,
    (_, name: string, before?: string) => `(${valueOf(name, !!before).toFixed(12)})`,
  );
  return compileFormula(formula)(0) !== 0;
}
