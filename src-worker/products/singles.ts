import { knock } from './barriers/knock.ts';
import { touch } from './barriers/touch.ts';
import { custom } from './european/custom.ts';
import { digital } from './european/digital.ts';
import { forward } from './european/forward.ts';
import { vanilla } from './european/vanilla.ts';
import { accumulator } from './fixings/accumulator.ts';
import { asian } from './fixings/asian.ts';
import { forwardStart } from './fixings/forward-start.ts';
import { prdc } from './fixings/prdc.ts';
import { varianceSwap, volatilitySwap } from './fixings/swaps.ts';
import { tarf } from './fixings/tarf.ts';
import { basket } from './joint/basket.ts';
import { bestOf, dualDigital, worstOf } from './joint/two-options.ts';

// Every product that is one contract. A structure is made of them.
import type * as z from 'zod';

export const SINGLES = [
  vanilla,
  forward,
  digital,
  touch,
  knock,
  asian,
  forwardStart,
  custom,
  tarf,
  accumulator,
  prdc,
  varianceSwap,
  volatilitySwap,
  dualDigital,
  bestOf,
  worstOf,
  basket,
] as const;

export type SingleSchema = (typeof SINGLES)[number]['schema'];
export type Single = z.infer<SingleSchema>;
