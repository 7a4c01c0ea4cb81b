const SIZE = 624;
const SHIFT = 397;

/** MT19937 (Matsumoto and Nishimura, 1998). */
export class MersenneTwister {
  private readonly state = new Int32Array(SIZE);
  private used = SIZE;

  constructor(seed: number) {
    const { state } = this;
    state[0] = seed;
    for (let i = 1; i < SIZE; i++) state[i] = Math.imul(1812433253, state[i - 1] ^ (state[i - 1] >>> 30)) + i;
  }

  /** The next 32 bits. */
  word(): number {
    if (this.used === SIZE) this.twist();
    const word = temper(this.state[this.used]) >>> 0;
    this.used++;
    return word;
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    return (this.word() + 0.5) / 2 ** 32;
  }

  fill(words: Int32Array, count: number): void {
    const { state } = this;
    for (let at = 0; at < count;) {
      if (this.used === SIZE) this.twist();
      const run = Math.min(count - at, SIZE - this.used);
      for (let i = 0, from = this.used; i < run; i++) words[at + i] = temper(state[from + i]);
      at += run;
      this.used += run;
    }
  }

  private twist(): void {
    const { state } = this;
    // Three ranges, so that no index has to wrap.
    for (let i = 0; i < SIZE - SHIFT; i++) state[i] = state[i + SHIFT] ^ twisted(state[i], state[i + 1]);
    for (let i = SIZE - SHIFT; i < SIZE - 1; i++) state[i] = state[i + SHIFT - SIZE] ^ twisted(state[i], state[i + 1]);
    state[SIZE - 1] = state[SHIFT - 1] ^ twisted(state[SIZE - 1], state[0]);
    this.used = 0;
  }
}

function twisted(word: number, next: number): number {
  const joined = (word & 0x80000000) | (next & 0x7fffffff);
  return (joined >>> 1) ^ (-(joined & 1) & 0x9908b0df);
}

function temper(word: number): number {
  word ^= word >>> 11;
  word ^= (word << 7) & 0x9d2c5680;
  word ^= (word << 15) & 0xefc60000;
  return word ^ (word >>> 18);
}

/** One well-mixed seed from several whole numbers, so that each stream of a simulation has its own. */
export function mixSeeds(...parts: number[]): number {
  return parts.reduce((seed, part) => {
    const spread = Math.imul(seed ^ (part + 0x9e3779b9), 0x85ebca6b);
    const mixed = Math.imul(spread ^ (spread >>> 13), 0xc2b2ae35);
    return mixed ^ (mixed >>> 16);
  }, 0x2545f491);
}
