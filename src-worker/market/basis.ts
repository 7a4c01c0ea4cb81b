import { INSTANT } from '../numerics/arrays.ts';
import { conventionsOf, currenciesOf } from '../workspace/conventions.ts';
import { InputError } from '../format/errors.ts';
import type { Conventions, MarketSpec } from '../workspace/market-schema.ts';
import { Curves, type CurveShock } from './curves.ts';
import type { DeltaConvention } from './delta.ts';
import type { Delivery, Moment } from '../format/moment.ts';
import { Timeline } from './timeline.ts';

/** A moment with what the curves and conventions say of it. */
export interface Maturity extends Delivery {
  convention: DeltaConvention;
}

/** Everything in a market but its vols. */
export interface Basis {
  conventions: Conventions;
  timeline: Timeline;
  curves: Curves;
  maturity(moment: Moment): Maturity;
}

export function resolveBasis(spec: MarketSpec, shock?: CurveShock): Basis {
  const pair = currenciesOf(spec);
  if (spec.assetClass !== 'equity' && (!pair || pair.foreign === pair.domestic)) {
    const message = `market.underlying (${JSON.stringify(spec.underlying)}) must be a currency pair such as EURUSD, or the assetClass must be "equity".`;
    throw new InputError(message, ['market', 'underlying']);
  }
  const conventions = conventionsOf(spec);
  const timeline = new Timeline(spec, conventions, shock?.age);
  const curves = new Curves(spec, timeline, shock);
  const switchTime = (key: 'forwardDeltaAfter' | 'atmForwardAfter'): number => {
    const when = conventions[key];
    return when === null
      ? Infinity
      : timeline.resolve(when, `market.conventions.${key}`, ['market', 'conventions', key]).time + INSTANT;
  };
  const spotDeltaUntil = conventions.delta === 'spot' ? switchTime('forwardDeltaAfter') : -Infinity;
  const straddleUntil = conventions.atm === 'straddle' ? switchTime('atmForwardAfter') : -Infinity;
  // Once aged, an expiry and an ex-date keep their order only on the model's clock.
  const timeOf = ({ time, clock }: Moment): number => (timeline.age ? timeline.timeAt(clock) : time);
  const maturity = (moment: Moment): Maturity => ({
    ...moment,
    forward: curves.forward(timeOf(moment), moment.settlement),
    discount: curves.discount(moment.settlement),
    convention: {
      scale: moment.time <= spotDeltaUntil ? curves.foreignDiscount(moment.settlement) : 1,
      premiumAdjusted: conventions.premiumAdjusted,
      atm: moment.time <= straddleUntil ? 'straddle' : 'forward',
    },
  });
  return { conventions, timeline, curves, maturity };
}
