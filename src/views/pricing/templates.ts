// New trades, struck around the market that they are added to.
import type { Striking } from '../../../src-worker/products/product.ts';
import { PRODUCTS, type Trade } from '../../../src-worker/products/registry.ts';

type Leg = { [Type in Trade['type']]: Omit<Extract<Trade, { type: Type }>, 'id' | 'expiry'> }[Trade['type']] & {
  leg?: string;
};
type Template = (around: Striking) => Leg[];

const vanilla = (option: 'call' | 'put', strike: string, notional = 1): Leg => ({
  type: 'vanilla',
  option,
  strike,
  notional,
  leg: `${notional < 0 ? 'short' : 'long'} ${strike === 'ATM' ? `ATM ${option}` : strike}`,
});

const SINGLES = PRODUCTS.flatMap(({ templates }) =>
  Object.entries(templates).map(([name, make]): [string, Template] => [name, (around) => [make(around)]]),
);

export const TEMPLATES: Record<string, Template> = {
  ...Object.fromEntries(SINGLES),
  Straddle: () => [vanilla('call', 'ATM'), vanilla('put', 'ATM')],
  Strangle: () => [vanilla('call', '25C'), vanilla('put', '25P')],
  'Risk reversal': () => [vanilla('call', '25C'), vanilla('put', '25P', -1)],
  Butterfly: () => [
    vanilla('call', '25C'),
    vanilla('put', '25P'),
    vanilla('call', 'ATM', -1),
    vanilla('put', 'ATM', -1),
  ],
  'Call spread': () => [vanilla('call', 'ATM'), vanilla('call', '25C', -1)],
  'Put spread': () => [vanilla('put', 'ATM'), vanilla('put', '25P', -1)],
};

/** The legs of one structure share the part of their id before a colon. */
export const structureOf = ({ id }: Trade): string => id.split(': ')[0];

export function tradesFrom(
  name: string,
  existing: Trade[],
  market: { spot: number; isEquity: boolean },
  expiry: { when: string | number; time: number; atmVol: number },
): Trade[] {
  const deviation = expiry.atmVol * Math.sqrt(expiry.time);
  const digits = Math.min(10, Math.max(3, 2 - Math.floor(Math.log10(deviation))));
  const taken = new Set(existing.map(structureOf));
  let id = name;
  for (let n = 2; taken.has(id); n++) id = `${name} ${n}`;
  const level = (deviations: number): number =>
    Number((market.spot * Math.exp(deviations * deviation)).toPrecision(digits));
  return TEMPLATES[name]({ level, years: expiry.time }).map(({ leg, ...terms }) => ({
    id: leg ? `${id}: ${leg}` : id,
    ...terms,
    expiry: expiry.when,
    notional: (terms.notional ?? 1) * (market.isEquity ? 100 : 1_000_000),
  }));
}
