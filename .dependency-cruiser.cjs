/** A folder imports only from itself and from the layers before its own. The folders of one layer are independent. */
const ENGINE = [
  'numerics',
  'kernels',
  'format',
  'products',
  'workspace',
  'market',
  'import',
  'smile',
  'contracts',
  'engines',
  'models',
  'pricing',
  'risk|history',
  'range',
  'quote|triangle',
  'reports',
  'pictures|repair|moving|validation',
  'preview|methods',
  'jobs',
];
const PAGE = ['text', 'state', 'parts', 'shared', 'market', 'views', 'shell'];

/** What the page may run itself: the workspace's format, and a few small functions that need no market. */
const OPEN_TO_THE_PAGE = [
  '^src-worker/(format|products|workspace)/',
  '^src-worker/quote/(choices|two-way|words)\\.ts',
  '^src-worker/numerics/(arrays|caches|formula|task|random/batches)\\.ts',
  '^src-worker/(import/text|import/trades/(product-words|mark-units)|import/words/(numbers|quantities)|risk/totals|range/(family|span|words))\\.ts',
];

const layerRules = (root, layers) =>
  layers.flatMap((layer, index) =>
    layer.split('|').map((folder) => ({
      name: `${root}/${folder}-imports-only-from-above`,
      severity: 'error',
      from: { path: `^${root}/${folder}/` },
      to: {
        path: `^${root}/`,
        pathNot: `^${root}/(${[...layers.slice(0, index), folder].join('|')})/`,
      },
    })),
  );

module.exports = {
  forbidden: [
    ...layerRules('src-worker', ENGINE),
    ...layerRules('src', PAGE),
    {
      name: 'views-stand-apart',
      severity: 'error',
      from: { path: '^src/views/([^/]+)/' },
      to: { path: '^src/views/', pathNot: '^src/views/$1/' },
    },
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
      name: 'open-code-loads-no-more',
      severity: 'error',
      from: { path: OPEN_TO_THE_PAGE },
      to: { path: '^src', pathNot: OPEN_TO_THE_PAGE, dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
