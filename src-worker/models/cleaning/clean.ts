// From noisy quotes to the cleaned smiles that every model stands on.
import { counted, figure, type Warning } from '../../format/errors.ts';
import { LIMITS } from '../../format/limits.ts';
import type { Expiry, Market } from '../../market/market.ts';
import { median } from '../../numerics/arrays.ts';
import { instant, type Task } from '../../numerics/task.ts';
import { informativePoints, logStrikeOnSmile, tooFarWarnings } from '../../smile/pillars.ts';
import { splineSmile } from '../../smile/smile.ts';
import { type QuoteRow, USUAL_SMOOTHING } from '../../workspace/market-schema.ts';
import { dividendJumps } from '../local-vol/jumps.ts';
import type { StageCache } from '../stages.ts';
import { ceilingsOf } from './ceilings.ts';
import { noisyRows } from './noise.ts';
import { type SmoothSlice, smoothSlice } from './smooth-slice.ts';

export interface Cleaned {
  /** The market's rows, each with its cleaned smile for quotes. */
  rows: QuoteRow[];
  /** For each expiry, the strikes that were given no weight. */
  setAside: number[][];
}

/** From one end of the control to the other, the penalties grow by this factor. */
const STIFFNESS_RANGE = 1e4;

/** A row by delta keeps its labels, so that it moves with spot and splits into buckets as it did. */
function cleanedRow(given: QuoteRow, expiry: Expiry, { smile }: SmoothSlice): QuoteRow {
  const { time, forward } = expiry;
  const dates = { expiry: given.expiry, delivery: given.delivery };
  const points = smile.map(({ x, s }) => ({ label: '', logStrike: x, vol: Math.min(LIMITS.vol, s / Math.sqrt(time)) }));
  if (!points.length) return given;
  if (given.strikes) {
    const strikes = points.map(({ logStrike }) => forward * Math.exp(logStrike));
    return { ...dates, strikes, vols: points.map(({ vol }) => vol) };
  }
  const curve = splineSmile({ time, points });
  const pillars = expiry.points.map(({ label, logStrike }) => [
    label,
    curve(logStrikeOnSmile(expiry, label, curve) ?? logStrike),
  ]);
  return { ...dates, pillars: Object.fromEntries(pillars) };
}

function setAsideWarnings(expiry: Expiry, { setAside }: SmoothSlice): Warning[] {
  const used = informativePoints(expiry);
  const points = setAside.map((q) => used[q]);
  if (!points.length) return [];
  const named = points.slice(0, 5).map(({ label }) => label);
  const list = named.join(', ') + (points.length > named.length ? ' and more' : '');
  const message = `${expiry.label}: the fit sets aside ${counted(points.length, 'quote')} as stale, far from the smile that the others agree on (${list}).`;
  return [{ code: 'quote-set-aside', message, paths: points.flatMap(({ paths }) => paths) }];
}

/** How near the cleaned smiles are to the quotes. */
function summary({ expiries, spec }: Market, slices: SmoothSlice[]): Warning {
  const misses = expiries.flatMap((expiry, n) => {
    const { time } = expiry;
    const points = slices[n].smile.map(({ x, s }) => ({ label: '', logStrike: x, vol: s / Math.sqrt(time) }));
    const smile = splineSmile(points.length ? { time, points } : expiry);
    return informativePoints(expiry).map(({ logStrike, vol, spread }) => ({
      size: Math.abs(smile(logStrike) - vol),
      spread,
    }));
  });
  const twoSided = misses.filter(({ spread }) => spread);
  const within = twoSided.filter(({ size, spread = 0 }) => size <= spread / 2);
  const cause = spec.smoothing === undefined ? 'The quotes are noisy' : 'Smoothing is on';
  const typical = figure(1e4 * median(misses.map(({ size }) => size)), 1);
  const inside = twoSided.length ? `, and it is within bid and ask at ${within.length} of ${twoSided.length}` : '';
  return {
    code: 'smoothed',
    message: `${cause}, so the models stand on a smooth surface. It misses the median quote by about ${typical} bp of vol${inside}.`,
  };
}

export function* cleanQuotes(
  market: Market,
  smoothing: number,
  cache: StageCache,
): Task<{ value: Cleaned; warnings: Warning[] }> {
  const { expiries, spec } = market;
  const noisy = noisyRows(expiries);
  const allJumps = dividendJumps(market);
  const stiffness = STIFFNESS_RANGE ** (smoothing - USUAL_SMOOTHING);
  const spacing = { scale: 0.7 * noisy[0].deviation, step: 0.05 };
  const next = cache.bootstrap('smile');
  const slices: SmoothSlice[] = [];
  const rows = [...spec.quotes];
  for (const [n, row] of noisy.entries()) {
    const jumps = allJumps.filter(({ time }) => time <= row.clock + 1e-6);
    const inputs = { row, ceilings: ceilingsOf(row, noisy.slice(n + 1)), jumps, spacing, stiffness };
    const slice = yield* next(inputs, () => instant(() => smoothSlice(inputs, slices.at(-1))));
    slices.push(slice);
    rows[expiries[n].row] = cleanedRow(spec.quotes[expiries[n].row], expiries[n], slice);
    yield { stage: 'smile', fraction: (n + 1) / noisy.length };
  }
  const setAside = expiries.map((expiry, n) => {
    const used = informativePoints(expiry);
    return slices[n].setAside.map((q) => used[q].strike);
  });
  const byExpiry = expiries.flatMap((expiry, n) => [...setAsideWarnings(expiry, slices[n]), ...tooFarWarnings(expiry)]);
  return { value: { rows, setAside }, warnings: [summary(market, slices), ...byExpiry] };
}
