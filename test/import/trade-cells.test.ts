import { expect, it } from 'vitest';
import { importTrades } from '../../src-worker/index.ts';
import { withMarket } from '../support/flat.ts';
import { SKEWED } from '../support/workspaces.ts';
import { pasted, workbook } from './support.ts';

const EURUSD = withMarket(SKEWED, { valuationDate: '2027-03-10', spot: 1.25 });
const USDJPY = withMarket(EURUSD, { underlying: 'USDJPY', spot: 150 });

async function read(input: string | Uint8Array, into = EURUSD) {
  const { workspace, warnings } = await importTrades(input, { into });
  return { trades: workspace.trades ?? [], notes: warnings.map(({ message }) => message).join('\n') };
}

type Cells = Record<string, string | undefined>;
const CALL = { Product: 'call', Side: 'Buy', Notional: '10m', Expiry: '6M', Strike: '1.25' };
const KO = { Product: 'KO call', Barrier: '1.4' };
const TARF = { Product: 'TARF call', Frequency: 'monthly' };
const SWAP = { Product: 'var swap', Strike: '8%', Frequency: 'weekly', Notional: undefined };
const TOUCH = { Product: 'DNT', Strike: undefined, Lower: '1.2', Upper: '1.3' };

/** A bought call, with some cells changed, added or taken away. */
function listOf(changes: Cells): string {
  const cells = Object.entries({ ...CALL, ...changes }).filter(([, cell]) => cell !== undefined);
  return pasted(cells.map(([header]) => header).join('|'), cells.map(([, cell]) => cell).join('|'));
}

