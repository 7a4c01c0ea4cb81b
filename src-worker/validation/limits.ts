// The limits in which a model must become a simpler one.
import { buildContract } from '../contracts/build.ts';
import { atmVariance } from '../market/market.ts';
import type { Context } from '../models/context.ts';
import { type ModelId, MODELS } from '../models/registry.ts';
import { largest } from '../numerics/arrays.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { calibrateWhole } from '../pricing/calibration.ts';
import { MIXING_KEYS, type ModelSettings } from '../workspace/model-schema.ts';
import { type Check, judge, type Outcome, skip, varied } from './check.ts';
import { standardTrades, subjectOf, valueInBp } from './subjects.ts';

/** Not exactly none, at which a factor is dropped: the solver with its factor must come to the limit by itself. */
const TRACE = 1e-3;

/** The model's own parameters with its randomness all but switched off. One that has vols of its own takes `variance`. */
function* stilled(context: Context, model: ModelId, variance?: number): Task<ModelSettings> {
  const models = { ...context.workspace.models, ...(yield* quietly(calibrateWhole(context, model))).parameters };
  for (const key of MIXING_KEYS) models[key] = { ...models[key], mixing: TRACE };
  const flat = variance === undefined ? {} : MODELS[model].ownVols?.flat(variance, TRACE);
  return { ...models, ...flat, rates: { domestic: { vol: 0 }, foreign: { vol: 0 } } };
}

/** One flat vol and flat rates, as at the standard trades' expiry, with no calendar. */
export function* flattened(context: Context, model: ModelId): Task<Context> {
  const { market } = context;
  const { time, clock, forward, discount } = buildContract(standardTrades(context)[0], market, []).maturity;
  const variance = atmVariance(market, clock) / time;
  const domestic = -Math.log(discount) / time;
  const { underlying, assetClass, spot } = market.spec;
  const vol = Math.sqrt(variance);
  // A surface that is fitted all at once is free wherever it has no quote.
  const labels = MODELS[model].fitsAllAtOnce ? ['10P', '25P', 'ATM', '25C', '10C'] : ['ATM'];
  const quotes = [{ expiry: time, pillars: Object.fromEntries(labels.map((label) => [label, vol])) }];
  const flat = {
    underlying,
    assetClass,
    spot,
    domestic,
    foreign: domestic - Math.log(forward / spot) / time,
    conventions: { delta: 'forward', premiumAdjusted: false } as const,
    quotes,
  };
  return varied(context, { market: flat, models: yield* stilled(context, model, variance) });
}

function* compare(context: Context, model: ModelId, reference: ModelId, detail: string): Task<Outcome> {
  const trades = standardTrades(context);
  const gaps: number[] = [];
  for (const subject of trades.map((trade) => subjectOf(context, trade))) {
    const valued = yield* valueInBp(context, model, subject);
    gaps.push(
      Math.max(0, Math.abs(valued.value - (yield* valueInBp(context, reference, subject)).value) - 4 * valued.error),
    );
  }
  return judge(largest(gaps), MODELS[model].tolerances?.limit ?? 1, 'bp of payout or notional', detail, {
    x: 'Trade',
    y: `Gap to ${reference} (bp)`,
    series: [{ name: 'Gap', x: trades.map(({ id }) => id), y: gaps }],
  });
}

export const LIMIT_CHECKS: Check[] = [
  {
    id: 'no-smile',
    title: 'With no smile it is the term structure',
    *run(context, model) {
      if (!MODELS[model].local) return skip(`${MODELS[model].name} has no local vol to flatten.`);
      const { spec, expiries } = context.market;
      const quotes = expiries.map(({ row, points, atmVol }) => ({
        expiry: spec.quotes[row].expiry,
        delivery: spec.quotes[row].delivery,
        strikes: points.map(({ strike }) => strike),
        vols: points.map(() => atmVol),
      }));
      // With cash dividends a flat Black vol is not a flat spot vol, so they are left out.
      const market = { ...spec, dividends: undefined, smoothing: 0, quotes };
      return yield* compare(
        varied(context, { market, models: yield* stilled(context, model) }),
        model,
        'ts',
        'Every vol set to its expiry’s at-the-money vol, with mixing and rate vols off.',
      );
    },
  },
  {
    id: 'flat',
    title: 'On a flat market it is Black-Scholes',
    *run(context, model) {
      return model === 'bs'
        ? skip('It is Black-Scholes.')
        : yield* compare(
            yield* flattened(context, model),
            model,
            'bs',
            'One vol and flat rates, against the closed forms.',
          );
    },
  },
  {
    id: 'no-mixing',
    title: 'With no mixing it is local vol',
    *run(context, model) {
      if (MODELS[model].local !== 'leverage' && !MODELS[model].randomRates)
        return skip(`${MODELS[model].name} has no mixing.`);
      return yield* compare(
        varied(context, { models: yield* stilled(context, model) }),
        model,
        'lv',
        `At a mixing of ${TRACE}, with rate vols off.`,
      );
    },
  },
];
