import { KERNELS_BASE64 } from './binary.generated.ts';
import type { Kernels } from './signatures.ts';

const PAGE_BYTES = 65_536;
/** Each array starts on a cache line. */
const LINE_BYTES = 64;
/** The kernels' own constants live below this address. */
const RESERVED_BYTES = 16_384;
/** An arena is never smaller, so that one that is kept serves most later jobs. */
const SMALLEST_BYTES = 4 * 2 ** 20;
/** Idle arenas are kept, the latest first. These two bound the memory that they hold to 192 MB. */
const LARGEST_KEPT_BYTES = 64 * 2 ** 20;
const MOST_KEPT = 3;

let compiled: WebAssembly.Module | undefined;
let idle: Arena[] = [];

function decodeKernels(): Uint8Array<ArrayBuffer> {
  const text = atob(KERNELS_BASE64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** One instance of the kernels, with a memory that never grows: growing slows every typed array in the thread. */
export class Arena {
  readonly kernels: Kernels;
  private readonly buffer: ArrayBuffer;
  private top = RESERVED_BYTES;

  private constructor(bytes: number) {
    compiled ??= new WebAssembly.Module(decodeKernels());
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    this.kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
    this.buffer = memory.buffer;
  }

  /** The doubles that an array of this length may use up, with the padding that aligns the next one. */
  static roomFor = (length: number): number => length + LINE_BYTES / 8;

  /** An arena with room for `doubles`. Its arrays are valid until `release`. */
  static borrow(doubles: number): Arena {
    const bytes = Math.max(SMALLEST_BYTES, 8 * doubles + 2 * RESERVED_BYTES);
    const arena = idle.find(({ buffer }) => buffer.byteLength >= bytes) ?? new Arena(bytes);
    idle = idle.filter((other) => other !== arena);
    return arena;
  }

  /** A zeroed array, with `margin` more zeros either side of it. */
  doubles(length: number, margin = 0): Float64Array {
    const whole = this.take(length + 2 * margin).fill(0);
    return margin ? whole.subarray(margin, margin + length) : whole;
  }

  /** Copies `values` in, and gives their address. */
  place(values: ArrayLike<number>): number {
    const copy = this.take(values.length);
    copy.set(values);
    return copy.byteOffset;
  }

  private take(length: number): Float64Array {
    const array = new Float64Array(this.buffer, this.top, length);
    this.top += Math.ceil(array.byteLength / LINE_BYTES) * LINE_BYTES;
    return array;
  }

  release(): void {
    this.top = RESERVED_BYTES;
    if (this.buffer.byteLength <= LARGEST_KEPT_BYTES) idle = [this, ...idle].slice(0, MOST_KEPT);
  }
}