it.each<[Cells, object, RegExp?]>([
  [{ Notional: undefined, 'Notional (mm)': '2.5' }, { notional: 2.5e6 }],
  [{ Notional: undefined, "Amount ('000)": '1,500' }, { notional: 1.5e6 }],
  [{ Notional: undefined, 'Notional (m)': '500k' }, { notional: 5e5 }],
  [{ Notional: undefined, 'USD notional in millions': '5' }, { notional: 4e6 }],
  [{ Notional: undefined, notional_usd: '5000000' }, { notional: 4e6 }],
  [{ Notional: '$5,000,000' }, { notional: 4e6 }],
  [{ Notional: 'EUR 1,5m' }, { notional: 1.5e6 }],
  [{ Notional: '(2m)', Side: undefined }, { notional: -2e6 }],
  [{ 'Notional Ccy': 'USD' }, { notional: 8e6 }],
  [{ Notional: undefined, Quantity: '4', 'Contract size': '125,000' }, { notional: 5e5 }],
  [{ Notional: undefined, 'Trade notional (USD)': '5m' }, { notional: 4e6 }, /taken as the notional/],
  [{ Notional: undefined, NOTIONALUSD: '5m' }, { notional: 4e6 }],
  [{ 'Deal type': 'Digital' }, { type: 'digital' }],
  [{ ...TOUCH, Ccy: 'USD', 'Payout ccy': 'EUR' }, { payout: 'foreign' }],
  [
    { ...SWAP, Vega: '16k', Strike: undefined, 'Strike vol': '0.08' },
    { strike: 0.08, notional: 1e7 },
  ],
  [{ ...SWAP, Vega: '16k', Annualisation: '252' }, { annualisation: 252 }, /annualised by 252, but fixes about 52/],
  [{ Domestic: '0.04', Foreign: '0.02' }, { notional: 1e7 }, /"Domestic", "Foreign" are not read/],
  [{ ...TOUCH, Notional: undefined, Payout: 'foreign' }, { payout: 'foreign' }],
  [{ Deal: '#12' }, { id: '#12' }],
  [{ Strike: '104%' }, { strike: 1.3 }, /percent is taken of today’s spot/],
  [{ Strike: undefined, 'Strike (delta)': '25' }, { strike: '25C' }],
  [{ Strike: '12.5D' }, { strike: '12.5C' }],
  [{ Product: 'forward start call', Start: '3M', Strike: '105%' }, { moneyness: 1.05 }],
  [{ Expiry: undefined, 'Tenor (days)': '30' }, { expiry: '30D' }],
  [{ Expiry: undefined, Tenor: '6M', 'Expiry date': '2027-06-15' }, { expiry: '2027-06-15' }],
  [{ ...KO, Rebate: '20,000' }, { rebate: 0.002 }, /amount of USD on the whole notional/],
  [
    { ...KO, Side: 'Sell', 'Rebate (USD)': '500' },
    { rebate: 0.00005, notional: -1e7 },
  ],
  [{ ...KO, Rebate: '20 pips' }, { rebate: 0.002 }],
  [{ ...KO, Rebate: '0.002' }, { rebate: 0.002 }],
  [{ ...KO, 'Rebate %': '0.2' }, { rebate: 0.0025 }, /at the strike/],
  [
    { ...KO, 'Barrier type': 'European' },
    { monitoring: 'expiry', upper: 1.4 },
  ],
  [{ Product: 'RKO put', 'Knock-out': '1.1' }, { lower: 1.1 }],
  [
    { ...TARF, 'Target (pips)': '1500', Leverage: '2x' },
    { target: 0.15, gearing: 2 },
  ],
  [
    { ...TARF, 'Target (big figures)': '15', 'Last payment': 'None' },
    { target: 0.15, lastPayment: 'none' },
  ],
  [{ ...TARF, Product: 'EKI TARF call', Target: '0.1', KI: '1.2' }, { type: 'tarf', knockIn: 1.2 }, /European/],
  [
    { ...TARF, Product: 'Pivot TARF call', Target: '0.1', Pivot: '1.3', 'Strike 2': '1.35' },
    { strike: 1.25, pivot: 1.3, secondStrike: 1.35 },
  ],
  [{ ...TARF, Target: '15 cents' }, { target: 0.15 }],
  [{ ...TARF, Target: 'USD 1.5m' }, { target: 0.15 }],
  [
    { ...SWAP, 'Vega notional': '100k' },
    { notional: (100 * 1e5) / (2 * 0.08), annualisation: 52 },
  ],
  [
    { ...SWAP, Product: 'vol swap', Vega: '100k', Frequency: 'monthly' },
    { notional: 1e7, annualisation: 12 },
  ],
  [{ ...SWAP, 'Variance notional': '6250', Strike: '8' }, { notional: 6.25e7, strike: 0.08 }, /in percent/],
  [{ ...SWAP, Notional: '1m', Annualisation: '50' }, { notional: 1e6, annualisation: 50 }, /Vega notional/],
  [
    { ...TOUCH, Notional: undefined, Payout: '€250k' },
    { notional: 250_000, payout: 'foreign' },
  ],
  [{ ...SWAP, Vega: '10k', Strike: '0.9' }, { strike: 0.9 }, /0.9 is taken as 90%/],
  [{ ...SWAP, Vega: '10k', Strike: '0.9%' }, { strike: 0.009 }],
  [{ Product: 'USD call EUR put' }, { option: 'put' }],
  [
    {
      Product: 'Vanilla',
      Notional: undefined,
      Strike: undefined,
      'Call ccy': 'USD',
      'Call amount': '2.6m',
      'Put ccy': 'EUR',
      'Put amount': '2m',
    },
    { option: 'put', notional: 2e6, strike: 1.3 },
  ],
  [{ Product: 'forward', Side: 'Buy USD' }, { notional: -1e7 }],
  [{ Cut: '3pm Tokyo' }, { cut: '15:00 Asia/Tokyo' }],
  [{ 'Expiry time': '11:00', 'Expiry zone': 'Europe/London' }, { cut: '11:00 Europe/London' }],
  [{ Cut: 'WMR' }, { cut: '16:00 Europe/London' }, /taken as 16:00 London/],
  [{ Cut: 'ECB fix' }, { cut: '14:15 Europe/Berlin' }, /taken as 14:15/],
])('reads %j', async (cells, fields, note = /^$/) => {
  const { trades, notes } = await read(listOf(cells));
  expect(trades).toMatchObject([fields]);
  expect(notes).toMatch(note);
});

it('counts pips and figures in the pair’s own', async () => {
  const targets = ['1500 pips', '15 figures'].map((Target) => read(listOf({ ...TARF, Strike: '150', Target }), USDJPY));
  expect((await Promise.all(targets)).map(({ trades }) => trades)).toMatchObject([[{ target: 15 }], [{ target: 15 }]]);
});

it.each(['MEX', '#N/A', '10:00'])('keeps a trade whose cut is %s, with a note', async (Cut) => {
  const { trades, notes } = await read(listOf({ Cut }));
  expect(trades[0]).not.toHaveProperty('cut');
  expect(notes).toMatch(/Line 2: the cut .* is not known/);
});

