// A market after a shock. Stochastic-vol and rate parameters are held, and the local part is to be calibrated again.
import { isDate } from '../format/when.ts';
import type { Market } from '../market/market.ts';
import { contextAsQuoted, type Context } from '../models/context.ts';
import { MODELS, type ModelId } from '../models/registry.ts';
import { resolveMarket } from '../smile/resolve.ts';
import type { QuoteRow } from '../workspace/market-schema.ts';
import type { ModelSettings } from '../workspace/model-schema.ts';
import { marketAfterDays } from './later.ts';
import { moveQuotes, parallelMove, type QuoteMove } from './quote-moves.ts';

export interface Shock {
  /** The new spot. */
  spot?: number;
  /** Added to every quoted vol. */
  vol?: number;
  domestic?: number;
  foreign?: number;
  /** Years that pass, with the quotes standing as quoted. */
  age?: number;
  /** Calendar days that pass after the other moves, with all that happens to a trade in them. */
  days?: number;
  /** Any other move of the quotes, of all rows or of one. */
  quotes?: { move: QuoteMove; row?: number };
  /** The model's parameters, in place of those that it has now. */
  parameters?: ModelSettings;
}

/** Whether it holds anything that comes nearer as time passes. */
export const marketAges = ({ spec, curves }: Market): boolean =>
  curves.dividends.length > 0 || spec.quotes.some(({ expiry }) => isDate(expiry));

/** The context after a shock. `held` are the model's own parameters, which it keeps. */
export function shockedContext(base: Context, model: ModelId, held: ModelSettings, shock: Shock): Context {
  const { workspace, settings, cache } = base;
  const { vol = 0, domestic, foreign, days, quotes, parameters } = shock;
  const start = days ? marketAfterDays(base.market, { days, spot: shock.spot }) : { ...shock, market: base.market };
  const { spot, age } = start;
  const curves = { spot, domestic, foreign };
  let { market } = start;
  for (const { move, row } of [
    ...(vol ? [{ move: parallelMove(vol), row: undefined }] : []),
    ...(quotes ? [quotes] : []),
  ]) {
    market = resolveMarket({ ...market.spec, quotes: moveQuotes(market, move, row) });
  }
  const rows = [...market.spec.quotes];
  const { sticky } = settings.risk;
  if (sticky !== 'quoted' && (spot ?? domestic ?? foreign) !== undefined) {
    const moved = resolveMarket(market.spec, curves).expiries;
    market.expiries.forEach(({ row, points, forward }, n) => {
      const { expiry, delivery, strikes }: QuoteRow = rows[row];
      const scale = sticky === 'delta' ? moved[n].forward / forward : 1;
      if (sticky === 'strike' || strikes)
        rows[row] = {
          expiry,
          delivery,
          strikes: points.map(({ strike }) => strike * scale),
          vols: points.map((point) => point.vol),
        };
    });
  }
  const shift = vol + (quotes?.move.atm(market.expiries[0].atmVol) ?? 0);
  const models = {
    ...workspace.models,
    ...held,
    ...(shift ? MODELS[model].ownVols?.shifted(held, shift) : {}),
    ...parameters,
  };
  return contextAsQuoted({ ...workspace, market: { ...market.spec, quotes: rows }, models }, cache.branch(), {
    ...curves,
    age,
  });
}
