import type { QuoteRow } from '../../../src-worker/workspace/market-schema.ts';
import { valueAt, withValueAt } from '../../../src-worker/workspace/parse.ts';
import { type Column, type GridModel, keyColumn } from '../../parts/grid/model.ts';
import { QUOTES } from './quote-model.ts';

interface StrikeQuote {
  strike?: number;
  vol?: number;
  spread?: number;
}

/** The quotes of one expiry that is quoted by strike. */
export function strikeModel(index: number, label: string): GridModel<StrikeQuote> {
  const path = [...QUOTES, index];
  const column = (key: keyof StrikeQuote, header: string, rest: Partial<Column<StrikeQuote>>): Column<StrikeQuote> =>
    keyColumn(path, key, header, { paths: (_, k) => [[...path, `${key}s`, k]], ...rest });
  return {
    id: path.join('.'),
    label: `Quotes by strike at ${label}`,
    least: 1,
    columns: [
      column('strike', 'Strike', {}),
      column('vol', 'Vol %', { scale: 100, digits: 3, dragStep: () => 0.0001 }),
      column('spread', 'Ask less bid', { scale: 100, digits: 3 }),
    ],
    read(workspace) {
      const { strikes = [], vols = [], spreads } = (valueAt(workspace, path) ?? {}) as Partial<QuoteRow>;
      return strikes.map((strike, k) => ({
        strike,
        vol: vols[k],
        spread: (Array.isArray(spreads) && spreads[k]) || undefined,
      }));
    },
    write: (workspace, quotes) =>
      withValueAt(workspace, path, {
        ...workspace.market.quotes[index],
        strikes: quotes.map(({ strike }) => strike),
        vols: quotes.map(({ vol }) => vol),
        spreads: quotes.some(({ spread }) => spread) ? quotes.map(({ spread }) => spread ?? 0) : undefined,
      }),
    newRow: (all) => ({
      vol: all.at(-1)?.vol ?? 0.2,
      strike: Number((1.03 * (all.at(-1)?.strike ?? 100)).toPrecision(4)),
    }),
  };
}
