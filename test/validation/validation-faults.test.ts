// Puts a fault into the engine, and sees that validation finds it.
import { afterEach, expect, it, vi } from 'vitest';
import type { Workspace } from '../../src-worker/index.ts';
import { peg, steepOvernight } from '../support/rough-markets.ts';

type Fault = [module: string, replacement: object];

const faulted: string[] = [];
afterEach(() => {
  for (const module of faulted.splice(0)) vi.doUnmock(module);
  vi.resetModules();
});

async function statusOf(id: string, market: Workspace['market'], faults: Fault[] = []): Promise<string> {
  vi.resetModules();
  for (const [module, replacement] of faults) {
    faulted.push(module);
    vi.doMock(module, async (load) => ({ ...(await load<object>()), ...replacement }));
  }
  const { GREEK_CHECKS } = await import('../../src-worker/validation/greeks.ts');
  const { IDENTITY_CHECKS } = await import('../../src-worker/validation/identities.ts');
  const { LIFE_CHECKS } = await import('../../src-worker/validation/life.ts');
  const { createContext } = await import('../../src-worker/models/open.ts');
  const { finish } = await import('../../src-worker/numerics/task.ts');
  const [check] = [...GREEK_CHECKS, ...IDENTITY_CHECKS, ...LIFE_CHECKS].filter((known) => known.id === id);
  return finish(check.run(createContext({ format: 1, market, settings: { mc: { paths: 8192 } } }), 'lv')).status;
}

it('fails a grid that reads a steep first day only at its nodes', async () => {
  const market = steepOvernight(0.08, 1.6, -0.3);
  expect(await statusOf('greeks-strikes', market)).toBe('pass');
  const { sampleCubic } = await import('../../src-worker/numerics/interpolation.ts');
  const { anchoredNodes } = await import('../../src-worker/numerics/grids.ts');
  const atNodes: typeof sampleCubic = (...given) => {
    const vols = sampleCubic(...given);
    vols.set(vols.map((vol) => vol * vol));
    return vols;
  };
  const unfocused: typeof anchoredNodes = (anchor, span, foci, ...counts) =>
    anchoredNodes(
      anchor,
      span,
      foci.filter(({ weight }) => weight >= 0.5),
      ...counts,
    );
  const faults: Fault[] = [
    ['../../src-worker/engines/pde/node-vols.ts', { nodeVariances: atNodes }],
    ['../../src-worker/numerics/grids.ts', { anchoredNodes: unfocused }],
  ];
  expect(await statusOf('greeks-strikes', market, faults)).toBe('fail');
});

it('fails a delivery date that bends the path of spot', async () => {
  const market = steepOvernight(0.1, 1, -0.1, 0.04);
  expect(await statusOf('late-delivery', market)).toBe('pass');
  const { TradeContext } = await import('../../src-worker/contracts/trade-context.ts');
  // Only a vanilla goes by the forward to its delivery; here every trade does.
  class AsVanilla extends TradeContext {
    constructor(...[trade, ...rest]: ConstructorParameters<typeof TradeContext>) {
      super({ ...trade, type: 'vanilla', option: 'call', strike: 1 }, ...rest);
    }
  }
  expect(
    await statusOf('late-delivery', market, [
      ['../../src-worker/contracts/trade-context.ts', { TradeContext: AsVanilla }],
    ]),
  ).toBe('fail');
});

it('fails a bump that crosses today’s fixing, and a trade that is dropped before it pays', async () => {
  const market = steepOvernight(0.1, 1, -0.1);
  const { buildContract } = await import('../../src-worker/contracts/build.ts');
  const forgetful: typeof buildContract = (...given) => ({ ...buildContract(...given), edges: [], settled: 0 });
  for (const check of ['fixing-day', 'until-paid']) {
    expect(await statusOf(check, market)).toBe('pass');
    expect(await statusOf(check, market, [['../../src-worker/contracts/build.ts', { buildContract: forgetful }]])).toBe(
      'fail',
    );
    vi.doUnmock('../../src-worker/contracts/build.ts');
  }
});

it('fails paths that take long steps across a peg', async () => {
  const market = peg(0.0035, 0.45, 0.3);
  expect(await statusOf('one-fixing', market)).toBe('pass');
  const { COLUMNS, localTable } = await import('../../src-worker/engines/monte-carlo/steps/local-table.ts');
  const byEuler: typeof localTable = (...given) => {
    const table = localTable(...given);
    for (let at = 0; at < table.values.length; at += COLUMNS) table.values.set([0, 0, 1e9], at + 1);
    return table;
  };
  expect(
    await statusOf('one-fixing', market, [
      ['../../src-worker/engines/monte-carlo/steps/local-table.ts', { localTable: byEuler }],
    ]),
  ).toBe('fail');
});
