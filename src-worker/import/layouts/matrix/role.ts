import type { Entry } from '../../reading.ts';

/** What a column's header says of every figure under it. */
export type Role = Pick<Entry, 'key' | 'level' | 'side' | 'unit' | 'pair' | 'negated'>;
