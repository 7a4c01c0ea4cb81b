import * as z from 'zod';
import { amount, between } from '../format/fields.ts';
import { knock } from './barriers/knock.ts';
import { touch } from './barriers/touch.ts';
import { custom } from './european/custom.ts';
import { digital } from './european/digital.ts';
import { vanilla } from './european/vanilla.ts';
import { asian } from './fixings/asian.ts';
import { forwardStart } from './fixings/forward-start.ts';
import { prdc } from './fixings/prdc.ts';
import { tarf } from './fixings/tarf.ts';
import type { Notional, Product } from './product.ts';

export const PRODUCTS = [vanilla, digital, touch, knock, asian, forwardStart, custom, tarf, prdc] as const;

type Schema = (typeof PRODUCTS)[number]['schema'];
export type Trade = z.infer<Schema>;
export type TradeOf<Type extends Trade['type']> = Extract<Trade, { type: Type }>;
/** A trade with its market price, for the trade's notional. */
export type Exotic = Trade & { price: number; weight?: number };

const schemas = PRODUCTS.map(({ schema }) => schema) as [Schema, ...Schema[]];
const quoted = { price: amount, weight: between(0, 1e6).optional() };
const quotedSchemas = schemas.map((schema) => (schema as z.ZodObject).extend(quoted));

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
