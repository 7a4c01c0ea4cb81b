// The workspace's trades on three pairs: which is chosen, new ones, and edits.
import type { Path } from '../../../src-worker/format/errors.ts';
import type { Trade } from '../../../src-worker/products/registry.ts';
import { withValueAt } from '../../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { currenciesOf } from '../../../src-worker/workspace/conventions.ts';
import { currenciesIn, jointTradesOf, pairsOf } from '../../../src-worker/workspace/triangle.ts';
import { setView, useViewStore } from '../../state/view.ts';
import { commitWhole, useWholeWorkspace, wholeWorkspace } from '../../state/workspace.ts';

export function useJointTrades(): { trades: Trade[]; index: number; trade?: Trade } {
  const trades = jointTradesOf(useWholeWorkspace());
  const index = Math.min(
    useViewStore((view) => view.jointTrade),
    trades.length - 1,
  );
  return { trades, index, trade: trades.at(index) };
}

/** Sets a value within a trade, or with no keys the trade itself. Gives the reason if it cannot. */
export function editTrade({ id }: Trade, keys: Path, value: unknown): string | undefined {
  const whole = wholeWorkspace();
  const index = whole.trades?.findIndex((trade) => trade.id === id) ?? 0;
  return commitWhole(withValueAt(whole, ['trades', index, ...keys], value));
}

export const TEMPLATES = [
  'Dual digital',
  'Best-of',
  'Worst-of',
  'Basket',
  'Quanto',
  'Vanilla on another pair',
  'Digital on another pair',
] as const;
type Template = (typeof TEMPLATES)[number];

function termsOf(template: Template, whole: Workspace): object {
  const pairs = pairsOf(whole);
  const [first, second, third] = pairs;
  const call = { option: 'call', strike: 'ATM' };
  const options = [first, second].map(({ underlying }) => ({ underlying, ...call }));
  const weights = [first, second].map(({ underlying, spot }) => [underlying, Number((0.5 / spot).toPrecision(4))]);
  const held: string[] = Object.values(currenciesOf(first) ?? {});
  const currency = currenciesIn(pairs).find((name) => !held.includes(name));
  return {
    'Dual digital': { type: 'dual-digital', options },
    'Best-of': { type: 'best-of', options },
    'Worst-of': { type: 'worst-of', options },
    Basket: { type: 'basket', option: 'call', strike: 1, weights: Object.fromEntries(weights) },
    Quanto: { type: 'vanilla', ...call, currency },
    'Vanilla on another pair': { type: 'vanilla', ...call, underlying: third.underlying },
    'Digital on another pair': { type: 'digital', ...call, underlying: third.underlying },
  }[template];
}

export function addTrade(template: Template): string | undefined {
  const whole = wholeWorkspace();
  const { trades = [] } = whole;
  const taken = new Set(trades.map(({ id }) => id));
  const name = template.replace(' on another pair', '');
  let id = name;
  for (let n = 2; taken.has(id); n++) id = `${name} ${n}`;
  setView({ jointTrade: jointTradesOf(whole).length });
  const trade = { id, ...termsOf(template, whole), expiry: '1Y', notional: 1e6 } as Trade;
  return commitWhole({ ...whole, trades: [...trades, trade] });
}
