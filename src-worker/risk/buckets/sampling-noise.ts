// Buckets from Monte Carlo are small differences of prices, which a payoff that jumps makes noisy.
import type { Warning } from '../../format/errors.ts';
import { largest, mean } from '../../numerics/arrays.ts';
import { combineBatches, sampledUncertainty } from '../../numerics/random/batches.ts';

/** Noise is told above this share of the trade's largest bucket. */
const TOLD_SHARE = 0.1;

/** `batches` holds the trade's buckets, each with its refit, as each batch of paths alone gives them. */
export function noiseWarnings(id: string, batches: number[][]): Warning[] {
  if (!batches.length) return [];
  const byQuote = batches[0].map((_, q) => batches.map((batch) => batch[q]));
  const size = largest(byQuote.map((estimates) => Math.abs(mean(estimates))));
  const noise = largest(byQuote.map((estimates) => sampledUncertainty(combineBatches(estimates).standardError, 0)));
  if (!(noise > TOLD_SHARE * size)) return [];
  const message = `Trade ${JSON.stringify(id)}: its buckets come from Monte Carlo, and are uncertain by up to ${Math.round((100 * noise) / size)}% of the largest. More paths narrow that.`;
  return [{ code: 'greek-noise', message }];
}
