import type { WarningCode } from './warning-codes.ts';

/** The keys and indices that lead to a value in the workspace. */
export type Path = (string | number)[];

/** Input that cannot be used. The message names the place and the cause. */
export class InputError extends Error {
  override name = 'InputError';
  readonly path: Path;

  constructor(message: string, path: Path = []) {
    super(message);
    this.path = path;
  }
}

/** Something that was assumed, floored or missed, while the work went on. */
export interface Warning {
  code: WarningCode;
  message: string;
  /** The values in the workspace that cause it. */
  paths?: Path[];
  /** Where it applies on a surface: model time in years, and a range of ln(K/F). */
  region?: { time: number; from: number; to: number };
}

export const distinctWarnings = (warnings: Warning[]): Warning[] => [
  ...new Map(warnings.map((warning) => [warning.message, warning])).values(),
];

/** A figure for a message: at most `digits` significant digits, and no trailing zeros. */
export const figure = (value: number, digits = 5): string => String(Number(value.toPrecision(digits)));

export const percent = (value: number): string => `${figure(100 * value, 4)}%`;

/** "1 quote", "2 quotes". */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
