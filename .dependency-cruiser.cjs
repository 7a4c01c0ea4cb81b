/** A folder of the engine imports only from those before it. */
const LAYERS = [
  'numerics',
  'kernels',
  'workspace',
  'market',
  'import',
  'smile',
  'products',
  'engines',
  'models',
  'analysis',
];

/** What the page may run itself: the workspace's format, a text decoder, a task's shapes, and the mean of a simulation's batches. */
const OPEN_TO_THE_PAGE = '^src-worker/(workspace/|import/text\\.ts|numerics/(task|batches)\\.ts)';

module.exports = {
  forbidden: [
    ...LAYERS.map((layer, index) => ({
      name: `${layer}-imports-only-from-above`,
      severity: 'error',
      from: { path: `^src-worker/${layer}/` },
      to: { path: '^src', pathNot: `^src-worker/(${LAYERS.slice(0, index + 1).join('|')})/` },
    })),
    {
      name: 'engine-stands-alone',
      severity: 'error',
      from: { path: '^src-worker/' },
      to: { path: '^(src/|src-cli/|node_modules/(react|zustand|plotly))' },
    },
    {
      name: 'engine-needs-no-node',
      severity: 'error',
      from: { path: '^src(-worker)?/' },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'page-computes-in-workers',
      severity: 'error',
      from: { path: '^src/' },
      to: { path: '^src-(worker|cli)/', pathNot: OPEN_TO_THE_PAGE, dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'format-needs-no-numerics',
      severity: 'error',
      from: { path: '^src-worker/workspace/' },
      to: { path: '^src-worker/(numerics|kernels)/' },
    },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