it.each<[Cells, RegExp]>([
  [{ Notional: '#N/A' }, /Notional is #N\/A/],
  [{ Notional: 'N/A' }, /no notional/],
  [{ Side: '#REF!' }, /Side is #REF!/],
  [{ ...KO, Rebate: '#WERT!' }, /Rebate is #WERT!/],
  [{ Notional: '#######' }, /Notional is ###/],
  [{ Side: 'Buy/Sell' }, /neither buy nor sell/],
  [{ ...TOUCH, Upper: '' }, /only one level/],
  [{ Product: 'double knock-out call', Barrier: '1.4', 'Barrier 2': 'n/a' }, /only one level/],
  [{ Product: 'up and out call', Lower: '1.1' }, /upper barrier, which is empty/],
  [{ Product: 'KO call', KO: '1.4', KI: '1.1' }, /knock-in level/],
  [{ ...KO, Product: 'digital KO call' }, /both barrier out and digital/],
  [{ ...KO, Rebate: '50' }, /give its unit/],
  [{ ...KO, Rebate: 'EUR 20k' }, /only one in USD/],
  [{ ...TARF, Product: 'KI TARF call', Target: '0.1' }, /no knock-in level/],
  [{ ...TARF, Product: 'Pivot TARF call', Target: '0.1' }, /no pivot level/],
  [{ ...TARF, Target: '1500' }, /give its unit/],
  [{ ...TARF, Target: '0.1', Notional: undefined, 'Total notional': '12m' }, /is a total/],
  [
    { Product: 'forward', Side: undefined, Notional: undefined, 'Leg 1 amount': '4m', 'Leg 2 amount': '5m' },
    /which currency it buys/,
  ],
  [{ Strike: 'ATMF' }, /give a level, or ATM/],
  [{ Product: 'Vanilla' }, /whether it is a call or a put/],
  [{ ...SWAP, Vega: '10k', Frequency: undefined }, /needs a Frequency/],
  [{ ...SWAP, Vega: 'EUR 10k' }, /must be in the domestic currency/],
  [{ Notional: '5 lots' }, /counts contracts/],
  [{ Notional: '5m CHF' }, /CHF, which is no currency of EURUSD/],
  [{ Strike: '12500 pips' }, /cannot be in pips/],
  [{ Ccy1: 'USD', Ccy2: 'CHF' }, /on USDCHF/],
  [{ Base: 'USD', Quote: 'EUR' }, /the other way up/],
  [{ 'Ccy A': 'GBP', 'Ccy B': 'USD' }, /on GBPUSD/],
  [{ Market: 'GBP/USD' }, /on GBP\/USD/],
  [{ Product: 'Vanilla', 'Call currency': 'GBP', 'Put currency': 'USD' }, /on GBP\/USD/],
  [{ 'Base amount': '10m', 'Term amount': '8m' }, /exchange at 0.8/],
])('refuses %j', async (cells, cause) => {
  await expect(read(listOf(cells))).rejects.toThrow(cause);
});

it('refuses a blank side or notional among lines that have one', async () => {
  const { trades, notes } = await read(
    `${listOf({ Side: 'Sell' })}\n${pasted('put||2m|6M|1.2', 'put|Buy|n/a|6M|1.2')}`,
  );
  expect(trades).toHaveLength(1);
  expect(notes).toMatch(/Line 3 .* no side.*\nLine 4 .* no notional/);
});

it('refuses a blank pair in a list of several', async () => {
  const others = pasted('put|Buy|2m|6M|0.9|USDCHF', 'put|Buy|2m|6M|0.9|');
  expect((await read(`${listOf({ Pair: 'EURUSD' })}\n${others}`)).notes).toMatch(/Line 4 .* names no pair/);
});

it('reads a workbook’s merged cells, and refuses its errors', async () => {
  const row = (r: number, cells: string[]): string => {
    const xml = cells.map((text, c) => {
      const at = `r="${'ABCDEF'[c]}${r}"`;
      if (text.startsWith('#')) return `<c ${at} t="e"><f>NA()</f><v>${text}</v></c>`;
      return text && `<c ${at} t="inlineStr"><is><t>${text}</t></is></c>`;
    });
    return `<row r="${r}">${xml.join('')}</row>`;
  };
  const rows = [
    row(3, ['Product', 'Side', 'Notional', 'Expiry', 'Strike', 'Delivery']),
    row(4, ['call', 'Sell', '1m', '6M', '1.3']),
    row(5, ['put', '', '2m', '', '1.2']),
    row(6, ['put', 'Buy', '2m', '', '1.2', '#N/A']),
  ];
  const merges = '<mergeCells><mergeCell ref="B4:B5"/><mergeCell ref="D4:D6"/></mergeCells>';
  const sheet = `<worksheet><sheetData>${rows.join('')}</sheetData>${merges}</worksheet>`;
  const { trades, notes } = await read(workbook({ Notes: [['x']], Deals: [] }, { 'xl/worksheets/sheet2.xml': sheet }));
  expect(trades).toMatchObject([{ notional: -1e6 }, { notional: -2e6, expiry: '6M' }]);
  expect(notes).toBe('Line 6 is left out: its Delivery is #N/A.');
});
