// What a job declares is all that it reads, so nothing that the page leaves out can take its default in silence.
import { expect, test } from 'vitest';
import { PRESETS } from '../../src/state/presets/index.ts';
import { request } from '../../src/state/jobs/requests.ts';
import type { Trade, Workspace } from '../../src-worker/index.ts';
import { JOBS, type JobArgs, type JobName } from '../../src-worker/jobs/jobs.ts';
import { createContext } from '../../src-worker/models/open.ts';
import { finish } from '../../src-worker/numerics/task.ts';
import { FOLLOWED_JOBS } from '../../src-worker/preview/followers.ts';

const { market, triangle } = PRESETS['three-pairs'];
const shortened = (pair: Workspace['market']) => ({ ...pair, quotes: pair.quotes.slice(0, 1) });

/** Nothing here is at its default. */
const WHOLE: Workspace = {
  format: 1,
  market: shortened(market),
  triangle: triangle?.map(shortened),
  models: {
    heston: { v0: 0.006, periods: [{ kappa: 2, theta: 0.007, xi: 0.2, rho: -0.2 }] },
    slv: { mixing: 0.3 },
    rates: { domestic: { vol: 0.002 } },
    'schobel-zhu': { vol: 0.08 },
  },
  settings: { pde: { spotNodes: 30, factorNodes: 8, rateNodes: 5, timeSteps: 6 }, mc: { paths: 128, seed: 7 } },
};
const trade = { id: 'range', type: 'touch', kind: 'no-touch', lower: 1.06, upper: 1.14, expiry: '1M' } as const;
const trades: Trade[] = [trade];
const slv = { model: 'slv', trade } as const;

/** Every job that takes no model by argument, and one or two of each other kind. */
const SAMPLES: { [Name in JobName]?: JobArgs<Name> } = {
  market: {},
  vol: { expiry: '1M', strike: '25C' },
  repair: { method: 'fewest' },
  mimic: {},
  book: { trades },
  fixings: { trade, fixings: { every: 'week' } },
  payoff: { trade },
  smiles: { expiry: 0 },
  varianceSplit: {},
  dupireParts: { expiry: 0 },
  latticeParts: { expiry: 0, halfWidth: 4, place: 0 },
  latticeErrors: { expiry: 0, halfWidth: 4 },
  forwardParts: { expiry: 0, elapsed: 1 },
  descent: { expiry: 0, start: 'near', damping: -3, shown: 1 },
  pointSets: { side: 4, first: 1 },
  bridgedPath: { level: 1 },
  pathErrors: { expiry: 0, most: 256 },
  rollback: { expiry: 0, product: 'range', distance: 1, back: 0.5 },
  jointSummary: {},
  jointBatches: {
    trades: [{ id: 'cross', type: 'vanilla', underlying: 'EURJPY', option: 'call', strike: 165, expiry: '1M' }],
    model: 'lc',
    batches: [0],
    halvings: [],
  },
  memberPrices: { member: 'SLV, mixing 0.7', trades },
  memberLadders: { member: 'SLV, mixing 1', rungs: [{ trade }] },
  memberEvidence: { member: 'SLV OU, mixing 0.4' },
  rangeLimits: {},
  price: slv,
  batches: { ...slv, batches: [0], refinement: 1 },
  profile: { ...slv, greek: 'pv' },
};

test.each(Object.entries(SAMPLES))(
  '%s gives on its declared part what it gives on the whole workspace',
  (name, args) => {
    const run = (workspace: Workspace): unknown => {
      const result = finish<unknown>(JOBS[name as JobName].run(createContext(workspace), args as never));
      return name === 'market' ? { ...(result as object), milliseconds: 0 } : result;
    };
    expect(run(request(WHOLE, name as JobName, args).workspace)).toEqual(run(WHOLE));
  },
);

test('every job that takes no model by argument is among those', () => {
  const unnamed = Object.entries(JOBS).filter(([, { needs }]) => !needs.modelsIn && !needs.reads?.includes('triangle'));
  expect(unnamed.map(([name]) => name).filter((name) => !(name in SAMPLES))).toEqual([]);
});

test('the jobs that declare a preview are those that a drag can follow', () => {
  const declared = Object.entries(JOBS).flatMap(([name, { needs }]) => (needs.preview ? [name] : []));
  expect([...declared, 'market'].sort()).toEqual(Object.keys(FOLLOWED_JOBS).sort());
});
