// New trades, struck around the market that they are added to.
import type { Trade } from '../../src-worker/workspace/trade-schema.ts';
import { plain } from '../ui/format.ts';

type Leg = { [Type in Trade['type']]: Omit<Extract<Trade, { type: Type }>, 'id' | 'expiry'> }[Trade['type']] & {
  leg?: string;
};
/** `level(n)` is spot moved by n standard deviations to the expiry, rounded. */
type Template = (level: (deviations: number) => number) => Leg[];

const vanilla = (option: 'call' | 'put', strike: string, notional = 1): Leg => ({
  type: 'vanilla',
  option,
  strike,
  notional,
  leg: `${notional < 0 ? 'short' : 'long'} ${strike === 'ATM' ? `ATM ${option}` : strike}`,
});

export const TEMPLATES: Record<string, Template> = {
  Vanilla: () => [{ type: 'vanilla', option: 'call', strike: 'ATM' }],
  American: (level) => [{ type: 'vanilla', option: 'put', strike: level(0.2), exercise: 'american' }],
  Digital: (level) => [{ type: 'digital', option: 'call', strike: level(0.5) }],
  'One-touch': (level) => [{ type: 'touch', kind: 'one-touch', upper: level(1) }],
  'Double no-touch': (level) => [{ type: 'touch', kind: 'no-touch', lower: level(-1.1), upper: level(1.1) }],
  'Knock-out': (level) => [{ type: 'barrier', knock: 'out', option: 'call', strike: level(0), upper: level(1.5) }],
  'Knock-in': (level) => [{ type: 'barrier', knock: 'in', option: 'put', strike: level(0), lower: level(-1) }],
  Asian: (level) => [
    { type: 'asian', option: 'call', average: 'arithmetic', strike: level(0), fixings: { every: 'week' } },
  ],
  'Forward start': () => [{ type: 'forward-start', option: 'call', start: 0, moneyness: 1 }],
  'Target redemption forward': (level) => [
    {
      type: 'tarf',
      option: 'call',
      strike: level(-0.3),
      target: Number((level(1.5) - level(0)).toPrecision(2)),
      gearing: 2,
      fixings: { every: 'month' },
    },
  ],
  'Power reverse dual': () => [
    { type: 'prdc', fixings: { every: 'half-year' }, foreignCoupon: 0.12, domesticCoupon: 0.08, floor: 0 },
  ],
  'Custom payoff': (level) => [
    { type: 'custom', payoff: `min(max(S - ${level(0)}, 0), ${plain(Number((level(1) - level(0)).toPrecision(2)))})` },
  ],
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
  return TEMPLATES[name]((n) => Number((market.spot * Math.exp(n * deviation)).toPrecision(digits))).map(
    ({ leg, ...terms }) => ({
      id: leg ? `${id}: ${leg}` : id,
      ...terms,
      ...(terms.type === 'forward-start' && { start: Number((expiry.time / 2).toPrecision(2)) }),
      expiry: expiry.when,
      notional: (terms.notional ?? 1) * (market.isEquity ? 100 : 1_000_000),
    }),
  );
}
