import * as z from 'zod';
import type { Path } from '../format/errors.ts';
import { amount, between } from '../format/fields.ts';
import { OUTSIDE_KEYS } from './keys.ts';
import type { Notional, Product } from './product.ts';
import { SINGLES, type Single } from './singles.ts';
import { legAsTrade, structure } from './structure.ts';

export const PRODUCTS = [...SINGLES, structure] as const;

type Schema = (typeof PRODUCTS)[number]['schema'];
export type Trade = z.infer<Schema>;
export type TradeOf<Type extends Trade['type']> = Extract<Trade, { type: Type }>;
/** A trade with its market price, for the trade's notional. */
export type Exotic = Single & { price: number; weight?: number };

const schemas = PRODUCTS.map(({ schema }) => schema) as [Schema, ...Schema[]];
const quoted = { price: amount, weight: between(0, 1e6).optional() };
const quotedSchemas = SINGLES.map(({ schema }) => (schema as z.ZodObject).omit(OUTSIDE_KEYS).extend(quoted));

export const tradeSchema = z.discriminatedUnion('type', schemas);
export const exoticSchema = z.discriminatedUnion('type', quotedSchemas as never) as unknown as z.ZodType<
  Exotic,
  Exotic
>;

const BY_TYPE = new Map<string, unknown>(PRODUCTS.map((product) => [product.schema.shape.type.value, product]));

export const productOf = ({ type }: Pick<Trade, 'type'>): Product<Schema, Trade> =>
  BY_TYPE.get(type) as Product<Schema, Trade>;

export const notionalOf = (trade: Trade): Notional =>
  productOf(trade).notional?.(trade) ?? { kind: 'option', currency: 'foreign' };

/** A structure's legs, or the trade itself. */
export const legsOf = (trade: Trade): Single[] =>
  trade.type === 'structure' ? trade.legs.map((_, index) => legAsTrade(trade, index)) : [trade];

/** Where a leg lies within its trade. */
export const legPath = (trade: Trade, index: number): Path => (trade.type === 'structure' ? ['legs', index] : []);
