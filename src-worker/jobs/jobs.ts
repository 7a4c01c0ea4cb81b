// Everything that the page asks of a worker.
import { HISTORY_JOBS } from './history.ts';
import type { Job } from './job.ts';
import { MARKET_JOBS } from './market.ts';
import { METHOD_JOBS } from './methods.ts';
import { PICTURE_JOBS } from './pictures.ts';
import { PRICE_JOBS } from './prices.ts';
import { RANGE_JOBS } from './range.ts';
import { QUOTE_JOBS } from './quote.ts';
import { RISK_JOBS } from './risk.ts';
import { TRIANGLE_JOBS } from './triangle.ts';

export const JOBS = {
  ...MARKET_JOBS,
  ...PRICE_JOBS,
  ...PICTURE_JOBS,
  ...QUOTE_JOBS,
  ...RISK_JOBS,
  ...RANGE_JOBS,
  ...TRIANGLE_JOBS,
  ...METHOD_JOBS,
  ...HISTORY_JOBS,
};

export type JobName = keyof typeof JOBS;
export type MethodPicture = keyof typeof METHOD_JOBS;
export type JobArgs<Name extends JobName> = Parameters<(typeof JOBS)[Name]['run']>[1];
export type JobResult<Name extends JobName> = (typeof JOBS)[Name] extends Job<never, infer Result> ? Result : never;
