// What a reader of a history's mixing should know before trusting it.
import type { Warning } from '../format/errors.ts';
import type { WarningCode } from '../format/warning-codes.ts';
import { whenLabel } from '../format/when.ts';
import type { Context } from '../models/context.ts';
import { INSTANT, last, minimumBy } from '../numerics/arrays.ts';
import { doubtOfLevel } from '../workspace/history.ts';
import type { MixingEstimate } from './beta-curve.ts';
import type { TenorEvidence } from './evidence.ts';

/** Quotes in whole ticks repeat now and then by chance. More than this share of the days is worth a word. */
const NOTABLE_STALE = 0.05;
/** An interval this wide leaves a barrier's price nearly as open as it was. */
const WIDE_INTERVAL = 0.6;

/** One warning for all the tenors that it is true of. */
function atTenors(tenors: TenorEvidence[], { code, text }: { code: WarningCode; text: string }): Warning[] {
  const labels = tenors.map(({ expiry }) => whenLabel(expiry)).join(', ');
  return tenors.length ? [{ code, message: `At ${labels} ${text}` }] : [];
}

function pairWarnings({ history, market }: Context['workspace']): Warning[] {
  const message = history && doubtOfLevel(history, market);
  return message ? [{ code: 'assumed', message }] : [];
}

export function dataWarnings({ workspace, market }: Context, tenors: TenorEvidence[]): Warning[] {
  const first = market.expiries[0].time;
  const final = last(market.expiries).time;
  return [
    ...pairWarnings(workspace),
    ...atTenors(
      tenors.filter(({ stale, days }) => stale > NOTABLE_STALE * days),
      {
        code: 'history-stale',
        text: 'many days repeat the spot or the risk reversal of the day before. They are passed over as stale.',
      },
    ),
    ...atTenors(
      tenors.filter(({ slope }) => slope.lagged !== undefined),
      {
        code: 'history-lagged',
        text: 'the risk reversal also moves with spot’s change before or after, as when the two are snapped at different hours. The beta takes in all three.',
      },
    ),
    ...atTenors(
      tenors.filter(({ changes }) => changes[0].convexity === undefined),
      {
        code: 'assumed',
        text: 'the history has no ATM vol with a positive butterfly, so its smile is taken to have been as curved as today’s.',
      },
    ),
    ...atTenors(
      tenors.filter(({ maturity: { time } }) => time < first - INSTANT || time > final + INSTANT),
      {
        code: 'extrapolated',
        text: 'the tenor is outside today’s quotes, so the model’s beta there rests on an extrapolated smile.',
      },
    ),
  ];
}

function reachWarnings({ outside, rejectsAll }: MixingEstimate, name: string): Warning[] {
  if (!outside) return [];
  const how = rejectsAll
    ? 'by more than its error, so the model does not describe this history'
    : 'though within its error of that';
  const message = `The history’s beta is ${outside} what any mixing of ${name} gives, ${how}. The mixing shown is only the nearest.`;
  return [{ code: 'out-of-reach', message }];
}

function disagreement(byTenor: (MixingEstimate & { label: string })[]): Warning[] {
  if (!byTenor.length) return [];
  const lowest = minimumBy(byTenor, ({ high }) => high);
  const highest = minimumBy(byTenor, ({ low }) => -low);
  if (lowest.high >= highest.low) return [];
  const message = `The tenors disagree: ${lowest.label} allows at most ${lowest.high.toFixed(2)}, and ${highest.label} at least ${highest.low.toFixed(2)}. The overall mixing is a compromise, and surer than it should be; go by the tenor nearest your trade.`;
  return [{ code: 'history-disagrees', message }];
}

export function estimateWarnings(
  name: string,
  overall: MixingEstimate,
  byTenor: (MixingEstimate & { label: string })[],
): Warning[] {
  const wide = `The history allows any mixing from ${overall.low.toFixed(2)} to ${overall.high.toFixed(2)}, so the value means little. More years would narrow it.`;
  const beyond = overall.rejectsAll ? [] : byTenor.filter(({ rejectsAll }) => rejectsAll);
  return [
    ...reachWarnings(overall, name),
    ...beyond.map(({ label, outside }) => ({
      code: 'out-of-reach',
      message: `At ${label} the history’s beta is ${outside} what any mixing of ${name} gives, by more than its error.`,
    })),
    ...disagreement(byTenor),
    ...(overall.high - overall.low > WIDE_INTERVAL ? [{ code: 'mixing-undetermined', message: wide }] : []),
  ];
}
