import { expect, it } from 'vitest';
import { delimited } from '../../src-worker/format/delimited.ts';
import { holdsTrades } from '../../src-worker/import/trades/read.ts';
import { importTrades } from '../../src-worker/index.ts';
import { tradeTable } from '../../src-worker/products/trade-table.ts';
import { TEMPLATES, tradeFrom } from '../../src/views/pricing/templates.ts';
import { withMarket } from '../support/flat.ts';
import { SKEWED } from '../support/workspaces.ts';

const into = withMarket(SKEWED, { valuationDate: '2027-03-10' });

async function read(lines: string[]) {
  const { workspace, warnings } = await importTrades(lines.join('\r\n'), { into });
  return { trades: workspace.trades, messages: warnings.map(({ message }) => message) };
}

it('reads a blotter in a desk’s own words', async () => {
  const { trades, messages } = await read([
    'FX options, 10 March',
    'Deal ID\tB/S\tProduct\tC/P\tExpiry date\tStrike\tBarrier\tBarrier 2\tNotional\tCcy\tTrader',
    'A\tBuy\tVanilla\tC\t15-Jun-27\t25D call\t\t\t10m\tEUR\tx',
    'B\tSell\tRKO\tCall\t6 months\t1.25\t1.38\t\t5,000,000\tUSD',
    'C\tB\tDNT\t\t28/09/2027\t\t1.33\t1.17\t250k\tEUR',
    'D\tS\tDown and in\tP\t46553\t1.24\t1.2\t\t1 000 000',
    'Total\t\t\t\t\t\t\t\t16m',
  ]);
  expect(trades).toEqual([
    { id: 'A', type: 'vanilla', option: 'call', expiry: '2027-06-15', strike: '25C', notional: 1e7 },
    { id: 'B', type: 'barrier', knock: 'out', option: 'call', expiry: '6M', strike: 1.25, upper: 1.38, notional: -4e6 },
    {
      id: 'C',
      type: 'touch',
      kind: 'no-touch',
      expiry: '2027-09-28',
      lower: 1.17,
      upper: 1.33,
      notional: 250_000,
      payout: 'foreign',
    },
    {
      id: 'D',
      type: 'barrier',
      knock: 'in',
      option: 'put',
      expiry: '2027-06-15',
      strike: 1.24,
      lower: 1.2,
      notional: -1e6,
    },
  ]);
  expect(messages).toEqual(['The columns "Trader" are not read.']);
});

it('reads semicolons with decimal commas, even where a strike could be in thousands', async () => {
  const { trades } = await read(['Type;Maturity;Strike;Amount', 'put;3M;1,245;1.500.000', 'forward;1Y;1,262;2.000']);
  expect(trades).toMatchObject([
    { strike: 1.245, notional: 1.5e6 },
    { type: 'forward', strike: 1.262, notional: 2000 },
  ]);
});

it('names each line that it cannot use, and loads the rest', async () => {
  const { trades, messages } = await read([
    'Name,Pair,Product,Expiry,Strike,Notional',
    'ok,EUR/USD,call,1Y,1.3,1',
    'a,USDJPY,call,1Y,150,1',
    'b,EURUSD,chooser call,1Y,1.3,1',
    'c,EURUSD,call,03/04/2028,1.3,1',
    'd,EURUSD,KO call,1Y,1.3,1',
    'e,EURUSD,call,1Y,13000,1',
    'f,EURUSD,call,1Y,,1',
    'ok,EURUSD,straddle,1Y,ATM,1',
  ]);
  expect(trades?.map(({ id, type }) => [id, type])).toEqual([
    ['ok', 'vanilla'],
    ['ok (2)', 'structure'],
  ]);
  const causes = [
    '3 .* on USDJPY',
    '4 .* "chooser"',
    '5 .* could be 2028-04-03 or 2028-03-04',
    '6 .* needs a lower or an upper',
    '7 .* nowhere near',
    '8 .* strike is missing',
    'had a number added',
  ];
  expect(messages).toEqual(causes.map((cause) => expect.stringMatching(cause)));
});

it.each([',', '\t'] as const)(
  'reads back every kind of trade that it exports, with %j between cells',
  async (separator) => {
    const made = Object.keys(TEMPLATES).map((name) =>
      tradeFrom(name, [], into.market, { when: '6M', time: 0.5, atmVol: 0.1 }),
    );
    const trades = [...made, { ...made[0], id: '=cmd, "quoted"', notional: -3 }];
    const { head, rows } = tradeTable(trades);
    expect((await read([delimited([head, ...rows], separator)])).trades).toEqual(trades);
  },
);

it('tells a list of trades from a list of quotes', async () => {
  expect(await holdsTrades('Product,Expiry,Strike,Notional\ncall,1Y,1.3,1')).toBe(true);
  expect(await holdsTrades('Type,Expiry,Strike,Bid,Ask,Size\ncall,1Y,1.3,1,2,5')).toBe(false);
  expect(await holdsTrades('Type,Expiry,Barrier,Price\nOT,1Y,1.3,20%')).toBe(false);
});
