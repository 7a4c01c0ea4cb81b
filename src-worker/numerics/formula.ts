import * as math from 'mathjs/number';

const FUNCTIONS = ['max', 'min', 'abs', 'sqrt', 'exp', 'log', 'pow', 'floor', 'ceil'];
const OPERATORS = ['+', '-', '*', '/', '^', '<', '<=', '>', '>=', '==', '!=', 'and', 'or', 'not'];

/** mathjs reads a − 8% as a calculator does, a × 0.92. So % goes in as its factorial sign, which binds to one operand. */
const PERCENT = '!';

type Evaluate = (value: number) => number;
let parser: ((text: string) => math.MathNode) | undefined;

const APPLY: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b) => a ** b,
  '<': (a, b) => Number(a < b),
  '<=': (a, b) => Number(a <= b),
  '>': (a, b) => Number(a > b),
  '>=': (a, b) => Number(a >= b),
  '==': (a, b) => Number(a === b),
  '!=': (a, b) => Number(a !== b),
  and: (a, b) => Number(!!a && !!b),
  or: (a, b) => Number(!!a || !!b),
  not: (_, b) => Number(!b),
};

/** Only the node kinds named here can run, so a formula that arrives in a link can do nothing but arithmetic. */
function compile(node: math.MathNode, variable: string | undefined): Evaluate {
  const inner = (other: math.MathNode): Evaluate => compile(other, variable);
  if (math.isParenthesisNode(node)) return inner(node.content);
  if (math.isConstantNode(node) && typeof node.value === 'number') return () => node.value as number;
  if (math.isSymbolNode(node)) {
    if (node.name.toUpperCase() === variable) return (value) => value;
    throw new Error(`"${node.name}" is not known${variable ? `; the only variable is ${variable}` : ''}`);
  }
  if (math.isConditionalNode(node)) {
    const [condition, yes, no] = [node.condition, node.trueExpr, node.falseExpr].map(inner);
    return (value) => (condition(value) ? yes(value) : no(value));
  }
  if (math.isRelationalNode(node)) {
    const signs: Record<string, string> = {
      smaller: '<',
      smallerEq: '<=',
      larger: '>',
      largerEq: '>=',
      equal: '==',
      unequal: '!=',
    };
    const terms = node.params.map(inner);
    return (value) => {
      // Each term once: a middle term worked out twice would double the work at every level of nesting.
      const values = terms.map((term) => term(value));
      return Number(node.conditionals.every((name, i) => APPLY[signs[name]](values[i], values[i + 1])));
    };
  }
  if (math.isOperatorNode(node) && node.op === PERCENT) {
    const amount = inner(node.args[0]);
    return (value) => amount(value) / 100;
  }
  if (math.isOperatorNode(node) && OPERATORS.includes(node.op)) {
    if (node.implicit) throw new Error('write * between two factors');
    const operate = APPLY[node.op];
    const [left, right] = node.args.length === 1 ? [(): number => 0, inner(node.args[0])] : node.args.map(inner);
    return (value) => operate(left(value), right(value));
  }
  if (math.isFunctionNode(node) && FUNCTIONS.includes(node.fn.name)) {
    const { name } = node.fn;
    const fixedCount = name === 'pow' ? 2 : 1;
    const wanted = name === 'max' || name === 'min' ? Math.max(2, node.args.length) : fixedCount;
    if (node.args.length !== wanted)
      throw new Error(`${name} takes ${wanted === 1 ? 'one argument' : 'two arguments'}`);
    const call = Math[name as 'max'];
    const terms = node.args.map(inner);
    return (value) => call(...terms.map((term) => term(value)));
  }
  throw new Error(`only numbers, arithmetic, comparisons, "a ? b : c" and ${FUNCTIONS.join(', ')} are allowed`);
}

/** mathjs binds `not` tighter than a comparison. This brackets all that follows it, up to the next looser word or sign. */
function bracketNegations(text: string): string {
  /** For each bracket that is open, the `not`s inside it that have yet to end. */
  const pending = [0];
  const close = (): string => ')'.repeat(pending.splice(-1, 1, 0)[0] ?? 0);
  const rewritten = text.replace(/\b(?:not|and|or)\b|[(),?:]/g, (token) => {
    if (token === 'not') {
      pending[pending.length - 1]++;
      return 'not(';
    }
    if (token === '(') {
      pending.push(0);
      return token;
    }
    const closed = close() + token;
    if (token === ')') pending.pop();
    return closed;
  });
  return rewritten + close();
}

/** A formula as a function of its one variable, if it has one. Throws an Error that says what is wrong with the text. */
export function compileFormula(text: string, variable?: string): Evaluate {
  parser ??= math.create({ parseDependencies: math.parseDependencies }).parse;
  if (!text.trim()) throw new Error('it is empty');
  if (/!(?!=)/.test(text)) throw new Error('"!" is only allowed in "!="; write "not" to negate');
  // A fault in the text as typed is reported at its own place, and not at that in the rewritten text.
  parser(text.replaceAll('%', ' '));
  return compile(parser(bracketNegations(text).replaceAll('%', `${PERCENT} `)), variable);
}
