/**
 * The sums of one batch. Under a heavy tail, a few paths that may never be drawn hold much of a call's value, and the
 * batches then understate their own error. Spot's excess over its forward has the same tail and a mean of zero, so
 * each output is regressed on it.
 */
export class Tally {
  private readonly totals: Float64Array;
  private readonly products: Float64Array;
  private paths = 0;
  private excess = 0;
  private excessTotal = 0;
  private excessSquares = 0;

  constructor(outputs: number) {
    this.totals = new Float64Array(outputs);
    this.products = new Float64Array(outputs);
  }

  /** Begins a path on which deflated spot, over its forward, is 1 + `excess`. */
  nextPath(excess: number): void {
    this.paths++;
    this.excess = excess;
    this.excessTotal += excess;
    this.excessSquares += excess * excess;
  }

  /** Counts paths that are paid together, and so take no control. */
  addPaths(count: number): void {
    this.paths += count;
  }

  pay(output: number, value: number): void {
    this.totals[output] += value;
    this.products[output] += value * this.excess;
  }

  /** Each output's mean, with the share `control` of the regression's correction. */
  means(control: number): Float64Array {
    const meanExcess = this.excessTotal / this.paths;
    const spread = this.excessSquares - this.excessTotal * meanExcess;
    return this.totals.map((total, k) => {
      const slope = control && spread > 0 ? (this.products[k] - total * meanExcess) / spread : 0;
      return total / this.paths - control * slope * meanExcess;
    });
  }
}
