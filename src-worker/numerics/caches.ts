// The three ways in which anything is remembered. None may change a result.

/** A map that forgets its least recently used entries. */
export class Recent<Value> {
  private readonly entries = new Map<string, Value>();
  private readonly capacity: number;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  get(key: string): Value | undefined {
    const value = this.entries.get(key);
    return value === undefined ? undefined : this.set(key, value);
  }

  set(key: string, value: Value): Value {
    this.entries.delete(key);
    this.entries.set(key, value);
    if (this.entries.size > this.capacity) this.entries.delete(this.entries.keys().next().value ?? '');
    return value;
  }

  obtain(key: string, compute: () => Value): Value {
    return this.get(key) ?? this.set(key, compute());
  }
}

/** A function of an immutable object, computed once for as long as that object lives. */
export function oncePer<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new WeakMap<Key, Value>();
  return (key) => {
    if (!values.has(key)) values.set(key, compute(key));
    return values.get(key) as Value;
  };
}

let identities = 0;

/** A number that stands for an immutable object in a cache's key. */
export const identify = oncePer((_: object): number => {
  identities++;
  return identities;
});

/** Two 32-bit multiplicative hashes and the length: a long chain's text would make every key a megabyte. */
export function digest(text: string): string {
  let a = 0x811c9dc5;
  let b = 0x9e3779b9;
  for (let i = 0; i < text.length; i++) {
    a = Math.imul(a ^ text.charCodeAt(i), 0x01000193);
    b = Math.imul((b << 13) | (b >>> 19), 0x85ebca6b) + text.charCodeAt(i);
  }
  return `${a >>> 0}.${b >>> 0}.${text.length}`;
}
