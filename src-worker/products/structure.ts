import { list, when } from '../format/fields.ts';
import { LIMITS } from '../format/limits.ts';
import { whenLabel, type When } from '../format/when.ts';
import { OUTSIDE_KEYS, tradeFields } from './keys.ts';
import type { Product } from './product.ts';
import { levelText, words } from './shorthand.ts';
import { SINGLES, type Single } from './singles.ts';

// Several trades held as one, with one net premium.
import * as z from 'zod';

type WithoutId<Fields> = Fields extends unknown
  ? Omit<Fields, 'id' | 'expiry' | keyof typeof OUTSIDE_KEYS> & { expiry?: When }
  : never;
export type Leg = WithoutId<Single>;

const legSchemas = SINGLES.map((single) =>
  (single.schema as z.ZodObject).omit({ id: true, ...OUTSIDE_KEYS }).extend({ expiry: when.optional() }),
);
const legSchema = z.discriminatedUnion('type', legSchemas as never) as unknown as z.ZodType<Leg, Leg>;

const schema = tradeFields('structure', { legs: list(legSchema, LIMITS.legs, 'legs').min(1, 'must not be empty') });

/** A leg as a trade of its own. Without an expiry it shares the structure's dates, without a cut its cut, and the notionals multiply. */
export function legAsTrade(
  { id, expiry, delivery, cut, expirySpot, notional = 1, legs }: z.infer<typeof schema>,
  index: number,
): Single {
  const leg = legs[index];
  const shared =
    leg.expiry === undefined
      ? { expiry, ...(delivery !== undefined && { delivery }), ...(expirySpot && { expirySpot }) }
      : {};
  return {
    ...shared,
    ...(cut && { cut }),
    ...leg,
    id: `${id}, leg ${index + 1}`,
    notional: notional * (leg.notional ?? 1),
  } as Single;
}

function legText(leg: Leg): string {
  const { notional = 1, expiry } = leg;
  const product = SINGLES.find((single) => single.schema.shape.type.value === leg.type);
  const size = Math.abs(notional) === 1 ? '' : `${levelText(Math.abs(notional))}× `;
  return words(
    `${notional < 0 ? '−' : '+'}${size}${product?.shorthand(leg as never)}`,
    expiry !== undefined && whenLabel(expiry),
  );
}

const call = (strike: string | number, notional = 1): Leg => ({ type: 'vanilla', option: 'call', strike, notional });
const put = (strike: string | number, notional = 1): Leg => ({ type: 'vanilla', option: 'put', strike, notional });
const of = (...legs: Leg[]): { type: 'structure'; legs: Leg[] } => ({ type: 'structure', legs });

export const structure: Product<typeof schema> = {
  schema,
  terms: (_, context) => context.refuse('this takes a single trade, and not a structure; try one of its legs'),
  shorthand: ({ legs }) => legs.map(legText).join(', '),
  ticket: () => [{ kind: 'legs' }],

  templates: {
    'Risk reversal': () => of(call('25C'), put('25P', -1)),
    Straddle: () => of(call('ATM'), put('ATM')),
    Strangle: () => of(call('25C'), put('25P')),
    Butterfly: () => of(call('25C'), put('25P'), call('ATM', -1), put('ATM', -1)),
    'Call spread': () => of(call('ATM'), call('25C', -1)),
    'Put spread': () => of(put('ATM'), put('25P', -1)),
    Seagull: () => of(call('ATM'), call('25C', -1), put('25P', -1)),
    // A buyer's worst rate. If spot falls to the barrier, the option becomes a forward at that rate.
    'Forward extra': ({ level }) =>
      of(call(level(0.3)), {
        type: 'barrier',
        knock: 'in',
        option: 'put',
        strike: level(0.3),
        lower: level(-0.8),
        notional: -1,
      }),
    // It must touch the lower barrier and never the upper: a knock-out, less one that either barrier ends.
    'Knock-in knock-out': ({ level }) => {
      const knockOut = { type: 'barrier', knock: 'out', option: 'call', strike: level(0), upper: level(1.6) } as const;
      return of(knockOut, { ...knockOut, lower: level(-0.4), notional: -1 });
    },
  },
};
