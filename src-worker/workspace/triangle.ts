// Three pairs of three currencies, and the trades that need them all.
import { InputError, type Path } from '../format/errors.ts';
import { legsOf, productOf, type Trade } from '../products/registry.ts';
import { currenciesOf } from './conventions.ts';
import type { MarketSpec } from './market-schema.ts';
import type { Workspace } from './schema.ts';

type Identity = Pick<MarketSpec, 'underlying' | 'assetClass'>;

export const JOINT_MODELS = ['bs', 'lv', 'lc'] as const;
export type JointModel = (typeof JOINT_MODELS)[number];

interface JointModelInfo {
  name: string;
  /** The model that each pair follows on its own. */
  alone: 'bs' | 'lv';
  /** What the correlation depends on. With `nothing`, the vols are constant too. */
  correlationBy: 'nothing' | 'time' | 'spots';
}

export const JOINT_MODEL_INFO: Record<JointModel, JointModelInfo> = {
  bs: { name: 'Black-Scholes', alone: 'bs', correlationBy: 'nothing' },
  lv: { name: 'Local vol', alone: 'lv', correlationBy: 'time' },
  lc: { name: 'Local correlation', alone: 'lv', correlationBy: 'spots' },
};

export const isJointModel = (model: string): model is JointModel => Object.hasOwn(JOINT_MODEL_INFO, model);

/** Its vols and its correlation are constant, so one step to expiry is exact. */
export const isConstant = (model: JointModel): boolean => JOINT_MODEL_INFO[model].correlationBy === 'nothing';

export const pairsOf = ({ market, triangle = [] }: Workspace): MarketSpec[] => [market, ...triangle];

/** Where a pair lies in the workspace, by its place among `pairsOf`. */
export const pairPath = (index: number): Path => (index ? ['triangle', index - 1] : ['market']);

const bothOf = (pair: Identity): string[] => Object.values(currenciesOf(pair) ?? {});

export const currenciesIn = (pairs: Identity[]): string[] => [...new Set(pairs.flatMap(bothOf))].sort();

/** The place of the pair with this name, however it is spelt; −1 if there is none. */
export function indexOfPair(pairs: Identity[], name: string | undefined): number {
  if (name === undefined) return 0;
  const wanted = bothOf({ underlying: name }).join('');
  return pairs.findIndex((pair) => pair.underlying === name || (wanted && bothOf(pair).join('') === wanted));
}

/** Whether a trade needs more than the workspace's own market. */
export function isJoint(trade: Trade, market: Identity): boolean {
  return legsOf(trade).some((leg) => {
    const { joint } = productOf(leg);
    if (!joint) return false;
    const isQuanto = 'currency' in leg && leg.currency !== undefined && leg.currency !== currenciesOf(market)?.domestic;
    return !joint.isOnOnePair || isQuanto || joint.underlyings(leg).some((name) => indexOfPair([market], name) < 0);
  });
}

export const jointTradesOf = ({ trades = [], market }: Workspace): Trade[] =>
  trades.filter((trade) => isJoint(trade, market));

/** The workspace with only the trades that its own market can price. */
export function withoutJointTrades(workspace: Workspace): Workspace {
  const trades = workspace.trades?.filter((trade) => !isJoint(trade, workspace.market));
  return trades?.length === workspace.trades?.length ? workspace : { ...workspace, trades };
}

export const listed = (names: string[]): string => `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;

function whyNoTriangle(pairs: Identity[]): string | undefined {
  const stray = pairs.find((pair) => new Set(bothOf(pair)).size < 2);
  if (stray) return `${JSON.stringify(stray.underlying)} is no currency pair`;
  const currencies = currenciesIn(pairs);
  if (currencies.length > 3) return `they have ${currencies.length} currencies, ${listed(currencies)}`;
  return new Set(pairs.map((pair) => bothOf(pair).sort().join())).size < 3 ? 'two are the same pair' : undefined;
}

/** Refuses a joint trade that names what the workspace does not hold. */
export function checkJointTrade(trade: Trade, pairs: Identity[], path: Path): void {
  const refuse = (cause: string): never => {
    throw new InputError(`Trade ${JSON.stringify(trade.id)}: ${cause}.`, path);
  };
  if (pairs.length < 3) refuse(`it needs more than ${pairs[0].underlying}, and the workspace has no triangle`);
  const currencies = currenciesIn(pairs);
  for (const leg of legsOf(trade)) {
    const names = productOf(leg).joint?.underlyings(leg) ?? refuse(`a ${leg.type} cannot be priced on three pairs`);
    const unknown = names.find((name) => indexOfPair(pairs, name) < 0);
    if (unknown) refuse(`${JSON.stringify(unknown)} is none of ${listed(pairs.map((pair) => pair.underlying))}`);
    if ('currency' in leg && leg.currency && !currencies.includes(leg.currency))
      refuse(`its currency ${leg.currency} is none of ${listed(currencies)}`);
    if ('exercise' in leg && leg.exercise === 'american') refuse('early exercise cannot be priced on three pairs');
  }
}

export function checkTriangle(workspace: Workspace): void {
  const pairs = pairsOf(workspace);
  const cause = workspace.triangle && whyNoTriangle(pairs);
  if (cause)
    throw new InputError(`${listed(pairs.map((pair) => pair.underlying))} are no triangle: ${cause}.`, ['triangle']);
  for (const [index, trade] of (workspace.trades ?? []).entries())
    if (isJoint(trade, workspace.market)) checkJointTrade(trade, pairs, ['trades', index]);
  const exotic = workspace.market.exotics?.find((quote) => isJoint(quote, workspace.market));
  if (exotic)
    throw new InputError(`market.exotics: ${JSON.stringify(exotic.id)} must be a trade on that pair alone.`, [
      'market',
      'exotics',
    ]);
}
