// The normal draws of one block of paths: for each driver and step, one row of a normal a path.
import { Arena } from '../../kernels/arena.ts';
import { type BridgeStep, bridgeSteps } from '../../numerics/random/brownian-bridge.ts';
import { MersenneTwister, mixSeeds } from '../../numerics/random/mersenne.ts';
import { ScrambledSobol, SOBOL_DIMENSIONS } from '../../numerics/random/sobol.ts';
import type { MonteCarloSettings } from '../../workspace/settings.ts';

export type DrawSettings = Pick<MonteCarloSettings, 'generator' | 'seed' | 'brownianBridge' | 'antithetic'>;

export interface DrawNeeds {
  /** The Brownian motions of a path. */
  drivers: number;
  usesSingle?: boolean;
  usesStream?: boolean;
}

/** All the chance in one block of paths. */
export interface BlockDraws {
  /** The standard normals of a driver over the step that ends at `times[step]`. */
  at(driver: number, step: number): Float64Array;
  /** One more normal a path, for a state that is drawn once. It is drawn for a model that `usesSingle`. */
  readonly single: Float64Array;
  /** A stream for draws whose number is not known in advance. A model that reads it `usesStream`. */
  random: MersenneTwister;
  /** Of the short steps. */
  seed: number;
}

/** For a fit or a picture, which takes no settings of the user's but the seed. */
export const sobolDraws = (seed: number): DrawSettings => ({
  generator: 'sobol',
  seed,
  brownianBridge: true,
  antithetic: false,
});

export class Draws implements BlockDraws {
  readonly single: Float64Array;
  random = new MersenneTwister(0);
  seed = 0;
  private readonly arena: Arena;
  private readonly settings: DrawSettings;
  private readonly times: number[];
  private readonly rows: Float64Array[][];
  private readonly words: Int32Array;
  private readonly bridge: BridgeStep[];
  private readonly usesSingle: boolean;
  private sobol: ScrambledSobol[] = [];
  private batch = 0;

  static doublesFor = (times: number[], drivers: number, size: number): number =>
    (drivers * times.length + 3) * Arena.roomFor(size);

  constructor(
    arena: Arena,
    times: number[],
    { drivers, usesSingle = false }: DrawNeeds,
    size: number,
    settings: DrawSettings,
  ) {
    this.arena = arena;
    this.settings = settings;
    this.times = times;
    this.usesSingle = usesSingle;
    this.rows = Array.from({ length: drivers }, () => times.map(() => arena.doubles(size)));
    this.single = arena.doubles(size);
    const space = arena.doubles(size);
    this.words = new Int32Array(space.buffer, space.byteOffset, size);
    this.bridge = settings.brownianBridge ? bridgeSteps(times) : [];
  }

  at(driver: number, step: number): Float64Array {
    return this.rows[driver][step];
  }

  /** Draws `count` paths (a multiple of four) of a batch from index `first`. They depend on nothing else but the seed. */
  generate(batch: number, first: number, count: number): void {
    const { generator, seed, antithetic } = this.settings;
    const { kernels } = this.arena;
    const { rows, times, words } = this;
    if (generator === 'sobol' && (batch !== this.batch || !this.sobol.length)) {
      const scrambler = new MersenneTwister(mixSeeds(seed, batch, -1));
      this.sobol = Array.from(
        { length: Math.min(SOBOL_DIMENSIONS, rows.length * times.length) },
        (_, dimension) => new ScrambledSobol(dimension, scrambler),
      );
    }
    this.batch = batch;
    this.random = new MersenneTwister(mixSeeds(seed, batch, first));
    const fresh = antithetic ? count / 2 : count;
    let dimension = 0;
    // Past Sobol's dimensions the bridge adds only fine detail, and random draws do as well.
    const draw = ({ byteOffset: out }: Float64Array): void => {
      if (dimension < this.sobol.length) this.sobol[dimension].fill(words, antithetic ? first / 2 : first, fresh);
      else this.random.fill(words, fresh);
      dimension++;
      kernels.toNormals(fresh, words.byteOffset, out);
      if (antithetic) kernels.blend(fresh, -1, out, 0, out, 0, out, out + 8 * fresh);
    };
    if (this.usesSingle) draw(this.single);
    if (this.bridge.length) this.drawByBridge(count, draw);
    else times.forEach((_, step) => step && rows.forEach((row) => draw(row[step])));
    this.seed = this.random.word();
  }

  /** Draws each driver's path from its coarse shape to its fine detail, and then takes its steps. */
  private drawByBridge(count: number, draw: (row: Float64Array) => void): void {
    const { rows, times } = this;
    const { kernels } = this.arena;
    for (const { point, left, right, leftWeight, rightWeight, deviation } of this.bridge) {
      for (const row of rows) {
        draw(row[point]);
        kernels.blend(
          count,
          leftWeight,
          row[left].byteOffset,
          rightWeight,
          row[right].byteOffset,
          deviation,
          row[point].byteOffset,
          row[point].byteOffset,
        );
      }
    }
    for (const row of rows) {
      for (let step = times.length - 1; step > 0; step--) {
        const scale = 1 / Math.sqrt(times[step] - times[step - 1]);
        const here = row[step].byteOffset;
        kernels.blend(count, scale, here, -scale, row[step - 1].byteOffset, 0, here, here);
      }
    }
  }
}
