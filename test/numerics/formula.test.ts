import { describe, expect, it } from 'vitest';
import { compileFormula } from '../../src-worker/numerics/formula.ts';

describe('a formula', () => {
  it.each([
    ['max(S - 1, 0, 0.5)', 1],
    ['-S^2', -4],
    ['2^3^2 / s', 256],
    ['1 < S <= 2', 1],
    ['1 < S < 2', 0],
    ['S > 1 and not (S == 3) ? sqrt(8 * S) : 0', 4],
    ['floor(S / 3) + ceil(0.2) + abs(-S) + pow(S, 3) + log(exp(0))', 11],
    ['S - 50%', 1.5],
    ['max(50% * S - 25%, 0)', 0.75],
    ['(S + 48)% == 50%', 1],
    ['not S > 3', 1],
    ['S > 1 and not S > 1.1', 0],
    ['not S > 1 or S > 1.5', 1],
    ['not not S - 2 ? 5 : max(not S < 1, 0.5)', 1],
  ])('reads %s', (text, expected) => {
    expect(compileFormula(text, 'S')(2)).toBe(expected);
  });

  it.each([
    '',
    'K',
    '2 S',
    'S = 1',
    'f(x) = x',
    'S; S',
    '"1"',
    '[S]',
    '{a: S}',
    'S!',
    '7 % 2',
    'not',
    '1:9',
    'S.constructor',
    'S["constructor"]',
    'constructor(S)',
    'max.constructor("1")()',
    'evaluate("1")',
    'import(S)',
    'log(S, 2)',
    'max(S)',
    '(S',
  ])('refuses %j', (text) => {
    expect(() => compileFormula(text, 'S')).toThrow();
  });

  it('works out each term of nested comparisons once', () => {
    let reads = 0;
    const valueOf = () => {
      reads++;
      return reads;
    };
    const counted = { valueOf } as unknown as number;
    compileFormula(`${'-1<('.repeat(12)}S+0${')<9'.repeat(12)}`, 'S')(counted);
    expect(reads).toBe(1);
  });
});
