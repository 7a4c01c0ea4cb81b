/** A point of the smile named by its delta: "25P", "ATM", "10C". */
export interface PillarName {
  /** 1 for a call, −1 for a put, 0 at the money. */
  sign: 1 | 0 | -1;
  /** In percent; 50 at the money. */
  delta: number;
}

const DELTA = String.raw`([1-4]\d(?:\.\d*[1-9])?|[1-9](?:\.\d*[1-9])?)`;
export const PILLAR_PATTERN = new RegExp(`^(?:ATM|${DELTA}([PC]))$`);
export const STRATEGY_PATTERN = new RegExp(`^(rr|bf)${DELTA}$`);

export function parsePillar(label: string): PillarName | undefined {
  const match = PILLAR_PATTERN.exec(label);
  if (!match) return undefined;
  return match[1] ? { sign: match[2] === 'C' ? 1 : -1, delta: Number(match[1]) } : { sign: 0, delta: 50 };
}

/** Reads "rr25" or "bf10". */
export function parseStrategyKey(key: string): { kind: 'rr' | 'bf'; delta: number } | undefined {
  const match = STRATEGY_PATTERN.exec(key);
  return match ? { kind: match[1] as 'rr' | 'bf', delta: Number(match[2]) } : undefined;
}

/** A rank that orders pillar labels by strike: 10P, 25P, ATM, 25C, 10C. */
export function pillarRank(label: string): number {
  const { sign, delta } = parsePillar(label) ?? { sign: 0, delta: 50 };
  return sign * (50 - delta);
}

/** The deltas that a row quotes a risk reversal or butterfly at, nearest the money first. */
export const strategyDeltas = (row: object): number[] =>
  [...new Set(Object.keys(row).flatMap((key) => parseStrategyKey(key)?.delta ?? []))].sort((a, b) => b - a);
