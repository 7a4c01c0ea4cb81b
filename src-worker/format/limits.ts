/** Past any of these, input is refused at once. */
export const LIMITS = {
  expiries: 200,
  quotes: 50_000,
  trades: 10_000,
  fileBytes: 20_000_000,
  vol: 5,
  years: 50,
  curvePoints: 2_000,
  fixings: 2_000,
  exotics: 200,
  historyDays: 20_000,
  windows: 40,
  legs: 20,
  spotNodes: 2_000,
  factorNodes: 200,
  rateNodes: 41,
  /** Over all axes of one grid; each takes 64 bytes. */
  gridNodes: 8_000_000,
  /** Of one simulated path. */
  pathSteps: 20_000,
  timeSteps: 5_000,
  latticeHalfWidth: 1_000,
  paths: 2 ** 24,
  states: 41,
  formulaLength: 500,
} as const;

/** The newest workspace format that this version reads and the one that it writes. */
export const FORMAT = 1;
