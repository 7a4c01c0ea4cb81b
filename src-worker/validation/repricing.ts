// Repricing of every quote: as quoted, and after shocks.
import { figure, InputError } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import { MODELS, type ModelId } from '../models/registry.ts';
import { groupBy, largest, minimumBy } from '../numerics/arrays.ts';
import { quietly, type Task } from '../numerics/task.ts';
import { calibrateWhole, stageWarnings } from '../pricing/calibration.ts';
import { measureFit } from '../reports/fit.ts';
import { proportionalMove } from '../risk/quote-moves.ts';
import { shockedContext, type Shock } from '../risk/shocks.ts';
import { arbitrageWarnings } from '../smile/arbitrage.ts';
import { judge, skip, type Check, type Outcome } from './check.ts';

/** In bp of vol, for the worst quote. */
const toleranceOf = (model: ModelId): number => MODELS[model].tolerances?.repricing ?? 1;
/** A shocked smile is further from any real one, and is held to this many times the tolerance. */
const SHOCK_ALLOWANCE = 3;
/** A cleaned smile runs to nearly five deviations out, and is fitted with a penalty on roughness. */
const CLEANED_TOLERANCE = 25;

const arbitrages = ({ quoted }: Context): string[] =>
  arbitrageWarnings(quoted.expiries)
    .filter(({ code }) => code !== 'condition-c2')
    .map(({ message }) => message);

function* reprice(
  context: Context,
  model: ModelId,
  tolerance: number,
): Task<{ outcome: Outcome; ratesTooLarge: boolean }> {
  const calibration = yield* quietly(calibrateWhole(context, model));
  // A model answers for what it was given: the cleaned smiles, where the quotes were cleaned.
  const given = { ...context, quoted: context.market, cleaning: undefined };
  const { quotes, maxBp, rmsBp } = (yield* quietly(measureFit(given, model, calibration))).fit;
  const isCleaned = !!context.market.spec.smoothing;
  const worst = minimumBy(quotes, ({ errorBp }) => -Math.abs(errorBp));
  const byExpiry = [...groupBy(quotes, ({ expiry }) => expiry)];
  const series = [
    {
      name: 'Worst quote',
      x: byExpiry.map(([expiry]) => expiry),
      y: byExpiry.map(([, ofExpiry]) => largest(ofExpiry.map(({ errorBp }) => Math.abs(errorBp)))),
    },
  ];
  const detail = `${quotes.length} ${isCleaned ? 'points of the smooth surface' : 'quotes'}, ${figure(rmsBp, 2)} bp rms; the worst is ${worst.expiry} ${worst.label}.`;
  return {
    outcome: judge(maxBp, isCleaned ? Math.max(tolerance, CLEANED_TOLERANCE) : tolerance, 'bp of vol', detail, {
      x: 'Expiry',
      y: 'Error (bp of vol)',
      series,
    }),
    ratesTooLarge: stageWarnings(calibration).some(({ code }) => code === 'no-local-vol'),
  };
}

const notMeantTo = (model: ModelId): Outcome | undefined =>
  MODELS[model].local ? undefined : skip(`${MODELS[model].name} is not meant to reprice every quote.`);

function afterShock(id: string, title: string, shockOf: (spot: number) => Shock): Check {
  return {
    id,
    title,
    *run(context, model) {
      const skipped = notMeantTo(model);
      if (skipped) return skipped;
      const { parameters } = yield* quietly(calibrateWhole(context, model));
      let shocked: Context;
      try {
        shocked = shockedContext(context, model, parameters, shockOf(context.market.curves.spot));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { status: 'arbitrage', detail: `The shock leaves no market. ${error.message}` };
      }
      const { outcome, ratesTooLarge } = yield* reprice(shocked, model, SHOCK_ALLOWANCE * toleranceOf(model));
      const cause = [
        ...arbitrages(shocked),
        ...(ratesTooLarge ? ['The rates alone give more variance than the shocked quotes.'] : []),
      ].at(0);
      return cause
        ? { ...outcome, status: 'arbitrage', detail: `The shocked quotes hold an arbitrage. ${cause}` }
        : outcome;
    },
  };
}

const SIGNS = [
  [1, 'up'],
  [-1, 'down'],
] as const;
const QUOTE_KINDS = [
  ['atm', 'ATM vols'],
  ['rr', 'Risk reversals'],
  ['bf', 'Butterflies'],
];

export const REPRICING_CHECKS: Check[] = [
  {
    id: 'arbitrage',
    title: 'The quotes are free of arbitrage',
    *run(context) {
      yield;
      const found = arbitrages(context);
      const { expiries } = context.market;
      const series = [
        {
          name: 'At the money',
          x: expiries.map(({ time }) => time),
          y: expiries.map(({ atmVol, time }) => atmVol ** 2 * time),
        },
      ];
      if (context.cleaning && found.length)
        return {
          status: 'arbitrage',
          detail: `The models stand on cleaned smiles where the quotes are noisy or hold a slip. ${found[0]}`,
        };
      return judge(found.length, 0, 'arbitrages', found.join(' ') || 'No calendar or butterfly arbitrage.', {
        x: 'Expiry (years)',
        y: 'Total variance',
        series,
      });
    },
  },
  {
    id: 'repricing',
    title: 'Every quote reprices',
    *run(context, model) {
      return notMeantTo(model) ?? (yield* reprice(context, model, toleranceOf(model))).outcome;
    },
  },
  ...SIGNS.map(([sign, word]) =>
    afterShock(`spot-${word}`, `Repricing with spot ${word} 10%`, (spot) => ({ spot: spot * (1 + 0.1 * sign) })),
  ),
  ...QUOTE_KINDS.flatMap(([kind, name], k) =>
    SIGNS.map(([sign, word]) =>
      afterShock(`${kind}-${word}`, `Repricing with ${k ? name.toLowerCase() : name} ${word} 30%`, () => ({
        quotes: { move: proportionalMove(...[0, 1, 2].map((kindIndex) => (kindIndex === k ? 0.3 * sign : 0))) },
      })),
    ),
  ),
];
