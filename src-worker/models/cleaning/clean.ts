// From noisy quotes to the cleaned smiles that every model stands on.
import { counted, figure, type Warning } from '../../format/errors.ts';
import { LIMITS } from '../../format/limits.ts';
import type { Expiry, Market } from '../../market/market.ts';
import { median } from '../../numerics/arrays.ts';
import { instant, type Task } from '../../numerics/task.ts';
import { informativePoints, logStrikeOnSmile, tooFarWarnings } from '../../smile/pillars.ts';
import { blend } from '../../smile/ramp.ts';
import type { Slips } from '../../smile/slips.ts';
import { type SmilePoints, splineSmile } from '../../smile/smile.ts';
import { type QuoteRow, USUAL_SMOOTHING } from '../../workspace/market-schema.ts';
import { cashDividends } from '../local-vol/dividends.ts';
import type { StageCache } from '../stages.ts';
import { ceilingsOf } from './ceilings.ts';
import { noisyRows } from './noise.ts';
import { sharpness } from './shares.ts';
import { type SmoothSlice, smoothSlice } from './smooth-slice.ts';

export interface Cleaned {
  /** The market's rows, each with its cleaned smile for quotes. */
  rows: QuoteRow[];
  /** How far each expiry has gone from its quotes to its cleaned smile. */
  shares: number[];
  /** For each expiry, the strikes that were given no weight. */
  setAside: number[][];
}

export interface CleaningPlan extends Slips {
  smoothing: number;
  /** How far each expiry may go from its quotes to its cleaned smile. */
  shares: number[];
}

/** From one end of the control to the other, the penalties grow by this factor. */
const STIFFNESS_RANGE = 1e4;
/** A quote is reported as set aside once this share of its pull has gone. */
const MOSTLY = 0.5;

const pointsOf = ({ time }: Expiry, slice?: SmoothSlice): SmilePoints['points'] =>
  slice?.smile.map(({ x, s }) => ({ label: '', logStrike: x, vol: Math.min(LIMITS.vol, s / Math.sqrt(time)) })) ?? [];

/** A row by delta keeps its labels, so that it moves with spot and splits into buckets as it did. */
function cleanedRow(given: QuoteRow, expiry: Expiry, share: number, slice?: SmoothSlice): QuoteRow {
  const { time, forward } = expiry;
  const dates = { expiry: given.expiry, delivery: given.delivery };
  const points = share ? pointsOf(expiry, slice) : [];
  const curve = points.length ? splineSmile({ time, points }) : undefined;
  if (!given.strikes) {
    if (!curve) return given;
    const pillars = expiry.points.map(({ label, logStrike, vol }) => {
      const cleaned = curve(logStrikeOnSmile(expiry, label, curve) ?? logStrike);
      return [label, blend(vol, cleaned, share)];
    });
    return { ...dates, pillars: Object.fromEntries(pillars) };
  }
  // A lone quote stays one, and so borrows its neighbours' cleaned shape.
  if (curve && share === 1 && expiry.points.length > 1) {
    const strikes = points.map(({ logStrike }) => forward * Math.exp(logStrike));
    return { ...dates, strikes, vols: points.map(({ vol }) => vol) };
  }
  const vols = expiry.points.map(({ logStrike, vol }) => blend(vol, curve?.(logStrike) ?? vol, share));
  return { ...dates, strikes: expiry.points.map(({ strike }) => strike), vols };
}

function setAsideWarnings(expiry: Expiry, strikes: number[]): Warning[] {
  const points = expiry.points.filter(({ strike }) => strikes.includes(strike));
  if (!points.length) return [];
  const list = firstFew(points.map(({ label }) => label));
  const message = `${expiry.label}: the fit sets aside ${counted(points.length, 'quote')} as stale, far from the smile that the others agree on (${list}).`;
  return [{ code: 'quote-set-aside', message, paths: points.flatMap(({ paths }) => paths) }];
}

const firstFew = (names: string[]): string => names.slice(0, 5).join(', ') + (names.length > 5 ? ' and more' : '');

