import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { explain, importTrades, parseWorkspace, price, type Workspace } from '../../src-worker/index.ts';
import type { Trade } from '../../src-worker/products/registry.ts';
import { tradeTable } from '../../src-worker/products/trade-table.ts';
import { request } from '../../src/state/jobs/requests.ts';
import { withOutsidePricesKept } from '../../src/state/outside-prices.ts';
import { expectNear } from '../support/assert.ts';
import { black, DOMESTIC, FLAT, forwardAt, VOL, withMarket } from '../support/flat.ts';

const TODAY = '2025-03-14';
const DATED = withMarket(FLAT, { valuationDate: TODAY });
const CALL = { id: 'A', type: 'vanilla', option: 'call', strike: 1.3, expiry: '1Y', notional: 2e6 } as const;
const MARKED = { ...CALL, outsidePrice: 90_000 };

async function read(header: string, ...lines: string[]): Promise<{ trades: Trade[]; notes: string }> {
  const list = [`Product;Expiry;Strike;Notional;Side;${header}`, ...lines.map((line) => `Call;1Y;1.3;2m;${line}`)];
  const { workspace, warnings } = await importTrades(list.join('\n'), { into: DATED });
  return { trades: workspace.trades ?? [], notes: warnings.map(({ message }) => message).join(' ') };
}

describe('a list’s marks', () => {
  it.each([
    ['MTM', 'Buy;90000', 90_000],
    ['Market value (USD k)', 'Buy;90', 90_000],
    ['PV EUR', 'Buy;72000', 90_000],
    ['MTM;MTM Ccy', 'Buy;72000;EUR', 90_000],
    ['MTM EUR;MTM USD', 'Buy;72000;90001', 90_001],
    ['Mark %', 'Buy;3.6', 90_000],
    ['Mark', 'Buy;3% USD', 78_000],
    ['Mark (pips)', 'Sell;450', -90_000],
    ['NPV', 'Sell;(90000)', -90_000],
    ['Premium', 'Buy;90000', undefined],
    ['Value, USD;SLV', 'Buy;90000;3.6', undefined],
  ])('reads %s of %s', async (header, line, outsidePrice) => {
    const [trade] = (await read(header, line)).trades;
    expect([trade.outsidePrice, trade.outsideDate]).toEqual([outsidePrice, outsidePrice && TODAY]);
  });

  it.each([
    ['MTM', 'Buy;#N/A', /not a number/],
    ['Mark', 'Buy;3.6', /too small/],
    ['MTM', 'Buy;-90000', /wrong sign/],
    ['MTM JPY', 'Buy;9000000', /no currency of/],
  ])('keeps the trade, and says why %s of %s is no price', async (header, line, cause) => {
    const { trades, notes } = await read(header, line);
    expect(trades.map(({ outsidePrice }) => outsidePrice)).toEqual([undefined]);
    expect(notes).toMatch(cause);
  });

  it('come back from an export as they were', async () => {
    const trades = [
      { ...MARKED, outsideDate: '2025-03-13' },
      { ...MARKED, id: 'B', outsidePrice: -0.125 },
      { ...CALL, id: 'C' },
    ];
    const { head, rows } = tradeTable(trades);
    const { workspace } = await importTrades(Papa.unparse([head, ...rows]), { into: DATED });
    expect(workspace.trades).toEqual(trades);
  });
});

describe('an outside price', () => {
  it('is compared with the price of its own day alone', () => {
    const pv = 2e6 * Math.exp(-DOMESTIC) * black(1, forwardAt(1), 1.3, VOL * VOL);
    expectNear(
      price({ ...FLAT, trades: [MARKED] }, { models: ['bs'] }).results[0].difference ?? NaN,
      90_000 - pv,
      1e-3,
    );
    const stale = price({ ...DATED, trades: [{ ...MARKED, outsideDate: '2025-03-13' }] }, { models: ['bs'] });
    expect(stale.results[0]).not.toHaveProperty('difference');
    expect(stale.warnings.map(({ code }) => code)).toContain('outside-stale');
  });

  it('is refused on a leg and on an exotic quote', () => {
    const legs = [{ type: 'forward', strike: 1, outsidePrice: 1 }];
    expect(() => parseWorkspace({ ...FLAT, trades: [{ id: 'S', type: 'structure', expiry: 1, legs }] })).toThrow(
      /outsidePrice/,
    );
    expect(() => parseWorkspace(withMarket(FLAT, { exotics: [{ ...MARKED, price: 1 }] }))).toThrow(/outsidePrice/);
  });

  it('is no term of the trade', () => {
    const keyOf = (trade: Trade): string => request(FLAT, 'price', { trade, model: 'lv' }).key;
    expect(keyOf(MARKED)).toBe(keyOf(CALL));
    const before = { ...DATED, trades: [{ ...MARKED, strike: 1.2, expiry: '2025-03-17' }] };
    const after = {
      ...withMarket(before, { valuationDate: '2025-03-18' }),
      trades: [{ ...before.trades[0], outsidePrice: 1 }],
    };
    expect(explain(before, after, { model: 'bs' }).total.parts.trades).toBe(0);
  });

  it('follows the notional, stays with its day, and ends with any other term', () => {
    const before = { ...DATED, trades: [MARKED] };
    const edited = (next: Workspace): Trade | undefined => withOutsidePricesKept(before, next).workspace.trades?.[0];
    expect(edited({ ...DATED, trades: [{ ...MARKED, notional: -1e6 }] })?.outsidePrice).toBe(-45_000);
    expect(edited({ ...DATED, trades: [{ ...MARKED, id: 'B' }] })?.outsidePrice).toBe(90_000);
    expect(edited(withMarket(before, { spot: 1.26 }))).toBe(MARKED);
    expect(edited(withMarket(before, { valuationDate: '2025-03-17' }))?.outsideDate).toBe(TODAY);
    expect(edited(withMarket(before, { underlying: 'GBPUSD' }))).toEqual(CALL);
    const { workspace, note } = withOutsidePricesKept(before, { ...DATED, trades: [{ ...MARKED, strike: 1.31 }] });
    expect(workspace.trades).toEqual([{ ...CALL, strike: 1.31 }]);
    expect(note).toMatch(/“A” was for other terms/);
  });
});
