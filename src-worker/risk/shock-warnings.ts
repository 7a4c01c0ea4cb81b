// What a shocked market and its calibration warn of that the market itself did not.
import { counted, figure, type Warning } from '../format/errors.ts';
import type { Context } from '../models/context.ts';
import type { Calibration } from '../models/model.ts';
import { stageWarnings } from '../pricing/calibration.ts';
import { arbitrageWarnings } from '../smile/arbitrage.ts';
import type { Shock } from './shocks.ts';

/** Two warnings are of one thing if they differ only in their figures. An expiry's label is no figure. */
const subjectOf = ({ code, message }: Warning): string => `${code} ${message.split(':')[0].replace(/ \([^)]*\)/g, '')}`;

/** A concave smile moves no price by itself. */
const ofMarket = ({ market }: Context): Warning[] =>
  [...market.warnings, ...arbitrageWarnings(market.expiries)].filter(({ code }) => code !== 'condition-c2');

function describe({ spot, vol, domestic, foreign, days, quotes, parameters }: Shock, today: number): string {
  const moved = (what: string, size: number | undefined, unit: string): string[] =>
    size ? [`${what} ${size > 0 ? 'up' : 'down'} ${figure(Math.abs(size), 2)}${unit}`] : [];
  const moves = [
    ...moved('spot', spot && 100 * (spot / today - 1), '%'),
    ...moved('vols', vol && 100 * vol, ' points'),
    ...moved('the domestic rate', domestic && 1e4 * domestic, ' bp'),
    ...moved('the foreign rate', foreign && 1e4 * foreign, ' bp'),
    ...(quotes ? ['quotes moved'] : []),
    ...(days ? [`${counted(days, 'day')} gone`] : []),
    ...(parameters ? ['the factor fitted again'] : []),
  ];
  return moves.join(' and ') || 'time moved on';
}

export class ShockWarnings {
  private readonly spot: number;
  private readonly ofBase: Set<string>;
  private readonly heard = new WeakSet<object>();
  private readonly found = new Map<string, Warning>();

  constructor(base: Context) {
    this.spot = base.market.curves.spot;
    this.ofBase = new Set(ofMarket(base).map(subjectOf));
  }

  /** The unshocked calibration's own warnings are not news. */
  expect(calibration: Calibration): void {
    for (const warning of stageWarnings(calibration)) this.ofBase.add(subjectOf(warning));
  }

  hear(context: Context, calibration: Calibration, shock: Shock): void {
    const warnings = [...(this.heard.has(context) ? [] : ofMarket(context)), ...stageWarnings(calibration)];
    this.heard.add(context);
    for (const warning of warnings) {
      const subject = subjectOf(warning);
      if (this.ofBase.has(subject) || this.found.has(subject)) continue;
      this.found.set(subject, {
        code: warning.code,
        message: `With ${describe(shock, this.spot)}: ${warning.message}`,
      });
    }
  }

  add(warning: Warning): void {
    this.found.set(warning.code, warning);
  }

  take(): Warning[] {
    const warnings = [...this.found.values()];
    this.found.clear();
    return warnings;
  }
}
