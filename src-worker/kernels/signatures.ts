// The functions of `assembly/`, as their callers see them. Each is described where it is written.

/** An array's `byteOffset` in the arena. */
type Address = number;
/** WebAssembly has no booleans. */
type Flag = 0 | 1;

export interface Kernels {
  // assembly/sweeps.ts
  setShape(rowCount: number, lanes: number, used: number): void;
  setStorage(weights: Address, lower: Address, upper: Address, scratch: Address): void;
  weighSpot(first: number, end: number, transposed: Flag, stencil: Address, local: Address): void;
  factorSpot(variance: Address, drift: Address, weight: number): void;
  solveSpot(source: Address, out: Address): void;
  solveAxis(size: number, stride: number, factors: Address, source: Address, out: Address): void;
  loadAxis(bands: Address, withSpot: Address, fieldShare: number, axisShare: number, mixedShare: number): void;
  applyAxis(stride: number, quanto: Flag, baseShare: number, field: Address, base: Address, out: Address): void;
  sumLanes(weights: Address, absolute: Flag, field: Address, out: Address): void;

  // assembly/paths.ts
  toNormals(count: number, words: Address, out: Address): void;
  stepSpot(
    count: number,
    table: Address,
    size: number,
    origin: number,
    density: number,
    core: number,
    noise: Address,
    variance: Address,
    expected: Address,
    spots: Address,
    vols: Address,
  ): Flag;
  readVols(
    count: number,
    table: Address,
    size: number,
    origin: number,
    density: number,
    core: number,
    spots: Address,
    less: Address,
    vols: Address,
  ): void;
  correlate(
    count: number,
    firstVols: Address,
    firstRoot: number,
    secondVols: Address,
    secondRoot: number,
    crossVols: Address,
    crossRoot: number,
    shift: number,
    firstNormals: Address,
    secondNormals: Address,
    noise: Address,
  ): void;

  // assembly/variance.ts
  drawQuadratic(
    count: number,
    meanBase: number,
    decay: number,
    spreadBase: number,
    spreadSlope: number,
    levels: Address,
    normals: Address,
    ends: Address,
    ratios: Address,
  ): void;
  drawExponential(
    count: number,
    meanBase: number,
    decay: number,
    tails: Address,
    cells: number,
    lowest: number,
    density: number,
    levels: Address,
    normals: Address,
    ends: Address,
    ratios: Address,
  ): void;
  finishVariance(
    count: number,
    meanBase: number,
    decay: number,
    expectedBase: number,
    expectedSlope: number,
    weight: number,
    levels: Address,
    normals: Address,
    noise: Address,
    variance: Address,
    expected: Address,
  ): void;

  // assembly/blend.ts
  blend(
    count: number,
    a: number,
    first: Address,
    b: number,
    second: Address,
    c: number,
    third: Address,
    out: Address,
  ): void;

  // assembly/dupire.ts
  evolvePrices(
    nodes: number,
    lanes: number,
    origin: number,
    degree: number,
    step: number,
    pointSource: number,
    series: Address,
    scheme: Address,
    variance: Address,
    shocks: Address,
    scratch: Address,
    state: Address,
    total: Address,
  ): void;

  // assembly/fourier.ts
  sumFourier(
    v0: number,
    count: number,
    periods: Address,
    strikes: number,
    logStrikes: Address,
    parameters: number,
    deviation: number,
    step: number,
    tolerance: number,
    maxNodes: number,
    scratch: Address,
    sums: Address,
  ): Flag;
}