/** How near the cleaned smiles are to the quotes. */
function summary({ expiries, spec }: Market, shares: number[], slices: SmoothSlice[]): Warning {
  const misses = expiries.flatMap((expiry, n) => {
    if (!shares[n]) return [];
    const points = pointsOf(expiry, slices[n]);
    const smile = splineSmile(points.length ? { time: expiry.time, points } : expiry);
    return informativePoints(expiry).map(({ logStrike, vol, spread }) => ({
      size: shares[n] * Math.abs(smile(logStrike) - vol),
      spread,
    }));
  });
  const twoSided = misses.filter(({ spread }) => spread);
  const within = twoSided.filter(({ size, spread = 0 }) => size <= spread / 2);
  const cleaned = expiries.filter((_, n) => shares[n]).map(({ label }) => label);
  const isEverywhere = cleaned.length === expiries.length;
  const noisy = isEverywhere ? 'The quotes are noisy' : `The quotes of ${firstFew(cleaned)} are noisy`;
  const cause = spec.smoothing === undefined ? noisy : 'Smoothing is on';
  const typical = figure(1e4 * median(misses.map(({ size }) => size)), 1);
  const inside = twoSided.length ? `, and it is within bid and ask at ${within.length} of ${twoSided.length}` : '';
  return {
    code: 'smoothed',
    message: `${cause}, so the models stand on a smooth surface${isEverywhere ? '' : ' there'}. It misses the median quote by about ${typical} bp of vol${inside}.`,
  };
}

/** Up to the last expiry that is cleaned. */
function* smoothSlices(
  market: Market,
  { smoothing, shares, mended }: CleaningPlan,
  cache: StageCache,
): Task<SmoothSlice[]> {
  const noisy = noisyRows(mended);
  const count = shares.findLastIndex(Boolean) + 1;
  const allDividends = cashDividends(market);
  const stiffness = STIFFNESS_RANGE ** (smoothing - USUAL_SMOOTHING);
  const spacing = { scale: 0.7 * noisy[0].deviation, step: 0.05 };
  const next = cache.bootstrap('smile');
  const slices: SmoothSlice[] = [];
  for (const [n, row] of noisy.slice(0, count).entries()) {
    const dividends = allDividends.filter(({ time }) => time <= row.clock + 1e-6);
    const inputs = { row, ceilings: ceilingsOf(row, noisy.slice(n + 1)), dividends, spacing, stiffness };
    slices.push(yield* next(inputs, () => instant(() => smoothSlice(inputs, slices.at(-1)))));
    yield { stage: 'smile', fraction: (n + 1) / count };
  }
  return slices;
}

export function* cleanQuotes(
  market: Market,
  plan: CleaningPlan,
  cache: StageCache,
): Task<{ value: Cleaned; warnings: Warning[] }> {
  const { slips, mended } = plan;
  const slices = yield* smoothSlices(market, plan, cache);
  const isAutomatic = market.spec.smoothing === undefined;
  const shares = plan.shares.map((share, n) =>
    share && isAutomatic ? share * (1 - sharpness(mended, n, slices[n].blur)) : share,
  );
  const rows = [...market.spec.quotes];
  for (const [n, expiry] of mended.entries())
    rows[expiry.row] = cleanedRow(rows[expiry.row], expiry, shares[n], slices[n]);
  const setAside = mended.map((expiry, n) => {
    const used = informativePoints(expiry);
    const stale = shares[n] > MOSTLY ? slices[n].setAside.map((q) => used[q]) : [];
    const slipped = slips.filter((slip) => slip.expiry.row === expiry.row && slip.certainty > MOSTLY);
    return [...stale, ...slipped.map(({ point }) => point)].map(({ strike }) => strike);
  });
  const byExpiry = market.expiries.flatMap((expiry, n) => [
    ...setAsideWarnings(expiry, setAside[n]),
    ...tooFarWarnings(expiry),
  ]);
  const overall = shares.some(Boolean) ? [summary(market, shares, slices)] : [];
  return { value: { rows, shares, setAside }, warnings: [...overall, ...byExpiry] };
}
