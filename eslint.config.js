import js from '@eslint/js';
import hooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

const HABITS = [
  {
    selector:
      ':not(ExpressionStatement, ForStatement, SequenceExpression) > :matches(AssignmentExpression, UpdateExpression)',
    message: 'Give a side effect a statement of its own.',
  },
  {
    selector: 'VariableDeclarator[id.type="ArrayPattern"] > ArrayExpression.init',
    message: 'Declare one name at a time.',
  },
  {
    selector: 'AssignmentExpression[left.type="ArrayPattern"] > ArrayExpression.right',
    message: 'Assign one name at a time.',
  },
  { selector: 'UnaryExpression[operator="+"]', message: 'Write Number(…).' },
];

export default typescript.config(
  { ignores: ['dist', 'bench/build', 'test-results', 'playwright-report', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      'prefer-const': ['error', { destructuring: 'all' }],
      // One step a line.
      'no-nested-ternary': 'error',
      'no-multi-assign': 'error',
      'no-sequences': 'error',
      'one-var': ['error', 'never'],
      'no-restricted-syntax': ['error', ...HABITS],
      'id-denylist': ['error', 'own', 'tmp', 'temp', 'stuff', 'thing'],
      'max-params': ['error', 5],
      'max-depth': ['error', 4],
    },
  },
  { files: ['src*/**'], rules: { 'max-lines': ['error', 300] } },
  // WebAssembly takes only numbers, so its arguments cannot be named by an object.
  { files: ['src-worker/kernels/assembly/**'], rules: { 'max-params': 'off' } },
  { files: ['src/**'], ...hooks.configs.flat.recommended },
);
