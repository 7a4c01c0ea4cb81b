// Sobol points, with direction numbers made here: primitive polynomials in order of degree, and for each the starting
// numbers, of a few seeded draws, that give the best two-dimensional projections against its neighbours.
import { MersenneTwister } from './mersenne.ts';

/** Points up to 2²⁴ are distinct. */
const BITS = 24;
export const SOBOL_DIMENSIONS = 96;

const degreeOf = (polynomial: number): number => 31 - Math.clz32(polynomial);

/** Over GF(2): x has order 2ᵈ − 1 modulo the polynomial. */
function isPrimitive(polynomial: number): boolean {
  const degree = degreeOf(polynomial);
  let power = 1;
  let order = 0;
  do {
    power <<= 1;
    if (power >> degree) power ^= polynomial;
    order++;
  } while (power !== 1);
  return order === 2 ** degree - 1;
}

function directionsFor(polynomial: number, random: MersenneTwister): Int32Array {
  const degree = degreeOf(polynomial);
  const directions = new Int32Array(BITS);
  for (let k = 0; k < BITS; k++) {
    if (k < degree) directions[k] = (random.word() | 1) << (31 - k);
    else {
      directions[k] = directions[k - degree] >>> degree;
      for (let j = 1; j <= degree; j++) if ((polynomial >> (degree - j)) & 1) directions[k] ^= directions[k - j];
    }
  }
  return directions;
}

/** Row r of a generator matrix: digit r of each of the first `bits` direction numbers. */
const rowsOf = (directions: Int32Array, bits: number): number[] =>
  Array.from({ length: bits }, (_, r) =>
    directions.subarray(0, bits).reduce((row, direction, k) => row | (((direction >>> (31 - r)) & 1) << k), 0),
  );

/** The t of the net that two dimensions form over their first points: 0 is perfect. */
function netDefect(first: number[], second: number[]): number {
  const bits = first.length;
  let strength = bits;
  const basis = new Int32Array(bits);
  const enters = (row: number): boolean => {
    while (row && basis[degreeOf(row)]) row ^= basis[degreeOf(row)];
    if (row) basis[degreeOf(row)] = row;
    return row !== 0;
  };
  for (let taken = 1; taken < strength; taken++) {
    basis.fill(0);
    for (let r = 0; r < taken; r++) enters(first[r]);
    let others = 0;
    while (taken + others < strength && enters(second[others])) others++;
    strength = taken + others;
  }
  return bits - strength;
}

const table: { directions: Int32Array; rows: number[] }[] = [];
const CHECKED_BITS = 11;
const chooser = new MersenneTwister(1967);
let polynomial = 1;

function directionNumbers(dimension: number): Int32Array {
  while (table.length <= dimension) {
    let candidates: Int32Array[] = [Int32Array.from({ length: BITS }, (_, k) => 1 << (31 - k))];
    if (table.length) {
      do polynomial += 2;
      while (!isPrimitive(polynomial));
      candidates = Array.from({ length: 8 }, () => directionsFor(polynomial, chooser));
    }
    const neighbours = table.filter((_, d) => d < 6 || d >= table.length - 3);
    const scored = candidates.map((directions) => {
      const rows = rowsOf(directions, CHECKED_BITS);
      return {
        directions,
        rows,
        defect: neighbours.reduce((total, other) => total + 2 ** netDefect(other.rows, rows), 0),
      };
    });
    table.push(scored.reduce((best, candidate) => (candidate.defect < best.defect ? candidate : best)));
  }
  return table[dimension].directions;
}

/** The scramble's matrix, written again for each dimension. */
const columns = new Int32Array(BITS);

/** One dimension under Matoušek's random linear scramble and a digital shift: each point is uniform, and the net is kept. */
export class ScrambledSobol {
  private readonly directions: number[] = [];
  private readonly shift: number;

  constructor(dimension: number, random: MersenneTwister) {
    for (let r = 0; r < BITS; r++) columns[r] = (random.word() | 0x80000000) >>> r;
    const plain = directionNumbers(dimension);
    for (let k = 0; k < BITS; k++) {
      let mixed = 0;
      // Each digit that is set adds its column, and direction k has only k + 1 digits.
      for (let r = 0; r <= k; r++) mixed ^= columns[r] & ((plain[k] << r) >> 31);
      this.directions.push(mixed);
    }
    this.shift = random.word() | 0;
  }

  /** `count` points from index `first`, in Gray-code order, as 32-bit words. */
  fill(words: Int32Array, first: number, count: number): void {
    const { directions } = this;
    let word = this.shift;
    for (let gray = first ^ (first >>> 1), k = 0; gray; gray >>>= 1, k++) if (gray & 1) word ^= directions[k];
    for (let i = 0; i < count; i++) {
      words[i] = word;
      word ^= directions[31 - Math.clz32((first + i + 1) & -(first + i + 1))];
    }
  }
}
