// Moves of the quotes, in whichever form each row is kept.
import { parsePillar, strategyDeltas } from '../format/quote-keys.ts';
import type { Expiry, Market, Pillar } from '../market/market.ts';
import { inverseNormal } from '../numerics/normal.ts';
import { centreOf, type Smile, splineSmile } from '../smile/smile.ts';
import type { QuoteRow } from '../workspace/market-schema.ts';

/** What a move adds to the at-the-money vol, and to the risk reversal and butterfly that stand at `size` now. */
export interface QuoteMove {
  atm(size: number): number;
  riskReversal(size: number, delta: number, score: number): number;
  butterfly(size: number, delta: number, score: number): number;
}

const QUARTILE = 0.6745;
/** A strike further out than this many deviations moves as one at this distance does. */
const FURTHEST = 2;

const scoreOf = (delta: number): number => -inverseNormal(delta / 100);

/** The same amounts at 25 delta for every expiry. Further out, skew grows in proportion and curvature as the square. */
export const parallelMove = (atm = 0, riskReversal = 0, butterfly = 0): QuoteMove => ({
  atm: () => atm,
  riskReversal: (_, __, score) => (riskReversal * score) / QUARTILE,
  butterfly: (_, __, score) => butterfly * (score / QUARTILE) ** 2,
});

/** Each kind of quote grows by a share of itself. */
export const proportionalMove = (atm = 0, riskReversal = 0, butterfly = 0): QuoteMove => ({
  atm: (size) => atm * size,
  riskReversal: (size) => riskReversal * size,
  butterfly: (size) => butterfly * size,
});

/** One quote alone: "atm", "rr25" or "bf10". */
export const singleMove = (key: string, amount: number): QuoteMove => ({
  atm: () => (key === 'atm' ? amount : 0),
  riskReversal: (_, delta) => (key === `rr${delta}` ? amount : 0),
  butterfly: (_, delta) => (key === `bf${delta}` ? amount : 0),
});

/** A vol's move, from the risk reversal and butterfly that it forms with its mirror across the money. */
function pointMove(
  expiry: Expiry,
  smile: Smile,
  centre: ReturnType<typeof centreOf>,
  point: Pillar,
  move: QuoteMove,
): number {
  const side = Math.sign(point.logStrike - centre.logStrike);
  const named = parsePillar(point.label);
  const partner = named && expiry.points.find(({ label }) => label === `${named.delta}${side > 0 ? 'P' : 'C'}`);
  const mirror = partner?.vol ?? smile(2 * centre.logStrike - point.logStrike);
  const score = named
    ? scoreOf(named.delta)
    : Math.min(FURTHEST, Math.abs(point.logStrike - centre.logStrike) / (centre.vol * Math.sqrt(expiry.time)));
  const delta = named?.delta ?? NaN;
  const wing = side
    ? (side * move.riskReversal(side * (point.vol - mirror), delta, score)) / 2 +
      move.butterfly((point.vol + mirror) / 2 - centre.vol, delta, score)
    : 0;
  return move.atm(centre.vol) + wing;
}

export function moveRow(row: QuoteRow, expiry: Expiry, move: QuoteMove): QuoteRow {
  if (row.atm !== undefined) {
    const moved: QuoteRow = { ...row, atm: row.atm + move.atm(row.atm) };
    for (const delta of strategyDeltas(row)) {
      const reversal = row[`rr${delta}`] ?? 0;
      const butterfly = row[`bf${delta}`] ?? 0;
      moved[`rr${delta}`] = reversal + move.riskReversal(reversal, delta, scoreOf(delta));
      moved[`bf${delta}`] = butterfly + move.butterfly(butterfly, delta, scoreOf(delta));
    }
    return moved;
  }
  const smile = splineSmile(expiry);
  const centre = centreOf(expiry);
  const vols = expiry.points.map((point) => point.vol + pointMove(expiry, smile, centre, point, move));
  return row.pillars
    ? { ...row, pillars: Object.fromEntries(expiry.points.map(({ label }, k) => [label, vols[k]])) }
    : { expiry: row.expiry, delivery: row.delivery, strikes: expiry.points.map(({ strike }) => strike), vols };
}

/** The market's rows with the move applied to all of them, or to the one row given. */
export function moveQuotes({ spec, expiries }: Market, move: QuoteMove, only?: number): QuoteRow[] {
  const rows = [...spec.quotes];
  for (const expiry of expiries)
    if (only === undefined || only === expiry.row) rows[expiry.row] = moveRow(rows[expiry.row], expiry, move);
  return rows;
}

/** The keys of the quotes that a row can move one at a time. A row by strike moves only as a whole. */
export function bucketKeys({ points }: Expiry): string[] {
  const deltas = points.flatMap(({ label }) =>
    label.endsWith('C') && points.some((other) => other.label === label.replace('C', 'P')) ? [parseFloat(label)] : [],
  );
  return ['atm', ...deltas.flatMap((delta) => [`rr${delta}`, `bf${delta}`])];
}
