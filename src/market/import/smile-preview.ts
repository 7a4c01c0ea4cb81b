// The smiles of a market as they were read, before any strike is solved for.
import type { QuoteRow } from '../../../src-worker/workspace/market-schema.ts';
import { parsePillar, strategyDeltas } from '../../../src-worker/format/quote-keys.ts';
import { whenLabel } from '../../../src-worker/format/when.ts';
import type { Lines } from '../../parts/charts/figure.ts';

const MOST_SMILES = 6;

/** Puts lie left of the money, at 50, and calls right of it. */
const placeOf = (pillar: string): number => {
  if (!parsePillar(pillar) || pillar === 'ATM') return 50;
  return pillar.endsWith('P') ? parseFloat(pillar) : 100 - parseFloat(pillar);
};

/** Each wing is ATM + BF ± RR/2, which is near enough for a market strangle too. */
function pillarsOf(row: QuoteRow): [string, number][] {
  if (row.pillars) return Object.entries(row.pillars);
  const quotes = row as unknown as Record<string, number>;
  const wings = strategyDeltas(quotes).flatMap((delta): [string, number][] => {
    const centre = quotes.atm + quotes[`bf${delta}`];
    const half = quotes[`rr${delta}`] / 2;
    return [
      [`${delta}P`, centre - half],
      [`${delta}C`, centre + half],
    ];
  });
  return [['ATM', quotes.atm], ...wings];
}

export function smilePreview(quotes: QuoteRow[]): Lines {
  const byStrike = quotes.some((row) => row.strikes);
  const alike = quotes.filter((row) => !!row.strikes === byStrike);
  const stride = Math.ceil(alike.length / MOST_SMILES);
  const rows = alike.filter((_, r) => r % stride === 0 || r === alike.length - 1);
  const pointsOf = (row: QuoteRow): [number, number][] =>
    row.strikes?.map((strike, k) => [strike, row.vols?.[k] ?? 0]) ??
    pillarsOf(row)
      .map(([pillar, vol]): [number, number] => [placeOf(pillar), vol])
      .sort(([a], [b]) => a - b);
  const names = byStrike ? [] : [...new Set(rows.flatMap(pillarsOf).map(([pillar]) => pillar))];
  return {
    kind: 'lines',
    x: byStrike
      ? { title: 'Strike' }
      : {
          title: 'Delta',
          heading: 'Put delta (%), or 100 less the call’s',
          ticks: names.map((text) => ({ at: placeOf(text), text })),
        },
    y: { title: 'Vol, %' },
    expiryCount: { drawn: rows.length, quoted: quotes.length },
    series: rows.map((row, r) => ({
      name: whenLabel(row.expiry),
      x: pointsOf(row).map(([x]) => x),
      y: pointsOf(row).map(([, vol]) => 100 * vol),
      colour: { ramp: r / Math.max(1, rows.length - 1) },
      style: (row.strikes?.length ?? 0) > 30 ? 'line' : 'both',
    })),
  };
}
